// Delimited text as rows of cells: finds the separator, and knows quotes, comments and column names.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/io/detail/numbers.hpp"

namespace meta::detail {

using Cells = std::vector<std::string>;

enum class Role { x, y, z, latitude, longitude, name, id, service, from, to, weight, one_way, other };

/// What a column's name means, whatever its case, punctuation or unit in brackets.
inline Role role_of(std::string_view heading) {
  static constexpr std::array<std::string_view, 12> names{
      " X XCOORD XCOORDINATE COORDX POSX XPOS POINTX EASTING XM XKM XMM ",
      " Y YCOORD YCOORDINATE COORDY POSY YPOS POINTY NORTHING YM YKM YMM ",
      " Z ZCOORD ZCOORDINATE COORDZ POSZ ZPOS POINTZ ",
      " LAT LATITUDE LATITUD LATITUDINE LATDEG LATITUDEDEG STOPLAT GPSLAT BREITE BREITENGRAD ",
      " LON LNG LONG LONGITUDE LONGITUD LONGITUDINE LONDEG LONGITUDEDEG STOPLON GPSLON LNGE LNGENGRAD ",
      " NAME LABEL CITY CITYNAME STOPNAME TOWN PLACE NOME NOMBRE NOM CIDADE CIUDAD VILLE STADT MUNICIPIO "
      "MUNICPIO ",
      " ID NODE NODEID NO NR NUMBER INDEX CODE CITYID STOPID ",
      " SERVICE SERVICETIME ",
      " FROM SOURCE ORIGIN ",
      " TO TARGET DESTINATION ",
      " WEIGHT DISTANCE LENGTH COST TIME KM ",
      " ONEWAY DIRECTED "};
  std::string word = " ";
  for (const char c : upper_case(heading.substr(0, std::min<std::size_t>(heading.find_first_of("(["), 40)))) {
    if (is_letter(c) || is_digit(c)) word += c;
  }
  word += ' ';
  if (word.ends_with("NAME ")) return Role::name;
  return static_cast<Role>(
      std::find_if(names.begin(), names.end(),
                   [&](auto list) { return list.find(word) != std::string_view::npos; }) -
      names.begin());
}

class Columns {
 public:
  Columns() = default;
  explicit Columns(const Cells& headings) : headings_(headings) {
    for (const auto& heading : headings) roles_.push_back(role_of(heading));
  }

  [[nodiscard]] std::size_t size() const { return roles_.size(); }
  [[nodiscard]] std::size_t count(Role role) const {
    return static_cast<std::size_t>(std::count(roles_.begin(), roles_.end(), role));
  }
  [[nodiscard]] bool has(Role role) const { return count(role) > 0; }
  [[nodiscard]] std::size_t operator[](Role role) const {
    return static_cast<std::size_t>(std::find(roles_.begin(), roles_.end(), role) - roles_.begin());
  }

  /// The headings that have this role, for messages.
  [[nodiscard]] std::string named(Role role) const {
    std::string names;
    for (std::size_t i = 0; i < size(); ++i) {
      if (roles_[i] == role) names.append(names.empty() ? "" : " and ").append(excerpt(headings_[i]));
    }
    return names;
  }

  /// Whether the heading says that the degrees are south or west, as "Latitude (S)" does.
  [[nodiscard]] bool counts_backward(Role role) const {
    const std::string heading = upper_case(headings_[(*this)[role]]);
    const std::size_t mark = heading.find_first_of("NSEW", heading.rfind("DEGREES") == std::string::npos
                                                               ? heading.find_first_of("([")
                                                               : heading.rfind("DEGREES") + 7);
    const std::string side =
        mark == std::string::npos ? "" : heading.substr(mark, heading.find_first_of(")]", mark) - mark);
    return role == Role::latitude ? side == "S" || side == "SOUTH" : side == "W" || side == "WEST";
  }

  [[nodiscard]] bool planar() const { return has(Role::x) && has(Role::y); }
  [[nodiscard]] bool geographic() const { return has(Role::latitude) && has(Role::longitude); }
  [[nodiscard]] bool roads() const { return has(Role::from) && has(Role::to) && has(Role::weight); }
  [[nodiscard]] bool usable() const { return planar() || geographic() || roads(); }

 private:
  Cells headings_;
  std::vector<Role> roles_;
};

class Table {
 public:
  explicit Table(const Source& source) : source_(source) {
    const std::string_view text = source.text();
    const bool declared = text.size() > 5 && upper_case(text.substr(0, 4)) == "SEP=" && text[5] == '\n';
    separator_ = declared ? text[4] : likeliest_separator();
    find_rows(std::numeric_limits<std::size_t>::max(), true);
    if (declared && !rows_.empty() && rows_.front().number == 1) rows_.erase(rows_.begin());
    if (rows_.empty()) source.fail("the file has no cities, only empty rows");
  }

  [[nodiscard]] const Source& source() const { return source_; }
  [[nodiscard]] char separator() const { return separator_; }
  [[nodiscard]] std::size_t size() const { return rows_.size(); }
  [[nodiscard]] std::size_t line(std::size_t row) const { return rows_[row].number; }
  [[noreturn]] void fail(std::size_t row, const std::string& cause) const { source_.fail(line(row), cause); }

  /// Whether the row begins with # or //, outside quotes. It is for the reader to skip it.
  [[nodiscard]] bool is_comment(std::size_t row) const { return begins_comment(rows_[row].text); }

  /// Whether nothing but its first character sets the row apart from data, as in "#1 Main Street".
  [[nodiscard]] bool is_doubtful_comment(std::size_t row) const {
    const std::string_view text = trimmed(rows_[row].text);
    return text.size() > 1 && text[0] == '#' && text[1] != ' ' && text[1] != '#';
  }

  /// The row's cells, trimmed and unquoted, without empty ones at the end. Valid until the next call.
  Cells& cells(std::size_t row) const {
    cells_.clear();
    split(rows_[row].text, [&](std::string_view cell, bool quoted) {
      std::string& text = cells_.emplace_back(trimmed(cell));
      if (!quoted) return;
      std::size_t kept = 0;
      for (std::size_t at = 0; at < text.size(); at += text[at] == '"' ? 2U : 1U) text[kept++] = text[at];
      text.resize(kept);
    });
    while (!cells_.empty() && cells_.back().empty()) cells_.pop_back();
    return cells_;
  }

  /// The row as column names; a comment mark before them is dropped.
  [[nodiscard]] Cells headings(std::size_t row) const {
    Cells names = cells(row);
    if (separator_ == ' ' && !names.empty() && (names.front() == "#" || names.front() == "//"))
      names.erase(names.begin());
    return names;
  }

  [[nodiscard]] std::string describe(Decimal decimal) const {
    const std::size_t which = std::string_view("\t;|, ").find(separator_);
    const std::array<std::string, 5> names{"tabs", "semicolons", "bars", "commas", "spaces"};
    return (which < names.size() ? names[which] : "its own separator") +
           (decimal == Decimal::comma ? ", decimal commas, " : ", ") + source_.encoding();
  }

 private:
  static bool begins_comment(std::string_view text) {
    return trimmed(text).starts_with('#') || trimmed(text).starts_with("//");
  }

  [[nodiscard]] bool separates(char c) const { return c == separator_ || (separator_ == ' ' && c == '\t'); }

  // Passes each cell of the row that begins `text` to `take`, and returns the row's length, or npos if a
  // quote is never closed. Only a quoted cell can hold a line end.
  template <class Take>
  std::size_t split(std::string_view text, Take take) const {
    const bool quotes = !begins_comment(text.substr(0, std::min<std::size_t>(16, text.find('\n'))));
    for (std::size_t at = 0;; ++at) {
      while (at < text.size() && (text[at] == ' ' || (text[at] == '\t' && separator_ != '\t'))) ++at;
      const std::size_t first = at;
      std::size_t closing = 0;
      if (quotes && at < text.size() && text[at] == '"') {
        for (closing = text.find('"', at + 1);
             closing != std::string_view::npos && text.substr(closing).starts_with("\"\"");)
          closing = text.find('"', closing + 2);
        if (closing == std::string_view::npos) return closing;
        at = closing + 1;
      }
      while (at < text.size() && text[at] != '\n' && !separates(text[at])) ++at;
      const bool quoted = closing != 0 && trimmed(text.substr(closing + 1, at - closing - 1)).empty();
      // A stray quote would swallow the rows up to the next one.
      if (closing != 0 && !quoted && text.substr(first, at - first).find('\n') != std::string_view::npos)
        return std::string_view::npos;
      take(quoted ? text.substr(first + 1, closing - first - 1) : text.substr(first, at - first), quoted);
      if (at == text.size() || text[at] == '\n') return at;
    }
  }

  void find_rows(std::size_t most, bool strict) {
    rows_.clear();
    std::size_t number = 1;
    for (std::string_view rest = source_.text(); !rest.empty() && rows_.size() < most;) {
      bool filled = false;
      const std::size_t length = split(
          rest, [&](std::string_view cell, bool /*quoted*/) { filled = filled || !trimmed(cell).empty(); });
      if (length == std::string_view::npos)
        return strict ? source_.fail(number, "a quote opens here and is never closed") : void();
      if (length > max_line_bytes) source_.fail(number, "the line is longer than the limit of 256 MB");
      const std::string_view row = rest.substr(0, length);
      if (filled && trimmed(row) != "EOF" && !row.starts_with("```")) rows_.push_back({row, number});
      number += 1 + static_cast<std::size_t>(std::count(row.begin(), row.end(), '\n'));
      rest.remove_prefix(std::min(rest.size(), length + 1));
    }
  }

  // A header with known names settles it; otherwise the separator that makes most cells numbers.
  char likeliest_separator() {
    std::pair best{-1.0, ','};
    for (const char candidate : {'\t', ';', '|', ',', ' '}) {
      separator_ = candidate;
      find_rows(40, false);
      double score = 0;
      for (std::size_t row = 0; row < size(); ++row) {
        const Cells& all = cells(row);
        const Cells first(all.begin(), all.begin() + std::min<std::ptrdiff_t>(all.end() - all.begin(), 200));
        const auto numbers = static_cast<double>(std::count_if(first.begin(), first.end(), [](auto& cell) {
          return looks_numeric(cell) || means_forbidden(cell);
        }));
        const auto filled = static_cast<double>(
            std::count_if(first.begin(), first.end(), [](auto& cell) { return !cell.empty(); }));
        if (candidate != ' ' && numbers == 0 && Columns(first).usable()) score += 100;
        if (first.size() > 1 && !is_comment(row))
          score += (numbers > 1 ? 1 : 0.1) * numbers / std::max(1.0, filled);
      }
      if (score > best.first) best = {score, candidate};
    }
    return best.second;
  }

  const Source& source_;
  char separator_ = ',';
  std::vector<Line> rows_;
  mutable Cells cells_;
};

}  // namespace meta::detail
