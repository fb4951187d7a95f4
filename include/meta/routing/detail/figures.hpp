// Loads, lengths, times and lists as messages give them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iomanip>
#include <locale>
#include <sstream>
#include <string>
#include <vector>

namespace meta::detail {

/// "a, b and c"; a list of more than `most` is cut short, with a count of the rest.
inline std::string enumeration(const std::vector<std::string>& items, std::size_t most = 12) {
  std::string text;
  for (std::size_t i = 0; i < std::min(items.size(), most); ++i)
    text.append(i == 0 ? "" : i + 1 == items.size() ? " and " : ", ").append(items[i]);
  return items.size() > most ? text + " and " + std::to_string(items.size() - most) + " more" : text;
}

/// A message names so many of the stops that share a fault.
inline constexpr std::size_t most_named_stops = 20;

inline std::string figure_text(double value) {
  constexpr int digits = 10;  // Enough to show any excess that the rules do not forgive.
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text << std::setprecision(digits) << value;
  return text.str();
}

/// Minutes are given as h:mm, to the nearest one.
inline std::string time_text(double time, bool minutes) {
  if (!minutes || !std::isfinite(time)) return figure_text(time);
  const double whole = std::round(time);
  const double past = std::fmod(whole, 60);
  return figure_text((whole - past) / 60) + (past < 10 ? ":0" : ":") + figure_text(past);
}

}  // namespace meta::detail
