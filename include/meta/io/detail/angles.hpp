// Places as people write them in a cell: degrees with minutes, seconds and a hemisphere, or both coordinates.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>

#include "meta/io/source.hpp"

namespace meta::detail {

struct Angle {
  double degrees = 0;   // Negative in the south and west.
  char side = 0;        // As `hemisphere_of` gives it.
  bool marked = false;  // By a degree sign.

  [[nodiscard]] bool is_latitude() const { return side == 'N' || side == 'S'; }
  [[nodiscard]] bool is_longitude() const { return side == 'E' || side == 'W' || side == 'O'; }
};

/// N, S, E, W or O, or else 0. An O is west in Spanish but east in German, so it gives no sign.
inline char hemisphere_of(std::string_view cell) {
  if (cell.size() > 5) return 0;
  const std::string word = upper_case(cell);
  for (const std::string_view side : {"NORTH", "SOUTH", "EAST", "WEST"}) {
    if (word == side || word == side.substr(0, 1)) return side.front();
  }
  return word == "O" ? 'O' : word == "L" ? 'E' : '\0';
}

/// Takes one of `marks` off the front of `text`, with the spaces round it.
inline bool take_mark(std::string_view& text, std::initializer_list<std::string_view> marks) {
  text = trimmed(text);
  const auto* const mark =
      std::find_if(marks.begin(), marks.end(), [&](auto one) { return text.starts_with(one); });
  if (mark != marks.end()) text = trimmed(text.substr(mark->size()));
  return mark != marks.end();
}

/// Reads 47°22′16″N, N 47 22.27, 47:22:16, -8.5° and the like, with either decimal mark.
inline std::optional<Angle> parse_angle(std::string_view text) {
  text = trimmed(text);
  if (text.empty() || text.size() > 60) return std::nullopt;
  Angle angle;
  const bool lettered = text.back() == 's' && text.find('m') != std::string_view::npos;  // As in 47d22m16s.
  angle.side = hemisphere_of(text.substr(0, 1));
  if (angle.side != 0) {
    text.remove_prefix(1);
  } else if (!lettered) {
    angle.side = hemisphere_of(text.substr(text.size() - 1));
    text.remove_suffix(angle.side != 0 ? 1 : 0);
  }
  const bool negative = take_mark(text, {"-", "−"});
  if (negative && (angle.side == 'N' || angle.side == 'E')) return std::nullopt;
  if (!negative) take_mark(text, {"+"});
  for (const double share : {1.0, 60.0, 3600.0}) {
    std::string digits(text.substr(0, text.find_first_not_of("0123456789.,")));
    text.remove_prefix(digits.size());
    std::replace(digits.begin(), digits.end(), ',', '.');
    const auto value = digits.ends_with('.') ? std::nullopt : parse_real(digits);
    if (!value || (share > 1 && *value > 60)) return std::nullopt;
    angle.degrees += *value / share;
    if (share == 1) angle.marked = take_mark(text, {"°", "º", "˚"});
    if (share == 1 && !angle.marked) take_mark(text, {"d", ":"});
    if (share == 60) take_mark(text, {"'", "′", "’", "´", "m", ":"});
    if (share == 3600) take_mark(text, {"\"", "″", "”", "''", "′′", "’’", "s"});
    if (text.empty() || digits.find('.') != std::string::npos) break;
  }
  if (!text.empty()) return std::nullopt;
  if (negative || angle.side == 'S' || angle.side == 'W') angle.degrees = -angle.degrees;
  return angle;
}

struct Position {
  std::array<Angle, 2> values;
  bool longitude_first = false;  // As the cell itself shows.
  bool latitude_first = false;
};

/// Reads "47.37, 8.54", "(120; 340)", "47°22′N 8°32′E", "POINT (8.54 47.37)" and the like.
inline std::optional<Position> parse_position(std::string_view text) {
  if (text.size() > 130) return std::nullopt;
  const bool well_known_text = take_mark(text, {"SRID=4326;POINT", "POINT", "Point"});
  const bool wrapped = (text.ends_with(')') || text.ends_with(']')) && take_mark(text, {"(", "["});
  if (wrapped) text.remove_suffix(1);
  for (const std::string_view gap : {";", ", ", ",", "/", " "}) {
    for (std::size_t at = text.find(gap); at != std::string_view::npos; at = text.find(gap, at + 1)) {
      const std::string_view left = text.substr(0, at);
      const std::string_view right = text.substr(at + gap.size());
      const auto one = parse_angle(left);
      const auto other = one ? parse_angle(right) : std::nullopt;
      if (!other || one->side == 'O' || other->side == 'O') continue;
      const auto telling = [&](const Angle& angle, std::string_view part) {
        return angle.marked || part.find_first_of(gap == " " ? ".," : ".") != std::string_view::npos;
      };
      if (wrapped || gap == ", " || gap == ";" || (telling(*one, left) && telling(*other, right)))
        return Position{{*one, *other}, well_known_text || one->is_longitude(), one->is_latitude()};
    }
  }
  return std::nullopt;
}

}  // namespace meta::detail
