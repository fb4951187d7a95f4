// meta-tsp eval, bound and algorithms
#include <algorithm>
#include <nlohmann/json.hpp>

#include "meta/io/text.hpp"
#include "meta/mtsp/algorithms.hpp"
#include "meta/routing/bounds.hpp"
#include "meta/routing/fixed_edges.hpp"
#include "meta/tsp/algorithms.hpp"
#include "summary.hpp"

namespace command {
namespace {

using Json = nlohmann::ordered_json;

std::string describe(const meta::Algorithm& algorithm) {
  std::string text =
      "  " + algorithm.name + ": " + algorithm.summary + "\n    An iteration is " + algorithm.iteration + ".";
  const std::uint64_t published = algorithm.paper_iterations.value_or(0);
  if (published > 0)
    text += published < meta::max_cities ? " --preset paper runs " + std::to_string(published) + "."
                                         : " --preset paper runs to the end.";
  if (algorithm.parameters.empty()) return text + "\n\n";
  std::vector<std::vector<std::string>> rows{
      {"    parameter", "default", published > 0 ? "paper" : "", "meaning"}};
  for (const auto& parameter : algorithm.parameters) {
    const std::string words = parameter.words.empty() ? "" : " (" + parameter.allowed_values() + ")";
    rows.push_back({"    " + parameter.name, parameter.tuned, parameter.paper, parameter.meaning + words});
  }
  return text + "\n" + aligned(rows, 4) + "\n";
}

Json to_json(const meta::Algorithm& algorithm, bool several) {
  Json parameters = Json::array();
  for (const auto& parameter : algorithm.parameters) {
    parameters.push_back({{"name", parameter.name},
                          {"default", parameter.tuned},
                          {"paper", parameter.paper},
                          {"values", parameter.allowed_values()},
                          {"meaning", parameter.meaning}});
  }
  return {{"name", algorithm.name},
          {"several_salesmen", several},
          {"summary", algorithm.summary},
          {"paper_preset", algorithm.paper_iterations.has_value()},
          {"parameters", parameters}};
}

const char* flag_name(meta::Breach::Kind kind) {
  using enum meta::Breach::Kind;
  switch (kind) {
    case capacity:
      return "capacity";
    case max_stops:
      return "max-stops";
    case max_length:
      return "max-length";
    case window:
      return "windows";
    case precedence:
      break;
  }
  return "precedence";
}

Json evaluation_json(const Job& job, const meta::Routes& routes, const meta::Evaluation& figures) {
  Json json{{"cost", figures.cost},           {"longest", figures.longest}, {"total", figures.total},
            {"amplitude", figures.amplitude}, {"lengths", figures.lengths}, {"breaches", Json::array()}};
  for (const meta::Breach& breach : figures.breaches) {
    json["breaches"].push_back({{"rule", flag_name(breach.kind)},
                                {"route", breach.route},
                                {"city", breach.city},
                                {"label", job.instance.label(breach.city)},
                                {"amount", breach.amount},
                                {"message", breach.message}});
  }
  if (const std::string stops = json_schedule(job, routes); !stops.empty())
    json["schedule"] = Json::parse(stops);
  json["warnings"] = Json::parse(json_warnings(job));
  return json;
}

}  // namespace

Status run_eval(Job job) {
  const meta::Routes routes = load_routes(job, job.given.tour);
  const meta::Evaluation figures = meta::evaluate(job.instance, routes, job.shape);
  warn_of_unserved_demand(job, routes);
  if (job.platform.leads() && job.given.json && (figures.fault.empty() || !figures.breaches.empty()))
    print(evaluation_json(job, routes, figures).dump(-1, ' ', false, Json::error_handler_t::replace) + "\n");
  if (!figures.fault.empty()) fail_infeasible(job, job.given.tour + " is not feasible: ", figures);
  if (!job.platform.leads() || job.given.json) return solved;
  const std::string stops = plain_schedule(job, routes, figures);
  print(heading(job) + (stops.empty() ? "" : "\n" + stops + "\n") + cost_line(job, figures) +
        "\nEvery city is visited once" +
        (meta::is_plain(job.instance, job.shape) ? ".\n" : ", and every rule is kept.\n"));
  return solved;
}

Status run_bound(const Job& job) {
  meta::check_possible(job.instance, job.shape);
  Json json{{"bound", 0}};
  std::vector<std::vector<std::string>> rows;
  for (const auto& [key, title, value] :
       named_bounds(job, std::max(0.0, job.given.time.value_or(30) - process_clock()))) {
    if (value == meta::forbidden)
      throw meta::Infeasible("no feasible route exists: forbidden edges cut some cities off");
    json[key] = value;
    json["bound"] = std::max(json["bound"].get<double>(), value);
    rows.push_back({title + ":", meta::io::length_text(job.instance, value)});
  }
  json["warnings"] = Json::parse(json_warnings(job));
  print(job.given.json
            ? json.dump() + "\n"
            : heading(job) + (rows.empty() ? "No bound was found in the time given.\n" : aligned(rows, 1)));
  return job.stop.stop_requested() ? interrupted : solved;
}

Status run_algorithms(const Arguments& given) {
  Json json = Json::array();
  std::string text;
  std::vector<std::string> unknown = given.algorithms;
  for (const bool several : {false, true}) {
    std::string section;
    for (const auto& algorithm : several ? meta::mtsp::algorithms() : meta::tsp::algorithms()) {
      if (!given.algorithms.empty() &&
          std::count(given.algorithms.begin(), given.algorithms.end(), algorithm.name) == 0)
        continue;
      std::erase(unknown, algorithm.name);
      json.push_back(to_json(algorithm, several));
      section += describe(algorithm);
    }
    if (!section.empty())
      text.append(several ? "For several salesmen\n\n" : "For one salesman\n\n").append(section);
  }
  if (!unknown.empty()) throw meta::InputError("there is no algorithm '" + unknown.front() + "'");
  print(given.json ? json.dump() + "\n" : text);
  return solved;
}

}  // namespace command
