// Turns the cells of one or two columns into time windows. The unit of bare numbers, the order of a date's
// parts and the first day are found from all the cells together.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

#include "meta/io/detail/stop_columns.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

class WindowReader {
 public:
  /// Either column may be `stops.none()`. `clocked` says that travel is known to take minutes.
  WindowReader(Records& records, const StopColumns& stops, std::array<std::size_t, 2> columns, bool clocked)
      : records_(records), stops_(stops), columns_(columns), decimal_(find_decimal()) {
    records_.for_each([&](const Record& record) { gather(record); });
    refuse_half_window();
    for (std::size_t side = 0; side < 2; ++side) {
      units_[side] =
          stops.unit(columns[side]) != nullptr ? stops.unit(columns[side]) : stops.unit(columns[1 - side]);
    }
    // Beside "tw_max", "tw_min" names no unit.
    if (columns[1] < stops.none() && stops.unit(columns[1]) == nullptr && units_[0] == unit_named("min") &&
        Words(records.columns().at(columns[1]).heading).has(" max "))
      units_.fill(nullptr);
    if (!numbers_.empty()) find_unit(clocked || first_written_);
    doubt_morning();
  }

  [[nodiscard]] std::vector<TimeWindow> read() {
    settle_dates();
    std::vector<TimeWindow> windows;
    records_.for_each([&](const Record& record) {
      const auto [opens, closes] = ends_of(record);
      windows.push_back({minutes(opens, 0, record.row), minutes(closes, 1, record.row)});
      if (closes.time && closes.time->of_day && windows.back().latest == 0 && windows.back().earliest > 0)
        windows.back().latest = minutes_a_day;
      if (windows.back().earliest <= windows.back().latest) return;
      const bool mixed = opens.number && closes.time && units_[0] == nullptr;
      records_.table().fail(record.row, "latest " + excerpt(closes.text) + " is before earliest " +
                                            excerpt(opens.text) +
                                            (mixed        ? ", which was taken as minutes; write it as h:mm"
                                             : is_timed() ? "; after midnight count on, as in 25:30"
                                                          : ""));
    });
    return windows;
  }

  /// Whether the windows are known to be minutes.
  [[nodiscard]] bool is_timed() const { return first_written_ || units_[0] != nullptr; }

  /// Of the bare numbers; null if there are none, or nothing tells.
  [[nodiscard]] const Unit* unit(std::size_t side) const { return numbers_.empty() ? nullptr : units_[side]; }

  /// For the summary.
  [[nodiscard]] std::string describe(std::size_t side) const {
    std::string text(unit(side) != nullptr ? unit(side)->title : first_written_ ? "h:mm" : "");
    if (!first_day_) return text;
    const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(*first_day_))};
    const auto padded = [](unsigned part) { return (part < 10 ? "-0" : "-") + std::to_string(part); };
    return text + " from " + std::to_string(int{date.year()}) + padded(unsigned{date.month()}) +
           padded(unsigned{date.day()}) + (is_unix() ? " UTC" : "");
  }

 private:
  static constexpr double first_unix = 1.2e9;  // The years 2008 to 2036, which leaves out the usual stand-ins
  static constexpr double last_unix = 2.1e9;   // for no limit.

  struct End {
    std::string_view text;
    std::optional<double> number{};
    std::optional<Time> time{};
  };

  struct Found {
    double value;
    std::string_view text;
    std::size_t row;
  };

  // As in 8.30, which is written so whatever the table's decimal mark is.
  static bool is_dotted(std::string_view cell) {
    return cell.size() > 3 && cell.size() < 6 && cell[cell.size() - 3] == '.' && is_digit(cell.front()) &&
           parse_real(cell);
  }

  [[nodiscard]] Decimal find_decimal() const {
    bool marked = false;
    records_.for_each([&](const Record& record) {
      for (const std::string_view text : {cell(record, 0), cell(record, 1)})
        marked = marked || (text.find_first_of(".,") != std::string_view::npos && !is_dotted(text));
    });
    return marked ? records_.decimal_with({columns_[0], columns_[1]}) : records_.decimal();
  }

  [[nodiscard]] End end_of(std::string_view cell, std::size_t side, std::size_t row) const {
    End end{records_.source().shown(cell)};
    if (cell.empty() || means_any_time(cell) || (side == 1 && means_forbidden(cell))) return end;
    end.number = is_dotted(cell) ? parse_real(cell) : records_.table().number(cell, decimal_);
    end.time = parse_time(end.text);
    if (end.number && end.time && end.time->unit > 0) end.time->minutes = *end.number * end.time->unit;
    if (end.time) end.number.reset();
    if (end.time || valid_length(end.number.value_or(-1))) return end;
    records_.table().fail(row,
                          std::string(side == 0 ? "earliest " : "latest ") + excerpt(cell) +
                              " is neither a number from 0 on nor a time such as 8:30" +
                              (std::count(cell.begin(), cell.end(), cell.front() == '[' ? ',' : '-') > 1 &&
                                       !is_time_of_day(cell)
                                   ? "; a stop can have only one window"
                                   : ""));
  }

  // In one cell, each end takes from the other what it leaves out: "8-12:30", "1:00-1:10 PM", a date.
  static void complete(std::array<End, 2>& ends) {
    for (std::size_t side = 0; side < 2; ++side) {
      const auto& other = ends[1 - side].time;
      if (!ends[side].number || !other || (other->of_day && *ends[side].number > 24)) continue;
      const double unit = other->unit > 0 ? other->unit : 60;
      const double whole = std::floor(*ends[side].number);
      const bool dotted = other->of_day && is_dotted(ends[side].text);
      ends[side].time = {dotted ? 60 * whole + std::round(100 * (*ends[side].number - whole))
                                : *ends[side].number * unit};
      ends[side].number.reset();
    }
    if (!ends[0].time || !ends[1].time) return;
    Time& opens = *ends[0].time;
    Time& closes = *ends[1].time;
    constexpr double noon = minutes_a_day / 2;
    if (!closes.date) std::tie(closes.date, closes.zone) = std::pair(opens.date, opens.zone);
    if (opens.half == 0 && closes.half == 'P' && opens.minutes + noon <= closes.minutes &&
        !ends[0].text.starts_with('0'))
      opens.minutes += noon;
    if (opens.half != 0 && closes.half == 0 && closes.minutes < opens.minutes && closes.minutes < noon)
      closes.minutes += noon;
    if (opens.half != 0 || closes.half != 0) opens.half = closes.half = 'P';
  }

  [[nodiscard]] std::string_view cell(const Record& record, std::size_t side) const {
    return columns_[side] < stops_.none() ? record.cells[columns_[side]] : std::string_view();
  }

  [[nodiscard]] std::array<End, 2> ends_of(const Record& record) const {
    const auto both = cell(record, 1).empty() ? split_window(cell(record, 0)) : std::nullopt;
    if (!both) return {end_of(cell(record, 0), 0, record.row), end_of(cell(record, 1), 1, record.row)};
    std::array ends{end_of(both->first, 0, record.row), end_of(both->second, 1, record.row)};
    complete(ends);
    return ends;
  }

  void gather(const Record& record) {
    const auto ends = ends_of(record);
    const bool whole = cell(record, 1).empty() && split_window(cell(record, 0));
    has_whole_ = has_whole_ || whole;
    for (const End& end : ends) {
      const Found found{end.number.value_or(end.time ? end.time->minutes : 0), end.text, record.row};
      if (!whole && (end.number || end.time) && !first_lone_) first_lone_ = found;
      has_night_ = has_night_ || end.number.value_or(4) < 4;
      if (end.number.value_or(0) > 0) numbers_.push_back(found);
      if (!end.time) continue;
      if (!first_written_) first_written_ = found;
      has_daytime_ = has_daytime_ || (end.time->of_day && found.value >= 6 * 60);
      has_halves_ = has_halves_ || end.time->half != 0;
      const bool small_hours = found.value >= 60 && found.value < 6 * 60 && !end.text.starts_with('0');
      if (end.time->half == 0 && !end.time->date && small_hours && !first_small_hours_)
        first_small_hours_ = found;
    }
  }

  [[noreturn]] void fail(const Found& cell, const std::string& cause) const {
    records_.table().fail(cell.row, "the time " + excerpt(cell.text) + " " + cause);
  }

  void refuse_half_window() const {
    if (std::max(columns_[0], columns_[1]) < stops_.none() || !first_lone_) return;
    const std::size_t only = std::min(columns_[0], columns_[1]);
    const bool opens = only == columns_[0];
    if (has_whole_) fail(*first_lone_, "is half a window; write both ends, or a dash for one that is open");
    const std::size_t other = stops_.other_clocks(only);
    if (stops_.is_given() || (other == stops_.none() && !stops_.meaning(only).paired)) return;
    fail(*first_lone_,
         "in column " + records_.columns().named({only}) +
             " is half a window: no column is known to be the " + (opens ? "latest" : "earliest") +
             " time; " +
             (other < stops_.none() ? "if " + records_.columns().named({other}) + " is, give " +
                                          stops_.flag({{other, opens ? "latest" : "earliest"}})
                                    : "name it with --columns, or if there is none give " + stops_.flag()));
  }

  [[nodiscard]] bool all_numbers(auto holds) const {
    return std::all_of(numbers_.begin(), numbers_.end(),
                       [&](const Found& found) { return holds(found.value); });
  }

  [[nodiscard]] bool is_unix() const { return unix_scale_ > 0; }

  void warn(const Found& cell, const std::string& taken, const std::string& unit) const {
    std::map<std::size_t, std::string> changed{{columns_[0], "earliest_" + unit},
                                               {columns_[1], "latest_" + unit}};
    records_.source().warn(records_.table().line(cell.row),
                           "the time " + excerpt(cell.text) + " was taken as " + taken +
                               "; write times as h:mm, or name their unit, as in " + stops_.flag(changed));
  }

  void find_unit(bool clocked) {
    const auto by_value = [](const Found& a, const Found& b) { return a.value < b.value; };
    const Found least = *std::min_element(numbers_.begin(), numbers_.end(), by_value);
    const Found most = *std::max_element(numbers_.begin(), numbers_.end(), by_value);
    const auto take = [&](const char* unit) { units_.fill(unit_named(unit)); };
    const auto multiples = [&](double step) {
      return all_numbers([&](double value) { return std::fmod(value, step) == 0; });
    };
    const bool counts_seconds = units_[0] == nullptr || units_[0]->size < 1;
    for (const double scale : {1.0, 1e3}) {
      if (counts_seconds && least.value >= first_unix * scale && least.value < last_unix * scale &&
          !multiples(1e8 * scale))
        unix_scale_ = scale;
    }
    if (units_[0] == unit_named("unix") && !is_unix()) unix_scale_ = least.value > 1e11 ? 1e3 : 1;
    if (is_unix()) return take("unix");
    if (most.value <= 24 && find_hours(clocked, most)) return;
    const bool hhmm =
        multiples(1) && all_numbers([](double value) { return value < 4800 && std::fmod(value, 100) < 60; });
    const auto padded = [](const Found& found) {
      return found.text.size() == 4 && found.text.front() == '0';
    };
    // "Opening hours" names no unit for 0800-1700.
    if (hhmm && (units_[0] == nullptr ? std::any_of(numbers_.begin(), numbers_.end(), padded)
                                      : units_[0]->size == 60 && least.value >= 100 && !stops_.is_given()))
      return take("hhmm");
    if (units_[0] != nullptr || !clocked) return;
    const bool quarters = multiples(15) && most.value <= minutes_a_day;
    if (hhmm && least.value >= 400 && most.value <= 2400) {
      if (!quarters) take("hhmm");
      if (!quarters || multiples(100)) warn(most, quarters ? "minutes" : "hhmm", "hhmm");
    } else if (least.value >= 2 * 3600 && most.value <= 48 * 3600 && least.value < most.value &&
               multiples(60)) {
      take("s");
      warn(most, "seconds from midnight", "s");
    } else if (first_written_ || most.value <= 24 || most.value > 2 * minutes_a_day) {
      warn(most, "minutes", most.value <= 24 ? "h" : most.value > 2 * minutes_a_day ? "s" : "min");
    }
  }

  // For numbers up to 24. They remain minutes if nothing but their size speaks for hours, and they begin near
  // 0.
  bool find_hours(bool clocked, const Found& most) {
    const auto past = [](double value) { return std::round(100 * value) - 100 * std::floor(value); };
    const auto is_clock = [&](const Found& found) { return is_dotted(found.text) && past(found.value) < 60; };
    const auto telling = std::find_if(numbers_.begin(), numbers_.end(), [&](const Found& found) {
      return std::fmod(past(found.value), 25) != 0;
    });
    dotted_ = units_[0] == unit_named("hhmm");
    if (dotted_ || (units_[0] != nullptr ? units_[0]->size != 60 || stops_.is_given() : !clocked))
      return dotted_;
    const bool two_digits = std::all_of(numbers_.begin(), numbers_.end(), is_clock);
    dotted_ = two_digits && telling != numbers_.end();
    if (dotted_) {
      units_.fill(unit_named("hhmm"));
      warn(*telling, "h.mm", "hhmm");
    } else if (units_[0] == nullptr &&
               (has_whole_ || has_daytime_ || two_digits || (!has_night_ && columns_[0] < stops_.none()))) {
      units_.fill(unit_named("h"));
      warn(most, "hours", "h");
    } else if (units_[0] != nullptr && telling != numbers_.end() &&
               all_numbers([&](double value) { return past(value) < 60; })) {
      warn(*telling, "decimal hours", "hhmm");
    }
    return units_[0] != nullptr;
  }

  void doubt_morning() const {
    if (!has_halves_ || !first_small_hours_) return;
    records_.source().warn(records_.table().line(first_small_hours_->row),
                           "the time " + excerpt(first_small_hours_->text) +
                               " was taken as AM; write AM or PM, as other cells do");
  }

  // Gives a bare number its unit, and Unix time its date.
  [[nodiscard]] std::optional<Time> time_of(const End& end, std::size_t side, std::size_t row) const {
    if (!end.number) return end.time;
    const Unit* const unit = units_[side];
    const double value = *end.number;
    if (unit == nullptr || value == 0) return Time{value};
    if (is_unix()) {
      constexpr double last_day = 3e6;  // Past the year 9999.
      const double day = std::min(last_day, std::floor(value / unix_scale_ / 60 / minutes_a_day));
      return Time{.minutes = (value / unix_scale_ - day * 60 * minutes_a_day) / 60,
                  .date = Date{static_cast<int>(day), static_cast<int>(day)}};
    }
    if (unit->name != "hhmm") return Time{unit->of(value)};
    const double digits = dotted_ ? std::round(100 * value) : value;
    if (std::fmod(digits, 100) >= 60) fail({value, end.text, row}, "is not hhmm");
    return Time{minutes_of_hhmm(digits)};
  }

  // Times count from the first day's midnight, in the zone of the first cell that has one.
  void settle_dates() {
    std::array<bool, 2> possible{true, true};
    std::optional<Date> first;
    std::optional<Found> in_doubt;
    std::optional<Found> undated;
    std::array<std::optional<int>, 2> least;
    bool several = false;
    if (!first_written_ && !is_unix()) return;
    records_.for_each([&](const Record& record) {
      const auto ends = ends_of(record);
      for (std::size_t side = 0; side < 2; ++side) {
        const auto time = time_of(ends[side], side, record.row);
        const Found found{0, ends[side].text, record.row};
        if (time && !time->date && time->minutes > 0 && !undated) undated = found;
        if (!time || !time->date) continue;
        if (!zone_) zone_ = time->zone;
        const Date& date = *time->date;
        several = several || date != first.value_or(date);
        first = first.value_or(date);
        if (date[0] != date[1] && !in_doubt) in_doubt = found;
        for (std::size_t order = 0; order < 2; ++order) {
          possible[order] = possible[order] && date[order];
          if (date[order]) least[order] = std::min(*date[order], least[order].value_or(*date[order]));
        }
      }
    });
    if (!first) return;
    if (in_doubt && several && possible[0] == possible[1])
      fail(*in_doubt, "could have its day or its month first; write dates as 2026-03-04");
    if (undated && several) fail(*undated, "has no date, and the other times are on several days");
    order_ = possible[0] ? 0 : 1;
    first_day_ = least[order_];
  }

  [[nodiscard]] double minutes(const End& end, std::size_t side, std::size_t row) const {
    const auto time = time_of(end, side, row);
    if (!time) return side == 0 ? 0 : forbidden;
    double result = time->minutes;
    if (time->date) {
      result +=
          minutes_a_day * (*(*time->date)[order_] - *first_day_ + (time->whole_day && side == 1 ? 1 : 0));
      if (time->zone) result += *zone_ - *time->zone;
    }
    if (result > max_magnitude) fail({result, end.text, row}, "is above 1e150");
    return std::max(0.0, result);
  }

  Records& records_;
  const StopColumns& stops_;
  std::array<std::size_t, 2> columns_;
  Decimal decimal_;
  std::array<const Unit*, 2> units_{};
  std::vector<Found> numbers_;          // The bare ones above 0.
  std::optional<Found> first_written_;  // With its own unit, or as a clock.
  std::optional<Found> first_lone_;     // In a cell that is no whole window.
  std::optional<Found> first_small_hours_;
  bool has_whole_ = false;
  bool has_daytime_ = false;
  bool has_night_ = false;   // A bare number that as an hour would be in the dead of night.
  bool dotted_ = false;      // The bare numbers are h.mm.
  bool has_halves_ = false;  // AM or PM.
  double unix_scale_ = 0;    // Counts in a second.
  std::size_t order_ = 0;    // Of a `Date`.
  std::optional<int> first_day_;
  std::optional<double> zone_;
};

}  // namespace meta::detail
