// The units of times and distances, and the words for them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <string_view>

#include "meta/io/detail/words.hpp"

namespace meta::detail {

struct Unit {
  enum class Kind { time, notation, length };

  std::string_view name;  // As --columns and `Instance::unit` have it.
  std::string_view title;
  Kind kind;
  double size;  // In minutes, or kilometres.
  std::string_view words;

  /// In minutes, or kilometres. Dividing by a whole number keeps whole minutes exact.
  [[nodiscard]] double of(double amount) const {
    return size < 1 ? amount / std::round(1 / size) : amount * size;
  }
};

inline constexpr std::array units{
    Unit{"ms", "milliseconds", Unit::Kind::time, 1 / 6e4, " ms millis milliseconds "},
    Unit{"s", "seconds", Unit::Kind::time, 1 / 60.0,
         " s sec secs seconds sek sekunden seg segundos secondes "},
    Unit{"min", "minutes", Unit::Kind::time, 1, " m min mins minute minutes minuten minutos minuti "},
    Unit{"h", "hours", Unit::Kind::time, 60, " h hr hrs hour hours std stunden horas heures "},
    Unit{"days", "days", Unit::Kind::time, 1440, " d day days tage "},
    Unit{"hhmm", "hhmm", Unit::Kind::notation, 1, " hhmm military "},
    Unit{"mmss", "mm:ss", Unit::Kind::notation, 1, " mmss "},
    Unit{"unix", "Unix time", Unit::Kind::notation, 1 / 60.0, " unix epoch "},
    Unit{"m", "metres", Unit::Kind::length, 1e-3, " m meters metres meter metros "},
    Unit{"km", "kilometres", Unit::Kind::length, 1, " km kms kilometers kilometres kilometer "},
    Unit{"mi", "miles", Unit::Kind::length, 1.609344, " mi miles "}};

/// Null if there is none of that name.
inline const Unit* unit_named(std::string_view name) {
  const auto* const end = units.data() + units.size();
  const auto* const found =
      std::find_if(units.data(), end, [&](const Unit& unit) { return unit.name == name; });
  return found == end ? nullptr : found;
}

/// 830 gives 510.
inline double minutes_of_hhmm(double digits) {
  return 60 * std::floor(digits / 100) + std::fmod(digits, 100);
}

/// The minutes in a cell that was read as h:mm, whose `unit` may say that it is mm:ss.
inline double minutes_under(const Unit* unit, std::string_view cell, double minutes) {
  return unit == unit_named("mmss") && std::count(cell.begin(), cell.end(), ':') == 1 ? minutes / 60
                                                                                      : minutes;
}

inline const Unit* time_unit_called(std::string_view word) {
  for (const Unit& unit : units) {
    if (unit.kind == Unit::Kind::time && is_listed(unit.words, word)) return &unit;
  }
  return nullptr;
}

}  // namespace meta::detail
