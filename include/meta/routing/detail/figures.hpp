// Loads, lengths and times as messages give them.
#pragma once

#include <cmath>
#include <iomanip>
#include <locale>
#include <sstream>
#include <string>

namespace meta::detail {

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
