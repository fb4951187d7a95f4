#include "summary.hpp"

#include <algorithm>
#include <cstddef>

#include "meta/io/plot.hpp"

namespace command {
namespace {

using meta::detail::exact_text;
using meta::detail::rounded_text;
using meta::io::length_text;

/// Wrapped to 100 columns; the middle is left out if there are more than `most` cities.
std::string route_by_name(const meta::Instance& instance, const meta::Route& route, bool closed,
                          std::size_t most) {
  std::string text;
  std::size_t line_start = 0;
  const auto add = [&](const std::string& word) {
    if (!text.empty()) text += " >";
    if (text.size() - line_start + word.size() > 97 && !text.empty()) line_start = text.append("\n").size();
    text.append(text.size() == line_start ? "  " : " ").append(word);
  };
  for (std::size_t i = 0; i < route.size() + (closed ? 1 : 0); ++i) {
    if (route.size() > most && i == most - 3) {
      add("... " + std::to_string(route.size() - most + 1) + " more ...");
      i = route.size() - 2;
    }
    add(meta::detail::one_line(instance.label(route[i % route.size()])));
  }
  return text + "\n";
}

std::string why_stopped(const Job& job, const Solved& result) {
  switch (result.stop_reason) {
    case meta::StopReason::time:
      return "stopped at the time limit";
    case meta::StopReason::iterations:
      return "stopped after " + std::to_string(result.iterations) + " iterations";
    case meta::StopReason::stagnation:
      return "stopped for want of progress";
    case meta::StopReason::target:
      return "reached the target of " + rounded_text(job.given.target.value_or(0));
    case meta::StopReason::cancelled:
      return "interrupted";
    case meta::StopReason::optimal:
      return "proven optimal";
    case meta::StopReason::finished:
      break;
  }
  return "ran to its end";
}

// Written by hand, since a document tree of a million labels would take more memory than the search.
std::string json_lists(const meta::Routes& routes, auto item) {
  std::string text = "[";
  for (const meta::Route& route : routes) {
    text += '[';
    for (const meta::City city : route) text.append(item(city)).append(",");
    text.back() = ']';
    text += ',';
  }
  text.back() = ']';
  return text;
}

}  // namespace

std::string cost_line(const meta::Instance& instance, const meta::Evaluation& figures) {
  if (figures.lengths.size() == 1)
    return (figures.closed ? "Tour: " : "Path: ") + length_text(instance, figures.longest);
  return "Longest of " + std::to_string(figures.lengths.size()) +
         " routes: " + length_text(instance, figures.longest) + " (total " +
         length_text(instance, figures.total) + ", amplitude " + length_text(instance, figures.amplitude) +
         ")";
}

std::string plain_summary(const Job& job, const Options& options, const Solved& result, double bound) {
  const meta::Evaluation figures = meta::evaluate(job.instance, result.best, job.shape);
  std::string text = heading(job) + "\n";
  const bool whole = job.instance.size() <= 1000;
  for (std::size_t r = 0; r < result.best.size(); ++r) {
    if (result.best.size() > 1)
      text += "Route " + std::to_string(r + 1) + ", " + length_text(job.instance, figures.lengths[r]) + ":\n";
    text += route_by_name(job.instance, result.best[r], figures.closed, whole ? job.instance.size() : 12);
  }
  if (!whole && job.given.output.empty()) text += "  (--output or --json gives every city)\n";
  text += "\n" + cost_line(job.instance, figures) + "\n";
  if (result.stop_reason == meta::StopReason::optimal || (bound > 0 && bound >= result.cost)) {
    text += "Gap: none; nothing shorter exists\n";
  } else if (bound > 0) {
    text += "Gap: at most " + rounded_text(100 * (result.cost / bound - 1), 2) +
            "% above the optimum (lower bound " + length_text(job.instance, bound) + ")\n";
  } else {
    text += "Gap: unknown; 'meta-tsp bound' looks for a lower bound\n";
  }
  text += "Time: " + rounded_text(process_clock(), 2) + " s with " + options.algorithm +
          (job.given.paper ? " as published" : "") + ", seed " + std::to_string(options.seed) + "; " +
          why_stopped(job, result) + "\n";
  return text;
}

std::string json_summary(const Job& job, const Options& options, const Solved& result, double bound,
                         std::optional<double> limit) {
  using meta::detail::json_string;
  std::string text = "{";
  const auto add = [&](const char* key, const std::string& value) {
    text.append(text.size() > 1 ? "," : "").append(json_string(key)).append(":").append(value);
  };
  add("cost", exact_text(result.cost));
  add("total", exact_text(result.total));
  add("amplitude", exact_text(result.amplitude));
  add("lower_bound", bound > 0 ? exact_text(bound) : "null");
  add("routes", json_lists(result.best, [](meta::City city) { return std::to_string(city); }));
  add("labels",
      json_lists(result.best, [&](meta::City city) { return json_string(job.instance.label(city)); }));
  add("algorithm", json_string(options.algorithm));
  add("seed", std::to_string(options.seed));
  add("iterations", std::to_string(result.iterations));
  add("seconds", exact_text(process_clock()));
  add("time_limit", limit ? exact_text(*limit) : "null");
  add("stop_reason", json_string(meta::to_string(result.stop_reason)));
  add("read_as", json_string(job.instance.description()));
  return text += "}\n";
}

}  // namespace command
