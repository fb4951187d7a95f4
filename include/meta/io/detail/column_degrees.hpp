// The part of `ColumnGuesser` that finds latitudes and longitudes, whole, in parts, or both in one cell.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/io/detail/column_content.hpp"

namespace meta::detail {

class DegreeGuesser {
 protected:
  DegreeGuesser(const Table& table, std::span<const std::size_t> rows, Columns columns, bool headed)
      : table_(table),
        columns_(std::move(columns)),
        samples_(sample_columns(table, rows, columns_)),
        headed_(headed) {}

  using Indices = std::vector<std::size_t>;

  [[nodiscard]] Indices holding(Content content) const {
    Indices found;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const bool taken = columns_.at(i).trust <= Trust::usual &&
                         (columns_.at(i).role == Role::id || columns_.at(i).role == Role::service);
      if (samples_[i].content == content && !(taken && content == Content::number)) found.push_back(i);
    }
    return found;
  }

  void warn(const Indices& guessed, const std::string& as, const std::string& otherwise = "") {
    const bool several = guessed.size() > 1;
    guesses_.emplace_back(
        std::string(headed_ ? "the headings leave it open, so " : "there is no header, so ") +
            (several ? "columns " : "column ") + columns_.named(guessed) + (several ? " were" : " was") +
            " taken as " + as,
        otherwise);
  }

  // The flag that confirms a guess is known only once all columns have their roles.
  void give_warnings() const {
    for (const auto& [guess, otherwise] : guesses_)
      table_.source().warn(std::string(guess)
                               .append("; ")
                               .append(columns_.as_flag())
                               .append(" confirms it")
                               .append(otherwise));
  }

  bool assign(const Indices& two, Role one, Role other) {
    columns_.assign(two[0], one);
    columns_.assign(two[1], other);
    return true;
  }

  bool find_degrees() {
    const Indices latitudes = holding(Content::latitude);
    const Indices longitudes = holding(Content::longitude);
    if (latitudes.size() == 1 && longitudes.size() == 1)
      return assign({latitudes[0], longitudes[0]}, Role::latitude, Role::longitude);
    if (const Indices angles = holding(Content::angle); angles.size() == 2) {
      assign(angles, Role::latitude, Role::longitude);
      warn(angles, "latitude and longitude");
      return true;
    }
    return find_numbers_before_sides() || find_position();
  }

  // As in "41, 5, 59, N, 80, 39, 0, W".
  bool find_numbers_before_sides() {
    const Indices north = holding(Content::north_south);
    const Indices east = holding(Content::east_west);
    if (north.size() != 1 || east.size() != 1) return false;
    const std::size_t parts = std::max(north[0], east[0]) - std::min(north[0], east[0]) - 1;
    if (parts < 1 || parts > 3 || std::min(north[0], east[0]) < parts) return false;
    for (std::size_t part = 0; part < parts; ++part) {
      assign({north[0] - parts + part, east[0] - parts + part},
             part_of(Role::latitude, static_cast<Part>(part)),
             part_of(Role::longitude, static_cast<Part>(part)));
    }
    return true;
  }

  bool find_position() {
    Indices found = holding(Content::position);
    std::erase_if(found,
                  [&](std::size_t i) { return columns_.at(i).role == Role::earliest; });  // As in [8, 12].
    if (found.size() != 1) return false;
    std::array<double, 2> reach{};
    Position last;
    bool whole = true;
    for (const std::string_view cell : samples_[found[0]].cells) {
      last = parse_position(cell).value_or(last);
      for (std::size_t i = 0; i < 2; ++i) {
        reach[i] = std::max(reach[i], std::abs(last.values[i].degrees));
        whole =
            whole && !last.values[i].marked && last.values[i].degrees == std::floor(last.values[i].degrees);
      }
    }
    const bool plane = whole || std::min(reach[0], reach[1]) > 90 || std::max(reach[0], reach[1]) > 180;
    const bool longitude_first = last.longitude_first || reach[0] > 90;
    columns_.assign(found[0], plane ? Role::x_y : longitude_first ? Role::lon_lat : Role::lat_lon);
    if (plane)
      warn(found, "x and y");
    else if (!longitude_first && !last.latitude_first && reach[1] <= 90)
      warn(found, "latitude and then longitude", ", and lonlat turns it round");
    return true;
  }

  // Whole degrees that are each followed by a spare column of numbers below 60 have their minutes there.
  void find_minutes() {
    Indices found;
    for (std::size_t part = 1; part <= 2 && columns_.has(Role::latitude) && columns_.has(Role::longitude);
         ++part) {
      const Indices next{columns_[Role::latitude] + part, columns_[Role::longitude] + part};
      const auto fits = [&](std::size_t i) {
        if (i >= samples_.size() || columns_.at(i).trust <= Trust::usual ||
            samples_[i].content != Content::number)
          return false;
        const auto below_sixty = [](double value) { return value >= 0 && value < 60; };
        return samples_[i - 1].content == Content::number && samples_[i - 1].whole() &&
               std::all_of(samples_[i].numbers.begin(), samples_[i].numbers.end(), below_sixty);
      };
      const Role role = part_of(Role::latitude, static_cast<Part>(part));
      if (columns_.has(role) || !fits(next[0]) || !fits(next[1])) break;
      assign(next, role, part_of(Role::longitude, static_cast<Part>(part)));
      found.insert(found.end(), next.begin(), next.end());
    }
    if (!found.empty()) warn(found, found.size() > 2 ? "minutes and seconds" : "minutes");
  }

  // Minutes belong only to whole degrees, and to both angles. A hemisphere may have any heading, if it stands
  // beside its angle or the other hemisphere is there too.
  void find_parts() {
    const bool both = holding(Content::north_south).size() == 1 && holding(Content::east_west).size() == 1;
    const bool minutes = columns_.has(Role::latitude_minutes) && columns_.has(Role::longitude_minutes);
    for (const auto& [angle, sides] :
         {std::pair{Role::latitude, Content::north_south}, {Role::longitude, Content::east_west}}) {
      if (!columns_.has(angle)) continue;
      const ColumnSample& degrees = samples_[columns_[angle]];
      if (!minutes || degrees.content != Content::number || !degrees.whole()) {
        for (const Part part : {Part::minutes, Part::seconds}) columns_.drop(part_of(angle, part));
      }
      const Role side = part_of(angle, Part::side);
      if (columns_.has(side) && !samples_[columns_[side]].holds_words()) columns_.drop(side);
      const bool has_signs =
          std::any_of(degrees.numbers.begin(), degrees.numbers.end(), [](double value) { return value < 0; });
      for (const std::size_t i : holding(sides)) {
        const bool beside = i > 0 && columns_.at(i - 1).role >= angle && columns_.at(i - 1).role < side;
        const bool called = part_named(Words(columns_.at(i).heading)) == Part::side;
        if (!columns_.has(side) && !has_signs && columns_.at(i).role == Role::other &&
            (both || beside || called))
          columns_.assign(i, side);
      }
    }
  }

  const Table& table_;
  Columns columns_;
  std::vector<ColumnSample> samples_;
  bool headed_;
  std::vector<std::pair<std::string, std::string>> guesses_;
};

}  // namespace meta::detail
