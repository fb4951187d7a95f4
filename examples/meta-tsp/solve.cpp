// meta-tsp solve
#include <algorithm>
#include <iostream>
#include <optional>

#include "console.hpp"
#include "meta/io/files.hpp"
#include "meta/io/report.hpp"
#include "meta/io/routes.hpp"
#include "meta/routing/bounds.hpp"
#include "monitor.hpp"
#include "summary.hpp"

namespace command {
namespace {

using RouteWriter = std::string (*)(const meta::Instance&, const meta::Routes&, const meta::Shape&);

RouteWriter route_writer(const Job& job) {
  const std::string extension = extension_of(job.given.output);
  if (extension == ".csv") return meta::to_csv;
  if (extension == ".sol" && !meta::is_plain(job.instance, job.shape)) return meta::to_vrplib_solution;
  if (extension != ".geojson" && extension != ".json" && extension != ".gpx") return meta::to_tsplib_tour;
  require(job.instance.geographic(),
          std::string(extension == ".gpx" ? "GPX" : "GeoJSON") +
              " needs latitudes and longitudes, which this instance lacks; write .csv or .tour instead");
  return extension == ".gpx" ? meta::to_gpx : meta::to_geojson;
}

/// Rounding may put a true bound a hair above the cost. More than that is a fault, and is shown.
double checked_bound(Job& job, double bound, double cost) {
  if (bound <= cost * (1 + 1e-9)) return std::min(bound, cost);
  warn(job, "the lower bound " + meta::io::exact_text(bound) + " is above the cost " +
                meta::io::exact_text(cost) + ", so the bound is wrong; this is a fault in meta-tsp");
  return bound;
}

/// Reading and a first answer cannot be cut short. `ready` is when the search could begin.
void check_time(Job& job, double limit, double ready) {
  constexpr double grace = 0.1;  // Seconds, and the share of the limit, that a busy machine may take.
  const double now = process_clock();
  if (limit == 0 || now <= limit + (ready > limit ? 0 : grace + grace * limit) || now < grace) return;
  warn(job, "the time limit of " + meta::io::rounded_text(limit) + " s was passed: reading took " +
                meta::io::rounded_text(ready, 2) + " s and the answer came at " +
                meta::io::rounded_text(now, 2) + " s; give a longer --time for a better one");
}

/// A generous estimate of the time that printing and writing take.
double closing_seconds(const Job& job) {
  const Arguments& given = job.given;
  const double files =
      (given.output.empty() ? 0 : 1) + (given.plot.empty() ? 0 : 1) + (given.report.empty() ? 0 : 1);
  return 0.003 + 0.005 * files + static_cast<double>(job.instance.size()) * (3e-7 + 8e-7 * files);
}

void write_report(const Job& job, const Options& options, const Solved& result, const Monitor& monitor,
                  double bound) {
  meta::ReportOptions report{{{"file", job.given.file},
                              {"read as", job.instance.description()},
                              {"algorithm", options.algorithm},
                              {"preset", job.given.paper ? "paper" : "tuned"},
                              {"seed", std::to_string(options.seed)},
                              {"threads", options.threads == 0 ? "default" : std::to_string(options.threads)},
                              {"seconds", meta::io::rounded_text(process_clock())},
                              {"iterations", std::to_string(result.iterations)},
                              {"stop reason", std::string(meta::to_string(result.stop_reason))}}};
  for (const std::string& warning : job.instance.warnings()) report.settings.emplace_back("warning", warning);
  report.settings.insert(report.settings.end(), options.parameters.begin(), options.parameters.end());
  if (bound > 0) report.lower_bound = bound;
  report.current = monitor.current();
  report.diversity = monitor.diversity();
  meta::Trial trial = monitor.trial();
  trial.record(trial.seconds = process_clock(), result.cost);
  meta::replace_file(path_of(job.given.report),
                     meta::to_html(job.instance, result.best, job.shape, trial, report));
}

}  // namespace

Status run_solve(Job job) {
  const Arguments& given = job.given;
  require(given.algorithms.size() < 2, "solve takes one --algorithm; 'meta-tsp compare' takes several");
  const auto write_routes = [&job, writer = route_writer(job)](const meta::Routes& routes) {
    meta::replace_file(path_of(job.given.output), writer(job.instance, routes, job.shape));
  };
  Options options = search_options(job);
  if (!given.algorithms.empty()) options.algorithm = given.algorithms.front();
  for (const auto& setting : given.settings)
    options.parameters.insert_or_assign(split_setting(setting).first, split_setting(setting).second);
  check_outputs(job);
  meta::check_possible(job.instance, job.shape);

  const double ready = process_clock();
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
      write_routes(routes);
    } catch (const meta::InputError& error) {
      line->show(meta::io::one_line(error.what()));
    }
  };
  const bool saves = !given.output.empty() && !meta::io::is_stream(path_of(given.output));
  Monitor monitor(*line, bound, saves ? std::function<void(const meta::Routes&)>(save) : nullptr);
  if (leads) options.observer = [&](const auto& progress) { monitor.improved(progress); };
  if (leads && (saves || line->shown() || !given.report.empty())) {
    options.exchange = [&](const auto& progress) {
      monitor.tick(progress);
      if (!given.report.empty()) monitor.sample(progress);
      return std::vector<meta::Routes>();
    };
  }
  if (limit) options.seconds = std::max(0.0, *limit - process_clock() - closing_seconds(job));
  const Solved result = job.platform.solve(job.instance, options);
  line.reset();
  if (!leads) return solved;
  if (!result.fault.empty())
    fail_infeasible(job, "no feasible route was found: in the best attempt, ",
                    meta::evaluate(job.instance, result.best, job.shape));
  warn_of_unserved_demand(job, result.best);

  bound = checked_bound(job, std::max(bound, result.lower_bound), result.cost);
  if (limit) check_time(job, *limit, ready);
  const std::string note = chosen ? "No limit was given, so the size set one of " +
                                        meta::io::rounded_text(limit.value_or(0)) + " s; --time changes it.\n"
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
  const auto summarise = [&] {
    print(given.json ? json_summary(job, options, result, bound, limit)
                     : plain_summary(job, options, result, bound) + note);
  };
  // The summary's time includes the pictures, except after an interrupt, when a kill may be on its way.
  const bool cut_short = job.stop.stop_requested() || result.stop_reason == meta::StopReason::cancelled;
  attempt(!given.output.empty(), [&] { write_routes(result.best); });
  attempt(cut_short, summarise);
  attempt(!given.plot.empty(), [&] {
    meta::replace_file(path_of(given.plot), meta::to_svg(job.instance, result.best, job.shape));
  });
  attempt(!given.report.empty(), [&] { write_report(job, options, result, monitor, bound); });
  attempt(!cut_short, summarise);
  if (given.json && !given.quiet && errors_reach_terminal()) std::cerr << note;
  require(failures.empty(), failures);
  return cut_short || job.stop.stop_requested() ? interrupted : solved;
}

}  // namespace command
