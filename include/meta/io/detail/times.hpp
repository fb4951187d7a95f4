// Times of day as people and spreadsheets write them.
#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <string_view>

#include "meta/io/detail/angles.hpp"

namespace meta::detail {

/// The minutes in 8:30, 08:30:15, 8h30, 8h, 8:30 PM or 8pm. Hours may pass 24, for the next day.
inline std::optional<double> parse_clock_time(std::string_view cell) {
  constexpr std::size_t longest = 20;
  if (cell.size() > longest) return std::nullopt;
  const std::string upper = upper_case(cell);
  std::string_view text = upper;
  const auto take_number = [&](std::size_t digits) {
    const std::size_t length = std::min(text.size(), text.find_first_not_of("0123456789"));
    const auto value = digits == 0 || length == digits ? parse_real(text.substr(0, length)) : std::nullopt;
    text.remove_prefix(length);
    return value;
  };
  const auto hours = take_number(0);
  if (!hours || text.empty()) return std::nullopt;
  double minutes = 0;
  for (const double share : {1.0, 60.0}) {
    if (!take_mark(text, {":"}) && !(share == 1 && take_mark(text, {"H"}) && !text.empty())) break;
    const double part = take_number(2).value_or(60);
    if (part >= 60) return std::nullopt;
    minutes += part / share;
  }
  take_mark(text, {"\u202f"});  // Spreadsheets put this narrow space before AM and PM.
  if (text.empty()) return 60 * *hours + minutes;
  const bool afternoon = take_mark(text, {"PM", "P.M."});
  if ((!afternoon && !take_mark(text, {"AM", "A.M."})) || !text.empty() || *hours > 12) return std::nullopt;
  return 60 * ((*hours == 12 ? 0 : *hours) + (afternoon ? 12 : 0)) + minutes;
}

}  // namespace meta::detail
