#include "job.hpp"

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <optional>

#include "meta/io/read_instance.hpp"
#include "meta/io/routes.hpp"

namespace command {
namespace {

using meta::detail::require;

meta::Routes parse_geojson(const std::string& text, const std::string& path) {
  meta::Routes routes;
  try {
    const auto document = nlohmann::json::parse(text);
    if (document.contains("routes")) return document["routes"].get<meta::Routes>();
    for (const auto& feature : document.at("features")) {
      if (feature.at("properties").contains("cities"))
        routes.push_back(feature["properties"]["cities"].get<meta::Route>());
    }
  } catch (const nlohmann::json::exception& error) {
    throw meta::InputError(path +
                           ": these are not routes as --output or --json writes them: " + error.what());
  }
  return routes;
}

std::size_t characters(const std::string& text) {
  return static_cast<std::size_t>(std::count_if(
      text.begin(), text.end(), [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) != 0x80; }));
}

/// Refuses a name that promises a format which the flag does not write.
void check_extension(const std::string& flag, const std::string& path, std::string_view own,
                     const std::string& written) {
  require(path != "-", flag + " needs a file; for standard output give /dev/stdout");
  const std::string extension = meta::detail::upper_case(std::filesystem::path(path).extension().string());
  for (const std::string_view other :
       {".SVG", ".HTML", ".PNG", ".JPG", ".JPEG", ".PDF", ".XLS", ".XLSX", ".ODS", ".KML", ".GPX"}) {
    require(extension != other || other == own,
            std::string(path).append(": ").append(flag).append(" writes ").append(written));
  }
}

}  // namespace

Job load_job(const Arguments& given, Platform& platform, const meta::StopToken& stop) {
  std::string bytes = platform.on_leader([&] { return meta::io::read_file(given.file); });
  std::vector<Job> job;
  platform.everywhere([&] {
    const meta::Instance instance = meta::parse_instance(
        std::move(bytes), given.file == "-" ? "standard input" : given.file, given.reading);
    meta::Shape shape{.salesmen = given.salesmen, .open = given.open};
    for (const auto& depot : given.depots) shape.depots.push_back(instance.find(depot));
    if (given.start) shape.start = instance.find(*given.start);
    if (given.end) shape.end = instance.find(*given.end);
    meta::detail::make_plan(instance, shape);
    job.push_back({given, platform, stop, instance, shape});
  });
  return job.front();
}

meta::Routes load_routes(Job& job, const std::string& path) {
  const std::string text = job.platform.on_leader([&] { return meta::io::read_file(path); });
  meta::Routes routes = meta::detail::trimmed(text).starts_with('{')
                            ? parse_geojson(text, path)
                            : meta::parse_routes(job.instance, text, path);
  if (!job.shape.salesmen && job.shape.depots.size() < 2 &&
      (job.given.command == "eval" || !job.instance.default_shape().salesmen))
    job.shape.salesmen = routes.size();
  if (routes.size() > 1 && job.shape.depots.empty() && !job.shape.start &&
      job.instance.default_shape().depots.empty()) {
    for (const auto& route : routes) job.shape.depots.push_back(route.empty() ? 0 : route.front());
  }
  try {
    meta::evaluate(job.instance, routes, job.shape);
  } catch (const meta::InputError& error) {
    throw meta::InputError(path + ": " + error.what());
  }
  return routes;
}

Options search_options(Job& job) {
  const Arguments& given = job.given;
  const auto initial = given.initial.empty() ? std::nullopt : std::optional(load_routes(job, given.initial));
  Options options{.seconds = given.time,
                  .iterations = given.iterations,
                  .target = given.target,
                  .seed = given.seed,
                  .threads = given.threads,
                  .preset = given.paper ? meta::Preset::paper : meta::Preset::tuned,
                  .shape = job.shape,
                  .stop = job.stop};
  options.initial = initial;
  return options;
}

std::pair<std::string, std::string> split_setting(const std::string& setting) {
  const std::size_t mark = setting.find('=');
  require(mark != std::string::npos && mark > 0, "--set takes KEY=VALUE, not '" + setting + "'");
  return {setting.substr(0, mark), setting.substr(mark + 1)};
}

double quick_bound(const Job& job, double seconds) {
  double best = 0;
  for (const auto& bound : lower_bounds(job.instance, job.shape, seconds, job.stop))
    best = std::max(best, bound.second);
  return best;
}

void check_outputs(const Job& job) {
  check_extension("--output", job.given.output, "",
                  job.given.command == "compare" ? "CSV" : ".csv, .geojson or a TSPLIB tour");
  check_extension("--plot", job.given.plot, ".SVG", ".svg");
  check_extension("--report", job.given.report, ".HTML", ".html");
  job.platform.on_leader([&] {
    std::vector<std::filesystem::path> taken;
    std::error_code absent;
    for (const std::string& path : {job.given.output, job.given.plot, job.given.report}) {
      if (path.empty() || meta::io::is_stream(path)) continue;
      require(!std::filesystem::equivalent(path, job.given.file, absent),
              path + ": this is the input file; choose another name");
      const auto full = std::filesystem::weakly_canonical(std::filesystem::absolute(path), absent);
      require(std::find(taken.begin(), taken.end(), full) == taken.end(),
              path + ": two outputs have this name");
      taken.push_back(full);
      meta::check_writable(path);
    }
    return std::string();
  });
}

std::string heading(const Job& job) {
  const std::size_t size = job.instance.size();
  return meta::detail::one_line(job.given.file == "-" ? "standard input" : job.given.file) + ": " +
         std::to_string(size) + (size == 1 ? " city" : " cities") + " (" + job.instance.description() + ")\n";
}

void print(const std::string& text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
    meta::detail::fail_on_file("standard output", "write", errno);
}

std::string aligned(const std::vector<std::vector<std::string>>& rows, std::size_t first_number) {
  std::vector<std::size_t> widths;
  for (const auto& row : rows) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], characters(row[i]));
  }
  std::string text;
  for (const auto& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const std::string padding(widths[i] - characters(row[i]), ' ');
      text.append(i > 0 ? "  " : "").append(i >= first_number ? padding + row[i] : row[i] + padding);
    }
    text.erase(text.find_last_not_of(' ') + 1).append("\n");
  }
  return text;
}

}  // namespace command
