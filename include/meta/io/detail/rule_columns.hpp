// The columns of a table of cities that only rules need: demands, time windows and precedences.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "meta/io/detail/records.hpp"
#include "meta/io/detail/times.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

/// Each is read in a pass of its own once the cities are known, so that it cannot change how they are read.
class RuleColumns {
 public:
  RuleColumns(Records& records, Instance& instance) : records_(records), instance_(instance) {}

  /// Returns the names of what was read.
  std::vector<std::string> read() {
    const Rules asked = records_.options().rules.value_or(Rules());
    read_if(asked.capacity.has_value(), "--capacity", "demands", {Role::demand}, &RuleColumns::read_demands);
    read_if(asked.windows, "--windows", "time windows", {Role::earliest, Role::latest},
            &RuleColumns::read_windows);
    read_if(asked.precedence, "--precedence", "precedences", {Role::after}, &RuleColumns::read_precedences);
    return found_;
  }

 private:
  void read_if(bool asked, const std::string& flag, const std::string& what, const std::vector<Role>& roles,
               void (RuleColumns::*read_them)()) {
    const Columns& columns = records_.columns();
    std::vector<std::size_t> present;
    std::vector<std::string> names;
    for (const Role role : roles) {
      if (columns.has(role)) present.push_back(columns[role]);
      names.push_back(excerpt(name_of(role)));
    }
    if (present.empty() && asked) {
      records_.source().fail(flag + " needs a column " + names.front() +
                             (names.size() > 1 ? " or " + names.back() : "") +
                             "; if it has another heading, name it with --columns");
    }
    if (present.empty()) return;
    if (!asked && records_.options().rules) {
      for (const std::size_t column : present) records_.explain_unused(column, "needs " + flag);
      return;
    }
    try {
      (this->*read_them)();
    } catch (const InputError& error) {
      if (asked) throw;
      return instance_.add_warning(error.what() + ("; the " + what + " were left out"));
    }
    const auto plainly_headed = [&](std::size_t i) {
      return folded(columns.at(i).heading) == name_of(columns.at(i).role);
    };
    found_.push_back(what + (std::all_of(present.begin(), present.end(), plainly_headed)
                                 ? ""
                                 : " in " + columns.named(present)));
    for (const std::size_t column : present) records_.use(column);
  }

  static std::string_view cell(const Record& record, std::size_t column) {
    return column < record.cells.size() ? record.cells[column] : std::string_view();
  }

  void read_demands() {
    const std::size_t column = records_.sole(Role::demand);
    const Decimal decimal = records_.decimal_with({column});
    std::vector<double> demands;
    records_.for_each([&](const Record& record) {
      const std::string_view text = record.cells[column];
      demands.push_back(text.empty()
                            ? 0
                            : records_.checked(record, column, records_.table().number(text, decimal),
                                               "demand", 0, max_magnitude));
    });
    instance_.set_demands(std::move(demands));
  }

  struct TimeEvidence {
    bool clock = false;            // Whether some time is written as h:mm.
    std::optional<Line> number{};  // The largest that is not, and its value.
    double largest = 0;
  };

  double read_time(std::string_view text, Role side, std::size_t row, Decimal decimal,
                   TimeEvidence& seen) const {
    if (side == Role::latest && (text.empty() || means_forbidden(text))) return forbidden;
    if (const auto time = parse_time(text); time && !time->date) {
      seen.clock = true;
      return time->minutes;
    }
    const double number = text.empty() ? 0 : records_.table().number(text, decimal).value_or(-1);
    if (!valid_length(number)) {
      records_.table().fail(row, std::string(name_of(side)) + " " + excerpt(text) +
                                     " is neither a number from 0 on nor a time such as 8:30");
    }
    if (number > seen.largest) seen = {seen.clock, Line{text, records_.table().line(row)}, number};
    return number;
  }

  // Splits "8:00-12:00"; a cell that is no such range is left in `opens`.
  static bool split_range(std::string_view& opens, std::string_view& closes) {
    for (const std::string_view dash : {"-", "–", " to "}) {
      const std::size_t at = opens.find(dash, 1);
      if (at == std::string_view::npos || parse_real(opens) ||
          opens.find(dash, at + 1) != std::string_view::npos)
        continue;
      closes = trimmed(opens.substr(at + dash.size()));
      opens = trimmed(opens.substr(0, at));
      return true;
    }
    return false;
  }

  void read_windows() {
    const Columns& columns = records_.columns();
    const std::size_t earliest = records_.sole(Role::earliest);
    const std::size_t latest = records_.sole(Role::latest);
    const Decimal decimal = records_.decimal_with({earliest, latest});
    std::vector<TimeWindow> windows;
    TimeEvidence seen;
    bool one_sided = std::max(earliest, latest) == columns.size();
    records_.for_each([&](const Record& record) {
      std::string_view opens = cell(record, earliest);
      std::string_view closes = cell(record, latest);
      if (latest == columns.size() && split_range(opens, closes)) one_sided = false;
      windows.push_back({read_time(opens, Role::earliest, record.row, decimal, seen),
                         read_time(closes, Role::latest, record.row, decimal, seen)});
      if (windows.back().earliest <= windows.back().latest) return;
      records_.table().fail(record.row, "latest " + excerpt(closes) + " is before earliest " +
                                            excerpt(opens) +
                                            (seen.clock ? "; after midnight count on, as in 25:30" : ""));
    });
    instance_.set_windows(std::move(windows));
    if (const std::size_t only = std::min(earliest, latest);
        one_sided && columns.at(only).trust > Trust::usual) {
      records_.source().warn("column " + columns.named({only}) + " was taken as the " +
                             std::string(name_of(columns.at(only).role)) +
                             " time, with no other side to the window; " + columns.as_flag() +
                             " confirms it");
    }
    doubt_units(seen);
  }

  void doubt_units(const TimeEvidence& seen) const {
    constexpr double hours_a_day = 24;
    const auto& rules = records_.options().rules;
    if (seen.number && (seen.clock || (rules && rules->speed && seen.largest <= hours_a_day)))
      records_.source().warn(seen.number->number, "the time " + excerpt(seen.number->text) +
                                                      " was taken as minutes; write hours as h:mm");
    if (seen.clock && rules && !rules->speed)
      records_.source().warn(
          "the times are h:mm, and a unit of distance was taken to last a minute; --speed gives the distance "
          "an hour");
  }

  // A cell names one city, or several with semicolons, bars or commas between them.
  void read_precedences() {
    const std::size_t column = records_.sole(Role::after);
    std::vector<Edge> pairs;
    City city = 0;
    records_.for_each([&](const Record& record) {
      for (std::string_view rest = record.cells[column]; !rest.empty();) {
        const bool listed = rest.find_first_of(";|") != std::string_view::npos;
        const std::size_t end =
            known(rest) ? rest.size() : std::min(rest.size(), rest.find_first_of(listed ? ";|" : ","));
        const std::string_view name = trimmed(rest.substr(0, end));
        rest = trimmed(rest.substr(std::min(rest.size(), end + 1)));
        if (!known(name) && (name.empty() || name == "-" || means_unknown(name))) continue;
        pairs.push_back({city_named(name, record.row), city});
        if (pairs.back().from == city)
          records_.table().fail(record.row, excerpt(name) + " cannot come after itself");
      }
      ++city;
    });
    instance_.set_precedences(std::move(pairs));
  }

  // As `Instance::find`, but in constant time. A name that several cities share gives `no_city`.
  std::optional<City> known(std::string_view name) {
    if (cities_.empty()) {
      for (const auto name_of_city : {&Instance::id, &Instance::label}) {
        std::unordered_map<std::string, City> named;
        for (City city = 0; city < instance_.size(); ++city) {
          const auto [entry, is_new] = named.emplace((instance_.*name_of_city)(city), city);
          if (!is_new) entry->second = no_city;
        }
        cities_.merge(named);
      }
    }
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
  std::vector<std::string> found_;
  std::unordered_map<std::string, City> cities_;
};

}  // namespace meta::detail
