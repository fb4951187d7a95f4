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

/// The options of `to_html`.
struct ReportOptions {
  std::vector<std::pair<std::string, std::string>> settings{};  ///< Shown as a table.
  std::optional<double> lower_bound{};                          ///< If given, the gap to it is shown.
  std::vector<CurvePoint> current{};    ///< Samples of `Progress::current` in one run, to be plotted.
  std::vector<CurvePoint> diversity{};  ///< Likewise of `Progress::diversity`.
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

inline std::vector<std::string> timetable_row(const Instance& instance, const RoutePlan& plan,
                                              const Visit& visit, std::size_t number,
                                              const std::string& via) {
  std::vector<std::string> row{
      std::to_string(number),
      one_line(instance.label(visit.city) + (via.empty() ? "" : " (via " + via + ")")),
      rounded_text(visit.leg), rounded_text(visit.length)};
  if (plan.capacity != forbidden) row.push_back(rounded_text(visit.load));
  if (!plan.windows) return row;
  const auto time = [&](double value) { return plan.minutes ? time_text(value, true) : rounded_text(value); };
  const auto [earliest, latest] = instance.window(visit.city);
  row.insert(row.end(), {time(earliest) + "-" + (latest == forbidden ? "" : time(latest)),
                         time(visit.arrival), time(visit.waiting), time(visit.departure)});
  return row;
}

}  // namespace detail

/// A table of text for each route: a header, then a row for each of its first `most` visits, with the load
/// and the times if rules keep them.
inline std::vector<std::vector<std::vector<std::string>>> timetables(const Instance& instance,
                                                                     const Routes& routes,
                                                                     const Shape& shape = {},
                                                                     std::size_t most = max_cities + 1) {
  const detail::RoutePlan plan = detail::make_plan(instance, shape);
  detail::check_routes(instance, routes, plan);
  const auto salesmen = detail::salesmen_of(routes, plan);
  std::vector<std::string> header{"Stop", "City", "Leg", "Running"};
  if (plan.capacity != forbidden) header.emplace_back("Load");
  if (plan.windows) header.insert(header.end(), {"Window", "Arrival", "Waiting", "Departure"});
  std::vector<detail::TextRows> tables(routes.size(), detail::TextRows(1, header));
  for (std::size_t r = 0; r < routes.size(); ++r) {
    City previous = 0;
    detail::for_each_visit(instance, routes[r], plan, salesmen[r], [&](const Visit& visit) {
      const std::size_t number = tables[r].size() - 1;
      if (number == most) return;
      tables[r].push_back(detail::timetable_row(
          instance, plan, visit, number, number == 0 ? "" : io::via_text(instance, previous, visit.city)));
      previous = visit.city;
    });
  }
  return tables;
}

/// The map, the convergence of `trial` against the bound, and a table for each route.
inline std::string to_html(const Instance& instance, const Routes& routes, const Shape& shape,
                           const Trial& trial, const ReportOptions& options = {}) {
  const Evaluation figures = evaluate(instance, routes, shape);
  const auto length = [&](double value) { return io::length_text(instance, value); };
  const bool total = completed_shape(instance, shape).objective == Objective::total;
  const std::string measure = routes.size() == 1 ? "Length"
                              : total            ? "Total of " + std::to_string(routes.size()) + " routes"
                                                 : "Longest route";
  std::string body = "<p id=summary>" + std::to_string(instance.size()) + " cities. " + measure + " <b>" +
                     length(figures.cost) + "</b>";
  if (routes.size() > 1)
    body += (total ? ", longest " + length(figures.longest) : ", total " + length(figures.total)) +
            ", amplitude " + length(figures.amplitude);
  if (options.lower_bound) body += "; no solution is below " + length(*options.lower_bound);
  body += ".</p>\n" + to_svg(instance, routes, shape) + "<h2>Convergence</h2>\n" +
          convergence_svg({{"best cost", {trial}}}, options.lower_bound);
  if (options.current.size() > 1) {
    body += "<h2>Current cost</h2>\n<p>Where the search stood; for a population, its median.</p>\n" +
            detail::trace_svg(options.current, "current cost");
  }
  if (options.diversity.size() > 1) {
    body += "<h2>Diversity</h2>\n<p>Distinct solutions as a share of the population.</p>\n" +
            detail::trace_svg(options.diversity, "diversity");
  }
  body += "<h2>Routes</h2>\n";
  const std::size_t most = instance.size() <= 10'000 ? instance.size() + 1 : 10 + 5000 / routes.size();
  const auto tables = timetables(instance, routes, shape, most);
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
    body += detail::html_table(tables[r], 2);
    if (most < routes[r].size() + (figures.closed ? 1 : 0))
      body.append("<p>Only the first ")
          .append(std::to_string(most))
          .append(" stops are listed; the CSV output has all.</p>\n");
    body += "</details>\n";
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
