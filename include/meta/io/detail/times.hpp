// The one parser of times: of day, with a date, as a duration, and as the two ends of a window.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "meta/io/detail/angles.hpp"
#include "meta/io/detail/numbers.hpp"
#include "meta/io/detail/units.hpp"

namespace meta::detail {

inline constexpr double minutes_a_day = 1440;

/// Days from 1970, for 04/03/2026 read with the day first and with the month first. Each is empty if there is
/// no such day.
using Date = std::array<std::optional<int>, 2>;

struct Time {
  double minutes = 0;
  double unit = 0;  // In minutes, if the cell is one number with its unit.
  char half = 0;    // 'A' or 'P', if the cell says AM or PM.
  std::optional<Date> date{};
  std::optional<double> zone{};  // Minutes ahead of UTC.
  bool of_day = false;           // Written like a clock, and not like "30 min".
  bool whole_day = false;        // Only a date.
};

class TimeParser {
 public:
  explicit TimeParser(std::string_view cell) : lower_(folded(cell)), text_(lower_) {}
  TimeParser(const TimeParser&) = delete;
  TimeParser& operator=(const TimeParser&) = delete;

  std::optional<Time> parse() {
    take_date();
    time_.whole_day = time_.date && text_.empty();
    if (time_.whole_day) return time_;
    const bool strict = time_.date ? take_mark(text_, {"t"}) : take_mark(text_, {"pt"});
    take_mark(text_, {","});
    if (!take_amounts() || (time_.date && !time_.of_day)) return std::nullopt;
    // In "2026-03-04 8:00-12:00" the dash makes a window.
    if (time_.date && (strict || has_seconds_ || !text_.starts_with('-'))) take_zone();
    return text_.empty() ? std::optional(time_) : std::nullopt;
  }

 private:
  std::string_view take_all(std::string_view characters) {
    const std::string_view taken = text_.substr(0, text_.find_first_not_of(characters));
    text_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view take_digits() { return take_all("0123456789"); }

  std::string_view take_word() {
    take_mark(text_, {"\u202f"});  // Spreadsheets put this narrow space before AM and PM.
    return take_all("abcdefghijklmnopqrstuvwxyz.");
  }

  void take_date() {
    const std::string_view whole = text_;
    std::array<std::string_view, 3> parts{take_digits()};
    const std::string_view mark = text_.substr(0, 1);
    for (std::size_t i = 1; i < 3 && is_listed(" - / . ", mark) && text_.starts_with(mark); ++i) {
      text_.remove_prefix(1);
      parts[i] = take_digits();
    }
    const auto day = [&](std::size_t year, std::size_t month, std::size_t number) -> std::optional<int> {
      const auto value = [&](std::size_t i) {
        return static_cast<unsigned>(parse_real(parts[i]).value_or(0));
      };
      const bool short_year = year == 2 && parts[year].size() == 2 && mark != "-";
      if ((parts[year].size() != 4 && !short_year) || parts[month].size() > 2 || parts[number].size() > 2)
        return std::nullopt;
      const std::chrono::year_month_day date(
          std::chrono::year(static_cast<int>(value(year)) + (short_year ? 2000 : 0)),
          std::chrono::month(value(month)), std::chrono::day(value(number)));
      if (!date.ok()) return std::nullopt;
      return static_cast<int>(std::chrono::sys_days(date).time_since_epoch().count());
    };
    const Date date = day(0, 1, 2) ? Date{day(0, 1, 2), day(0, 1, 2)}
                                   : Date{day(2, 1, 0), mark == "." ? day(2, 1, 0) : day(2, 0, 1)};
    if (date[0] || date[1]) time_.date = date;
    text_ = time_.date ? trimmed(text_) : whole;
  }

  // Numbers with ever smaller units, the last of which may be a clock: "1 h 30 min", "8h30", "0 days
  // 0:30:00".
  bool take_amounts() {
    double last_unit = 0;
    while (!text_.empty() && is_digit(text_.front())) {
      const std::string_view digits = take_all("0123456789.,");
      const std::size_t mark = digits.find_first_of(".,");
      const auto value = parse_either_way(digits);
      if (!value || (digits.find(',') != std::string_view::npos && digits.size() - mark == 4)) return false;
      if (mark == std::string_view::npos && text_.starts_with(':')) return take_clock(*value);
      const std::string_view word = take_word();
      if (last_unit == 0 && (half_of(word) != 0 || is_listed(" uhr uur ", word))) {
        const bool dotted = digits.size() > 3 && mark == digits.size() - 3;  // As in "8.30 pm".
        const double past = dotted ? parse_real(digits.substr(mark + 1)).value_or(60) : 0;
        return (dotted || mark == std::string_view::npos) && end_clock(std::floor(*value), past, word);
      }
      if (last_unit == 60 && word.empty() && digits.size() == 2 && *value < 60) {
        time_ = {.minutes = time_.minutes + *value, .date = time_.date, .of_day = true};
        return true;
      }
      const Unit* const unit = time_unit_called(word.substr(0, word.find('.')));
      if (unit == nullptr || (last_unit > 0 && unit->size >= last_unit)) return false;
      if (last_unit == 0 && unit->size == 60 && digits.size() == 4 && mark == std::string_view::npos)
        return end_clock(std::floor(*value / 100), std::fmod(*value, 100), "");  // As in "0800 hrs".
      time_.unit = last_unit == 0 ? unit->size : 0;
      time_.minutes += unit->of(*value);
      last_unit = unit->size;
      text_ = trimmed(text_);
    }
    return last_unit > 0;
  }

  bool take_clock(double hours) {
    double past = 0;
    for (const double share : {1.0, 60.0}) {
      if (!take_mark(text_, {":"})) break;
      const std::string_view digits = take_all(share == 1 ? "0123456789" : "0123456789.");
      const double part =
          digits.substr(0, digits.find('.')).size() == 2 ? parse_real(digits).value_or(60) : 60;
      if (part >= 60) return false;
      past += part / share;
      has_seconds_ = share > 1;
    }
    const std::string_view rest = text_;
    const std::string_view word = take_word();
    if (half_of(word) == 0 && !is_listed(" h hrs uhr uur ", word)) text_ = rest;
    return end_clock(hours, past, word);
  }

  static char half_of(std::string_view word) {
    return is_listed(" am a.m. a.m a ", word) ? 'A' : is_listed(" pm p.m. p.m p ", word) ? 'P' : '\0';
  }

  bool end_clock(double hours, double past, std::string_view word) {
    time_.half = half_of(word);
    if (past >= 60 || (time_.half != 0 && hours > 12)) return false;
    if (time_.half != 0) hours = (hours == 12 ? 0 : hours) + (time_.half == 'P' ? 12 : 0);
    time_.minutes += 60 * hours + past;
    time_.unit = 0;
    text_ = trimmed(text_);
    return time_.of_day = true;
  }

  void take_zone() {
    if (take_mark(text_, {"z", "utc", "gmt"})) time_.zone = 0;
    const std::string_view rest = text_;
    if (!take_mark(text_, {"+", "-"})) return;
    std::string digits(take_digits());
    if (take_mark(text_, {":"})) digits += take_digits();
    if (digits.size() == 2) digits += "00";
    const double number = digits.size() == 4 ? parse_real(digits).value_or(0) : 9999;
    if (number > 1400) return void(text_ = rest);
    time_.zone = (rest.front() == '-' ? -1 : 1) * minutes_of_hhmm(number);
  }

  std::string lower_;
  std::string_view text_;
  Time time_;
  bool has_seconds_ = false;
};

/// Reads 8:30, 08:30:15, 8h30, 8:30 PM, 8pm, 2026-03-04T08:30+01:00, 4.3.2026 8:30, 1.5 h, 30 min, PT30M and
/// the like. Hours may pass 24, for the next day. A bare number is no time, since its unit is its column's.
inline std::optional<Time> parse_time(std::string_view cell) {
  constexpr std::size_t longest = 48;
  if (cell.size() < 2 || cell.size() > longest || !(is_digit(cell.front()) || cell.starts_with("PT")) ||
      parse_real(cell))
    return std::nullopt;
  return TimeParser(cell).parse();
}

/// The minutes in a cell that is a time without a date.
inline std::optional<double> parse_duration(std::string_view cell) {
  const auto time = parse_time(cell);
  return time && !time->date && time->half == 0 ? std::optional(time->minutes) : std::nullopt;
}

/// The two ends in "8:00-12:00", "8 to 12", "by 9:30" or JSON's ["8:00","12:00"]. Each is a time, a number or
/// empty.
inline std::optional<std::pair<std::string_view, std::string_view>> split_window(std::string_view cell) {
  constexpr std::size_t longest = 110;
  if (cell.size() > longest || parse_real(cell) || parse_time(cell)) return std::nullopt;
  if (const std::size_t gap = cell.find(' '); gap < cell.size() && parse_time(cell.substr(gap + 1))) {
    const std::string word = folded(cell.substr(0, gap));
    if (is_listed(" by before until till bis ", word))
      return std::pair(cell.substr(0, 0), cell.substr(gap + 1));
    if (is_listed(" from after ab ", word)) return std::pair(cell.substr(gap + 1), cell.substr(0, 0));
  }
  bool listed = false;
  for (; cell.size() > 1 && (cell.front() == '[' || cell.front() == '(') &&
         (cell.back() == ']' || cell.back() == ')');
       listed = true)
    cell = trimmed(cell.substr(1, cell.size() - 2));
  const auto bare = [](std::string_view end) {
    end = trimmed(end);
    if (end.size() > 1 && (end.front() == '"' || end.front() == '\'') && end.back() == end.front())
      end = end.substr(1, end.size() - 2);
    return end == "null" ? std::string_view() : end;
  };
  const auto is_end = [](std::string_view end) {
    return looks_numeric(end) || means_forbidden(end) || parse_time(end);
  };
  for (const std::string_view mark : {listed ? "," : "-", "–", "—", " to ", " bis ", " à ", "..", "~", "/"}) {
    for (std::size_t at = cell.find(mark); at != std::string_view::npos; at = cell.find(mark, at + 1)) {
      const std::string_view opens = bare(cell.substr(0, at));
      const std::string_view closes = bare(cell.substr(at + mark.size()));
      if ((opens.empty() ? listed || parse_time(closes) : is_end(opens)) &&
          (closes.empty() ? listed || !opens.empty() : is_end(closes)) &&
          (mark != "/" || (parse_time(opens) && parse_time(closes))))
        return std::pair(opens, closes);
    }
  }
  return std::nullopt;
}

/// Whether the cell is a time of day, a date, or a window with one of those.
inline bool is_time_of_day(std::string_view cell) {
  const auto clock = [](std::string_view text) {
    const auto time = parse_time(text);
    return time && (time->of_day || time->date);
  };
  if (clock(cell)) return true;
  const auto ends = split_window(cell);
  return ends && (clock(ends->first) || clock(ends->second));
}

/// Whether the cell says in a word that there is no limit.
inline bool means_any_time(std::string_view cell) {
  return cell == "-" || cell == "[]" ||
         (cell.size() < 9 && !is_digit(cell.front()) &&
          is_listed(" any anytime allday ", Words(cell).joined()));
}

/// Whether the cell is only a unit, half of a day, or a day of the week.
inline bool qualifies_time(std::string_view cell) {
  if (cell.size() > 12 || !is_letter(cell.front())) return false;
  const std::string word = folded(cell);
  return time_unit_called(word) != nullptr ||
         is_listed(
             " am pm mon tue wed thu fri sat sun monday tuesday wednesday thursday friday saturday sunday ",
             word);
}

}  // namespace meta::detail
