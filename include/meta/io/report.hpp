// Self-contained HTML pages, without scripts, for one solution and for an experiment; and an experiment's
// CSV.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meta/io/charts.hpp"
#include "meta/io/plot.hpp"

namespace meta {

struct ReportOptions {
  std::vector<std::pair<std::string, std::string>> settings{};  ///< Shown as a table.
  std::optional<double> lower_bound{};
};

/// A header, and the figures of each series as text.
inline std::vector<std::vector<std::string>> summary_table(const std::vector<Series>& experiment) {
  std::vector<std::vector<std::string>> rows{
      {"setting", "runs", "best", "mean", "deviation", "worst", "seconds"}};
  for (const Series& series : experiment) {
    const Summary summary = summarise(series.trials);
    rows.push_back({series.name, std::to_string(series.trials.size())});
    for (const double value : {summary.best, summary.mean, summary.deviation, summary.worst, summary.seconds})
      rows.back().push_back(io::rounded_text(value, 2));
  }
  return rows;
}

namespace detail {

using TextRows = std::vector<std::vector<std::string>>;

/// The first row is the header; columns from `first_number` on are aligned right.
inline std::string html_table(const TextRows& rows, std::size_t first_number) {
  std::string text = "<table>\n";
  for (const auto& row : rows) {
    text += "<tr>";
    const char* tag = &row == &rows.front() ? "th" : "td";
    for (std::size_t i = 0; i < row.size(); ++i) {
      text.append("<")
          .append(tag)
          .append(i >= first_number ? " class=n>" : ">")
          .append(xml_text(row[i]))
          .append("</")
          .append(tag)
          .append(">");
    }
    text += "</tr>\n";
  }
  return text + "</table>\n";
}

inline std::string html_page(const std::string& title, const std::string& body,
                             const ReportOptions& options) {
  TextRows settings{{"Setting", "Value"}};
  for (const auto& [key, value] : options.settings) settings.push_back({key, value});
  return "<!DOCTYPE html>\n<html lang=en>\n<meta charset=utf-8>\n<meta name=viewport "
         "content=\"width=device-width,initial-scale=1\">\n<title>" +
         xml_text(title) +
         "</title>\n<style>body{font:15px/1.5 "
         "system-ui,sans-serif;color:#222;background:#fff;max-width:60rem;margin:2rem auto;padding:0 1rem}"
         "svg{display:block;width:100%;max-height:90vh}table{border-collapse:collapse;margin:.5rem "
         "0;display:block;overflow-x:auto}"
         "td,th{padding:.15rem .8rem;border-bottom:1px solid "
         "#ddd;text-align:left}.n{text-align:right;font-variant-numeric:tabular-nums}"
         "summary{cursor:pointer;padding:.2rem 0}</style>\n<h1>" +
         xml_text(title) + "</h1>\n" + body +
         (options.settings.empty() ? "" : "<h2>Settings</h2>\n" + html_table(settings, 2)) + "</html>\n";
}

inline std::string stops_table(const Instance& instance, const Route& route, bool closed, std::size_t most) {
  TextRows rows{{"Stop", "City", "Leg", "Running"}};
  double running = 0;
  for (std::size_t i = 0; i < std::min(most, route.size() + (closed ? 1 : 0)); ++i) {
    const City city = route[i % route.size()];
    const double leg = i == 0 ? 0 : instance.distance(route[i - 1], city);
    running += leg + (i < route.size() ? instance.service(city) : 0);
    const std::string via = i == 0 ? "" : io::via_text(instance, route[i - 1], city);
    rows.push_back({std::to_string(i), instance.label(city) + (via.empty() ? "" : " (via " + via + ")"),
                    rounded_text(leg), rounded_text(running)});
  }
  return html_table(rows, 2) + (most < route.size() + (closed ? 1 : 0)
                                    ? "<p>Only the first " + std::to_string(most) +
                                          " stops are listed; the CSV output has all.</p>\n"
                                    : "");
}

}  // namespace detail

/// The map, the convergence of `trial` against the bound, and a table for each route.
inline std::string to_html(const Instance& instance, const Routes& routes, const Shape& shape,
                           const Trial& trial, const ReportOptions& options = {}) {
  const Evaluation figures = evaluate(instance, routes, shape);
  const auto length = [&](double value) { return io::length_text(instance, value); };
  std::string body = "<p id=summary>" + std::to_string(instance.size()) + " cities. " +
                     (routes.size() > 1 ? "Longest route" : "Length") + " <b>" + length(figures.longest) +
                     "</b>";
  if (routes.size() > 1)
    body += ", total " + length(figures.total) + ", amplitude " + length(figures.amplitude);
  if (options.lower_bound) body += "; no solution is below " + length(*options.lower_bound);
  body += ".</p>\n" + to_svg(instance, routes, shape) + "<h2>Convergence</h2>\n" +
          convergence_svg({{"best cost", {trial}}}, options.lower_bound) + "<h2>Routes</h2>\n";
  for (std::size_t r = 0; r < routes.size(); ++r) {
    body.append(instance.size() <= 60 ? "<details open>" : "<details>")
        .append("<summary><span style=\"color:")
        .append(detail::series_colour(r))
        .append("\">■</span> Route ");
    body.append(std::to_string(r + 1))
        .append(": ")
        .append(std::to_string(routes[r].size()))
        .append(" cities, ")
        .append(length(figures.lengths[r]))
        .append("</summary>\n");
    body.append(
            detail::stops_table(instance, routes[r], figures.closed,
                                instance.size() <= 10'000 ? instance.size() + 1 : 10 + 5000 / routes.size()))
        .append("</details>\n");
  }
  return detail::html_page(instance.name().empty() ? "Routes" : instance.name(), body, options);
}

/// The summary table, box plots and convergence curves.
inline std::string to_html(const std::vector<Series>& experiment, const std::string& title,
                           const ReportOptions& options = {}) {
  const std::string body =
      detail::html_table(summary_table(experiment), 1) + "<h2>Final costs</h2>\n" + box_plot_svg(experiment) +
      "<h2>Convergence</h2>\n<p>The median over the seeds of the best cost so far.</p>\n" +
      convergence_svg(experiment, options.lower_bound);
  return detail::html_page(title, body, options);
}

/// A row for each trial.
inline std::string to_csv(const std::vector<Series>& experiment) {
  std::string text = "setting,seed,cost,seconds,iterations\n";
  for (const Series& series : experiment) {
    for (const Trial& trial : series.trials) {
      for (const auto& cell : {detail::csv_cell(series.name), std::to_string(trial.seed),
                               detail::exact_text(trial.cost), detail::exact_text(trial.seconds)})
        text.append(cell).append(",");
      text.append(std::to_string(trial.iterations)).append("\n");
    }
  }
  return text;
}

}  // namespace meta
