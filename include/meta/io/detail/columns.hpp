// Which column of a table has which role. Headings give the first roles, and `ColumnGuesser` the rest.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/io/detail/headings.hpp"

namespace meta::detail {

struct Column : Meaning {
  std::string heading;  // The words that gave the role: the header's, or those of --columns. May be empty.
  std::string title{};  // The header's, for messages.
};

class Columns {
 public:
  Columns() = default;

  template <class Text>
  explicit Columns(const std::vector<Text>& headings) {
    for (const Text& heading : headings)
      columns_.push_back({meaning_of(heading), std::string(heading), std::string(heading)});
    for (std::size_t i = 1; i < size(); ++i) continue_angle(columns_[i - 1].role, columns_[i]);
    for (const Role angle : {Role::latitude, Role::longitude}) {
      const std::size_t minutes = (*this)[part_of(angle, Part::minutes)];
      if (!has(angle) && minutes < size()) columns_[minutes].role = angle;  // As in "min_lat".
    }
    if (trust(Role::z) > std::max(trust(Role::x), Trust::usual)) drop(Role::z);
  }

  [[nodiscard]] std::size_t size() const { return columns_.size(); }
  [[nodiscard]] const Column& at(std::size_t index) const { return columns_[index]; }
  void widen(std::size_t width) { columns_.resize(std::max(width, size())); }
  void erase(std::size_t index) { columns_.erase(columns_.begin() + static_cast<std::ptrdiff_t>(index)); }

  void assign(std::size_t index, Role role, Trust trust = Trust::guessed) {
    columns_[index].role = role;
    columns_[index].trust = role == Role::other ? Trust::none : trust;
  }

  void drop(Role role) {
    while (has(role)) assign((*this)[role], Role::other);
  }

  /// The first of the most trusted columns with this role, or `size()`.
  [[nodiscard]] std::size_t operator[](Role role) const {
    std::size_t best = size();
    for (std::size_t i = 0; i < size(); ++i) {
      if (columns_[i].role == role && (best == size() || columns_[i].trust < columns_[best].trust)) best = i;
    }
    return best;
  }

  [[nodiscard]] bool has(Role role) const { return (*this)[role] < size(); }
  [[nodiscard]] Trust trust(Role role) const { return has(role) ? at((*this)[role]).trust : Trust::none; }

  /// All columns with this role that have at least this trust.
  [[nodiscard]] std::vector<std::size_t> all(Role role, Trust least = Trust::none) const {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < size(); ++i) {
      if (columns_[i].role == role && columns_[i].trust <= least) found.push_back(i);
    }
    return found;
  }

  /// How far the columns can be trusted to hold each kind of instance.
  [[nodiscard]] Trust planar() const {
    return std::min(std::max(trust(Role::x), trust(Role::y)), in_one_cell(Role::x_y));
  }
  [[nodiscard]] Trust geographic() const {
    return std::min({std::max(trust(Role::latitude), trust(Role::longitude)), in_one_cell(Role::lat_lon),
                     in_one_cell(Role::lon_lat)});
  }
  [[nodiscard]] Trust roads() const {
    return std::max({trust(Role::from), trust(Role::to), trust(Role::weight)});
  }
  [[nodiscard]] Trust usable() const { return std::min({planar(), geographic(), roads()}); }
  /// Whether the headings are those of stops, even with no coordinates among them.
  [[nodiscard]] bool names_stops() const {
    const auto telling = [](const Column& column) {
      return column.role >= Role::name && column.role != Role::other;
    };
    return std::any_of(columns_.begin(), columns_.end(), telling);
  }
  [[nodiscard]] bool are_roads() const {
    const Trust located = std::min(planar(), geographic());
    return located == Trust::none ? has(Role::from) || has(Role::to) : roads() < located;
  }

  /// Gives columns whose roles came from --columns the file's own headings.
  void entitle(const std::vector<std::string_view>& headings) {
    for (std::size_t i = 0; i < size(); ++i) columns_[i].title = i < headings.size() ? headings[i] : "";
  }

  /// For messages: "'a' and 'b'", with numbers for columns that have no heading.
  [[nodiscard]] std::string named(const std::vector<std::size_t>& indices) const {
    std::vector<std::string> names;
    names.reserve(indices.size());
    for (const std::size_t i : indices)
      names.push_back(at(i).title.empty() ? std::to_string(i + 1) : excerpt(at(i).title));
    return enumeration(names);
  }

  /// The flag that gives these roles.
  [[nodiscard]] std::string as_flag() const {
    std::string flag;
    for (std::size_t i = 0; i < size(); ++i)
      flag.append(i == 0 ? "--columns " : ",")
          .append((*this)[at(i).role] == i ? name_of(at(i).role) : "skip");
    return flag;
  }

  /// Whether the heading says that the degrees are south or west, as "Latitude (S)" does.
  [[nodiscard]] bool counts_backward(Role angle) const {
    const Words words(has(angle) ? at((*this)[angle]).heading : "");
    if (words.has(" n north e east m ")) return false;
    return words.has(angle == Role::latitude ? " s south sul sur sud " : " w west oeste ouest ");
  }

 private:
  // Separate columns come before one that holds both coordinates.
  [[nodiscard]] Trust in_one_cell(Role role) const { return std::max(trust(role), Trust::likely); }

  // A heading such as "min" or "LatS" takes its meaning from the column before it.
  static void continue_angle(Role before, Column& column) {
    const Words words(column.heading);
    for (const Role angle : {Role::latitude, Role::longitude}) {
      const bool free = column.role == angle || (words.size() == 1 && column.trust > Trust::usual);
      const bool minutes = before == angle && part_named(words) == Part::minutes;
      const bool seconds = before == part_of(angle, Part::minutes) &&
                           (part_named(words) == Part::seconds || words.has(" s lats lons "));
      if (free && (minutes || seconds))
        static_cast<Meaning&>(column) = {part_of(angle, minutes ? Part::minutes : Part::seconds),
                                         Trust::likely};
    }
  }

  std::vector<Column> columns_;
};

}  // namespace meta::detail
