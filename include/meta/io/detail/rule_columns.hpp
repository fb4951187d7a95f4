// Reads the columns of a table of cities that only rules need: demands, time windows, service and
// precedences.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "meta/io/detail/window_reader.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

/// Each is read in a pass of its own once the cities are known, so that it cannot change how they are read.
class RuleColumns {
 public:
  RuleColumns(Records& records, Instance& instance)
      : records_(records),
        instance_(instance),
        stops_(records),
        rules_(records.options().rules.value_or(Rules())),
        ruled_(rules_.capacity || rules_.max_stops || rules_.max_length || rules_.windows ||
               rules_.precedence) {}

  /// Returns which column served as what, for the description.
  std::string read() {
    read_if(rules_.capacity.has_value(), "--capacity", "demands", {Role::demand}, &RuleColumns::read_demands);
    read_if(rules_.windows, "--windows", "time windows", {Role::earliest, Role::latest},
            &RuleColumns::read_windows);
    read_if(rules_.precedence, "--precedence", "precedences", {Role::after}, &RuleColumns::read_precedences);
    try {
      read_service();
    } catch (const InputError& error) {
      if (records_.options().rules || records_.columns().trust(Role::service) <= Trust::usual) throw;
      instance_.add_warning(error.what() + std::string("; the service times were left out"));
    }
    stops_.warn(ruled_);
    if (const auto& travel = records_.options().travel; rules_.max_length && travel &&
                                                        !travel->costs.unit().empty() &&
                                                        travel->costs.unit() != instance_.unit())
      records_.source().warn("--max-length was taken in " + std::string(instance_.unit()) +
                             ", like all lengths, though " + travel->name + " is in " +
                             std::string(travel->costs.unit()));
    return stops_.summary();
  }

 private:
  // Unless its rule is asked for, a column needs a telling heading.
  void read_if(bool asked, const std::string& flag, const std::string& what, const std::vector<Role>& roles,
               void (RuleColumns::*read_them)(Fit)) {
    const Fit least = asked ? Fit::contents : Fit::telling;
    bool present = false;
    for (std::size_t i = 0; i < stops_.none(); ++i) {
      if (stops_.meaning(i).fit > least ||
          std::find(roles.begin(), roles.end(), stops_.meaning(i).role) == roles.end())
        continue;
      present = true;
      if (!asked && records_.options().rules) stops_.explain(i, "needs " + flag);
    }
    if (!present && asked) {
      records_.source().fail(flag + " needs a column " + excerpt(name_of(roles.front())) +
                             (roles.size() > 1 ? " or " + excerpt(name_of(roles.back())) : "") +
                             "; if it has another heading, name it with --columns");
    }
    if (!present || (!asked && records_.options().rules)) return;
    try {
      (this->*read_them)(least);
    } catch (const InputError& error) {
      if (asked) throw;
      instance_.add_warning(error.what() + ("; the " + what + " were left out"));
    }
  }

  void read_demands(Fit least) {
    const std::size_t column = stops_.best(Role::demand, least);
    const Decimal decimal = records_.decimal_with({column});
    std::vector<double> demands;
    std::string unit;  // As in "3 kg"; all cells that have one must agree.
    records_.for_each([&](const Record& record) {
      std::string_view text = record.cells[column];
      const std::size_t figures = std::min(text.size(), text.find_first_not_of("0123456789., "));
      if (const std::string word = folded(text.substr(figures));
          figures > 0 && is_listed(lexicon::goods, word) && (unit.empty() || unit == word)) {
        unit = word;
        text = trimmed(text.substr(0, figures));
      }
      demands.push_back(text.empty()
                            ? 0
                            : records_.checked(record, column, records_.table().number(text, decimal),
                                               "demand", 0, max_magnitude));
    });
    instance_.set_demands(std::move(demands));
    stops_.use(column, Role::demand, unit);
  }

  [[nodiscard]] bool costs_minutes() const { return instance_.unit() == "min"; }

  // The instance's, or that of a heading such as "x_km".
  [[nodiscard]] std::string cost_unit() const {
    const Columns& columns = records_.columns();
    const Unit* const unit = columns.has(Role::x) && !records_.options().travel
                                 ? unit_in(columns.at(columns[Role::x]).title, true)
                                 : nullptr;
    return std::string(instance_.unit().empty() && unit != nullptr ? unit->name : instance_.unit());
  }

  void read_windows(Fit least) {
    const std::size_t earliest = stops_.best(Role::earliest, least);
    const bool whole = earliest < stops_.none() && stops_.holds_windows(earliest);
    const std::size_t latest = whole ? stops_.none() : stops_.best(Role::latest, least);
    WindowReader reader(records_, stops_, {earliest, latest}, rules_.speed || costs_minutes());
    instance_.set_windows(reader.read());
    stops_.use(earliest, Role::earliest,
               (whole ? "and latest" + std::string(reader.describe(0).empty() ? "" : ", ") : "") +
                   reader.describe(0));
    stops_.use(latest, Role::latest, reader.describe(1));
    if (!whole && std::max(earliest, latest) == stops_.none()) stops_.miss("the window's other end");
    window_unit_ = reader.unit(0);
    clocked_ = reader.is_timed() || rules_.speed;
    if (records_.options().rules) doubt_pace(reader.is_timed());
  }

  // `timed` says that the windows are known to be minutes.
  void doubt_pace(bool timed) {
    const Source& source = records_.source();
    const std::string unit = cost_unit();
    if (rules_.speed && costs_minutes())
      source.warn("the costs of travel are times already, so --speed has no effect");
    if (rules_.speed || costs_minutes() || (!timed && unit.empty())) return;
    if (records_.options().travel && unit.empty()) {
      instance_.set_unit("min");
      return source.warn("the costs in " + records_.options().travel->name +
                         " have no unit, and were taken as minutes; --travel-unit names it");
    }
    source.warn("travel was taken to last " + std::string(timed ? "a minute" : "a unit of time") +
                " for each " + (unit.empty() ? "unit of distance" : unit) +
                "; --speed gives the distance an hour, and --travel the times");
  }

  // A column that is headed "service" counts in every run. Another waits until there is a rule, and unless it
  // has that word, a clock.
  [[nodiscard]] std::size_t find_service() const {
    const bool timed = rules_.windows || costs_minutes();
    const Columns& columns = records_.columns();
    const bool usual = columns.trust(Role::service) <= Trust::usual &&
                       stops_.meaning(columns[Role::service]).role == Role::service;
    if (!timed && !usual && !ruled_ && !instance_.has_windows() && !stops_.is_given()) return stops_.none();
    const std::size_t column = stops_.best(Role::service, timed ? Fit::loose : Fit::telling);
    if (column == stops_.none() || timed || usual || instance_.has_windows()) return column;
    return Words(columns.at(column).heading).joined().find("service") != std::string::npos ? column
                                                                                           : stops_.none();
  }

  void read_service() {
    const std::size_t column = find_service();
    if (column == stops_.none() && rules_.windows) stops_.miss("the service");
    if (column == stops_.none()) return;
    const Decimal decimal = records_.decimal_with({column});
    const Unit* unit = stops_.unit(column);
    std::vector<double> times;
    std::vector<char> bare;
    Line longest;  // Of the cells that name no unit, with its row.
    double most = 0;
    bool fractions = false;
    bool written = false;
    records_.for_each([&](const Record& record) {
      const std::string_view cell = record.cells[column];
      auto value = cell.empty() || cell == "-" ? 0 : records_.table().number(cell, decimal);
      const auto time = parse_time(records_.source().shown(cell));
      const bool lasts = time && !time->date && time->half == 0;
      if (lasts)
        value = value && time->unit > 0 ? *value * time->unit : minutes_under(unit, cell, time->minutes);
      times.push_back(records_.checked(record, column, value, "service", 0, max_magnitude / minutes_a_day));
      bare.push_back(lasts ? 0 : 1);
      written = written || lasts;
      fractions = fractions || (!lasts && *value != std::floor(*value));
      if (*value > most && (!lasts || time->of_day))
        std::tie(most, longest) = std::pair(*value, Line{cell, record.row});
    });
    const bool timed = clocked_ || costs_minutes();
    const bool counts_seconds = window_unit_ != nullptr && window_unit_->size < 1;
    const bool against_heading = written && most >= 60 && unit == unit_named("min") && !stops_.is_given();
    if (against_heading || (unit == nullptr && timed && most > 0 && (!written || most > 4 * 60))) {
      const bool hours = (window_unit_ != nullptr && window_unit_->size > 1) || (fractions && most <= 2);
      if (counts_seconds && most >= 120 && !written) unit = unit_named("s");
      if (against_heading || counts_seconds || hours || most > 4 * 60) {
        records_.source().warn(records_.table().line(longest.number),
                               "service " + excerpt(longest.text) + " was taken as " +
                                   (written           ? "h:mm"
                                    : unit != nullptr ? "seconds"
                                                      : "minutes") +
                                   "; name its unit, as in " +
                                   stops_.flag({{column, written           ? "service_mmss"
                                                         : hours           ? "service_h"
                                                         : unit != nullptr ? "service_min"
                                                                           : "service_s"}}));
      }
    }
    for (std::size_t i = 0; i < times.size() && unit != nullptr; ++i) {
      if (bare[i] != 0) times[i] = unit->name == "hhmm" ? minutes_of_hhmm(times[i]) : unit->of(times[i]);
    }
    const bool any = *std::max_element(times.begin(), times.end()) > 0;
    instance_.set_service(std::move(times));
    stops_.use(column, Role::service,
               written ? "h:mm"
                       : std::string(unit != nullptr ? unit->title
                                     : timed         ? "minutes"
                                                     : ""));
    if (any) doubt_sum(column, written || unit != nullptr);
  }

  // Without windows, service is part of a route's length.
  void doubt_sum(std::size_t column, bool minutes) const {
    if (instance_.has_windows() && !clocked_ && !costs_minutes() && minutes && records_.options().rules) {
      records_.source().warn(
          "service is in minutes, but the windows and travel have no unit, and were taken to be minutes too; "
          "--speed confirms it");
    }
    if (instance_.has_windows() || costs_minutes() || (!minutes && cost_unit().empty())) return;
    records_.source().warn("the service times in " + records_.columns().named({column}) +
                           (minutes ? ", as minutes," : "") + " were added to " +
                           (cost_unit().empty() ? "the distances" : "distances in " + cost_unit()) +
                           "; --windows or --travel makes them times, and " +
                           stops_.flag({{column, "skip"}}) + " leaves them out");
  }

  // A cell names one city, or several with semicolons, bars or commas between them.
  void read_precedences(Fit least) {
    const std::size_t column = stops_.best(Role::after, least);
    index_cities();
    std::vector<Edge> pairs;
    City city = 0;
    records_.for_each([&](const Record& record) {
      std::string_view rest = record.cells[column];
      const bool json = rest.starts_with('[') && rest.ends_with(']') && !known(rest);
      if (json) rest = rest.substr(1, rest.size() - 2);
      while (!rest.empty()) {
        const bool listed = rest.find_first_of(";|") != std::string_view::npos;
        const std::size_t end =
            known(rest) ? rest.size() : std::min(rest.size(), rest.find_first_of(listed ? ";|" : ","));
        std::string_view name = trimmed(rest.substr(0, end));
        if (json && name.size() > 1 && name.starts_with('"') && name.ends_with('"'))
          name = name.substr(1, name.size() - 2);
        rest = trimmed(rest.substr(std::min(rest.size(), end + 1)));
        if (!known(name) && (name.empty() || name == "-" || (means_unknown(name) && !name.starts_with('#'))))
          continue;
        pairs.push_back({city_named(name, record.row), city});
        if (pairs.back().from == city)
          records_.table().fail(record.row, excerpt(name) + " cannot come after itself");
      }
      ++city;
    });
    instance_.set_precedences(std::move(pairs));
    stops_.use(column, Role::after);
  }

  // Ids come before labels, and those before a column of ids that is not otherwise read. A name that several
  // cities share gives `no_city`.
  void index_cities() {
    std::array<std::unordered_map<std::string, City>, 3> indices;
    const std::size_t ids = records_.columns()[Role::id];
    City city = 0;
    records_.for_each([&](const Record& record) {
      const std::array<std::string, 3> names{
          instance_.id(city), instance_.label(city),
          std::string(ids < stops_.none() ? records_.source().shown(record.cells[ids]) : "")};
      for (std::size_t i = 0; i < names.size(); ++i) {
        if (!names[i].empty() && !indices[i].emplace(names[i], city).second) indices[i][names[i]] = no_city;
      }
      ++city;
    });
    for (const auto& index : indices) {
      for (const auto& [name, named] : index) {
        const auto [entry, is_new] = cities_.emplace(name, named);
        if (entry->second == no_city) entry->second = named;
      }
    }
  }

  // As `Instance::find`, but in constant time.
  [[nodiscard]] std::optional<City> known(std::string_view name) const {
    auto found = cities_.find(std::string(name));
    // A column of whole numbers with gaps is often exported as "3.0".
    if (found == cities_.end() && name.ends_with(".0"))
      found = cities_.find(std::string(name.substr(0, name.size() - 2)));
    return found == cities_.end() ? std::nullopt : std::optional(found->second);
  }

  City city_named(std::string_view name, std::size_t row) {
    if (const City city = known(name).value_or(no_city); city != no_city) return city;
    try {
      return instance_.find(name);
    } catch (const InputError& error) {
      records_.table().fail(row, std::string("after: ") + error.what());
    }
  }

  Records& records_;
  Instance& instance_;
  StopColumns stops_;
  Rules rules_;
  bool ruled_;
  bool clocked_ = false;  // Whether the windows are known to be minutes.
  const Unit* window_unit_ = nullptr;
  std::unordered_map<std::string, City> cities_;
};

}  // namespace meta::detail
