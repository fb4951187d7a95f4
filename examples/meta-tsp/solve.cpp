// meta-tsp solve
#include <algorithm>
#include <filesystem>
#include <iostream>
#include <optional>

#include "meta/io/files.hpp"
#include "meta/io/report.hpp"
#include "meta/io/routes.hpp"
#include "meta/routing/fixed_edges.hpp"
#include "monitor.hpp"
#include "summary.hpp"

namespace command {
namespace {

using meta::detail::require;

std::string output_extension(const Job& job) {
  return meta::detail::upper_case(std::filesystem::path(job.given.output).extension().string());
}
bool writes_geojson(const Job& job) {
  return output_extension(job) == ".GEOJSON" || output_extension(job) == ".JSON";
}

void write_routes(const Job& job, const meta::Routes& routes) {
  if (writes_geojson(job))
    return meta::replace_file(job.given.output, meta::to_geojson(job.instance, routes, job.shape));
  const bool table = output_extension(job) == ".CSV";
  meta::replace_file(job.given.output, table ? meta::to_csv(job.instance, routes, job.shape)
                                             : meta::to_tsplib_tour(job.instance, routes, job.shape));
}

/// A generous estimate of the time that printing and writing take.
double closing_seconds(const Job& job) {
  const Arguments& given = job.given;
  const double files =
      (given.output.empty() ? 0 : 1) + (given.plot.empty() ? 0 : 1) + (given.report.empty() ? 0 : 1);
  return 0.003 + 0.005 * files + static_cast<double>(job.instance.size()) * (3e-7 + 8e-7 * files);
}

void write_report(const Job& job, const Options& options, const Solved& result, meta::Trial trial,
                  double bound) {
  meta::ReportOptions report{{{"file", job.given.file},
                              {"read as", job.instance.description()},
                              {"algorithm", options.algorithm},
                              {"preset", job.given.paper ? "paper" : "tuned"},
                              {"seed", std::to_string(options.seed)},
                              {"threads", options.threads == 0 ? "default" : std::to_string(options.threads)},
                              {"seconds", meta::detail::rounded_text(process_clock())},
                              {"iterations", std::to_string(result.iterations)},
                              {"stop reason", std::string(meta::to_string(result.stop_reason))}}};
  report.settings.insert(report.settings.end(), options.parameters.begin(), options.parameters.end());
  if (bound > 0) report.lower_bound = bound;
  trial.record(trial.seconds = process_clock(), result.cost);
  meta::replace_file(job.given.report, meta::to_html(job.instance, result.best, job.shape, trial, report));
}

}  // namespace

Status run_solve(Job job) {
  const Arguments& given = job.given;
  require(given.algorithms.size() < 2, "solve takes one --algorithm; 'meta-tsp compare' takes several");
  require(!writes_geojson(job) || job.instance.geographic(),
          "GeoJSON needs latitudes and longitudes, which this instance lacks; write .csv or .tour instead");
  Options options = search_options(job);
  if (!given.algorithms.empty()) options.algorithm = given.algorithms.front();
  for (const auto& setting : given.settings)
    options.parameters.insert_or_assign(split_setting(setting).first, split_setting(setting).second);
  check_outputs(job);

  const bool leads = job.platform.leads();
  const bool chosen = !given.time && !given.iterations && !given.paper;
  const double usual = meta::default_seconds(job.instance.size());
  const std::optional<double> limit = chosen ? usual * (given.target ? 60 : 1) : given.time;
  std::optional<LiveLine> line(std::in_place, leads && !given.quiet);
  const bool shows_gap = leads && (!given.json || !given.report.empty() || line->shown());
  double bound = shows_gap ? quick_bound(job, 0.1 * std::min(limit.value_or(usual), 5 * usual)) : 0;

  // A failure to save must not cost the search its result; the last write reports it.
  const auto save = [&](const meta::Routes& routes) {
    try {
      write_routes(job, routes);
    } catch (const meta::InputError& error) {
      line->show(meta::detail::one_line(error.what()));
    }
  };
  const bool saves = !given.output.empty() && !meta::io::is_stream(given.output);
  Monitor monitor(*line, bound, saves ? std::function<void(const meta::Routes&)>(save) : nullptr);
  if (leads) options.observer = [&](const auto& progress) { monitor.improved(progress); };
  if (leads && (saves || line->shown())) {
    options.exchange = [&](const auto& progress) {
      monitor.tick(progress);
      return std::vector<meta::Routes>();
    };
  }
  if (limit) options.seconds = std::max(0.0, *limit - process_clock() - closing_seconds(job));
  const Solved result = job.platform.solve(job.instance, options);
  line.reset();
  if (!leads) return solved;
  if (!result.fault.empty())
    throw meta::Infeasible("no feasible route was found: in the best attempt, " + result.fault);

  bound = std::min(std::max(bound, result.lower_bound), result.cost);
  const std::string note = chosen ? "No limit was given, so the size set one of " +
                                        meta::detail::rounded_text(limit.value_or(0)) +
                                        " s; --time changes it.\n"
                                  : "";
  // The answer goes to every place that will take it before any failure is reported.
  std::string failures;
  const auto attempt = [&](bool wanted, const auto& write) {
    try {
      if (wanted) write();
    } catch (const meta::InputError& error) {
      failures.append(failures.empty() ? "" : "; ").append(error.what());
    }
  };
  attempt(!given.output.empty(), [&] { write_routes(job, result.best); });
  attempt(!given.plot.empty(),
          [&] { meta::replace_file(given.plot, meta::to_svg(job.instance, result.best, job.shape)); });
  attempt(!given.report.empty(), [&] { write_report(job, options, result, monitor.trial(), bound); });
  attempt(true, [&] {
    print(given.json ? json_summary(job, options, result, bound, limit)
                     : plain_summary(job, options, result, bound) + note);
  });
  if (given.json && !given.quiet && isatty(STDERR_FILENO) != 0) std::cerr << note;
  require(failures.empty(), failures);
  return job.stop.stop_requested() || result.stop_reason == meta::StopReason::cancelled ? interrupted
                                                                                        : solved;
}

}  // namespace command
