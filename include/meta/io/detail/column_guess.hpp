// Gives roles, by what the cells hold, to the columns whose headings leave them open. A guess that could
// change the answer is warned of, with the flag that settles it; where two readings are as likely, it stops.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/io/detail/column_degrees.hpp"
#include "meta/io/detail/column_labels.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

class ColumnGuesser : DegreeGuesser {
 public:
  /// `rows` are the data rows. `columns` may have no headings.
  ColumnGuesser(const Table& table, std::span<const std::size_t> rows, Columns columns, bool headed,
                const ReadOptions& options)
      : DegreeGuesser(table, rows, std::move(columns), headed),
        rows_(rows),
        format_(options.format == FileFormat::travel ? FileFormat::matrix : options.format),
        travel_(options.travel.has_value()) {
    if (options.format == FileFormat::travel) find_costs();
  }

  /// Empty if only a matrix could have this many numbers in a row.
  std::optional<Columns> complete() {
    const bool wants_roads = format_ == FileFormat::roads || format_ == FileFormat::matrix;
    if (!wants_roads) doubt_ends();
    for (const Role role : {Role::from, Role::to}) {
      if (travel_) columns_.drop(role);
    }
    const bool recognised = columns_.usable() <= Trust::usual;
    if (!recognised) doubt_headings();
    const Trust located = std::min(columns_.planar(), columns_.geographic());
    if (!format_ && columns_.roads() < located) return columns_;
    if (travel_) {
      if (located == Trust::none && !find_degrees()) {
        LabelGuesser(columns_, samples_).find_name_and_id();
        return columns_;
      }
    } else if (format_ == FileFormat::coordinates || (!format_ && located < Trust::none)) {
      if (located == Trust::none && !find_degrees() && !find_plane()) return std::nullopt;
    } else if (columns_.roads() == Trust::none && (wants_roads || !find_degrees()) && !find_pairs()) {
      if (wants_roads || !find_plane()) return std::nullopt;
    }
    if (columns_.geographic() < Trust::none) {
      find_minutes();
      find_parts();
    }
    if (!format_ && !travel_ && columns_.planar() < columns_.geographic()) doubt_plane();
    if (!wants_roads && std::min(columns_.planar(), columns_.geographic()) < Trust::none)
      find_label(recognised);
    give_warnings();
    return columns_;
  }

 private:
  // Among travel costs a unit alone heads a cost, even beside degrees, and "10 min" is a time.
  void find_costs() {
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const std::string& heading = columns_.at(i).heading;
      if (!samples_[i].cells.empty() && parse_duration(samples_[i].cells.front()))
        samples_[i].content = Content::time;
      if (i > 1 && Words(heading).size() == 1 && unit_in(heading, true) != nullptr &&
          samples_[i].content != Content::text)
        columns_.assign(i, Role::weight, Trust::usual);
    }
  }

  // A list of orders can have a weight, a start and an end too. Its ends are times, or hours of the day that
  // rise in each named row, while the numbers of places begin near 0.
  void doubt_ends() {
    if (!columns_.has(Role::from) || !columns_.has(Role::to)) return;
    const ColumnSample& from = samples_[columns_[Role::from]];
    const ColumnSample& to = samples_[columns_[Role::to]];
    const auto in_day = [](double opens, double closes) {
      return opens < closes && ((opens >= 4 && closes <= 24) || (opens >= 240 && closes <= 2400));
    };
    const auto names = [](const ColumnSample& sample) {
      return sample.could_name() && sample.mostly_distinct();
    };
    const bool weighed = !columns_.has(Role::weight) ||
                         rule_meaning_of(columns_.at(columns_[Role::weight]).heading).role != Role::other;
    const bool hours =
        from.content == Content::number && weighed && std::any_of(samples_.begin(), samples_.end(), names) &&
        std::equal(from.numbers.begin(), from.numbers.end(), to.numbers.begin(), to.numbers.end(), in_day);
    if (!hours && from.content != Content::time && to.content != Content::time) return;
    assign({columns_[Role::from], columns_[Role::to]}, Role::earliest, Role::latest);
    columns_.drop(Role::from);
    columns_.drop(Role::to);
  }

  [[nodiscard]] bool is_for_rules(std::size_t i) const {
    return columns_.at(i).role >= Role::service && columns_.at(i).role != Role::other;
  }

  [[nodiscard]] bool is_window(std::size_t i) const {
    return columns_.at(i).role == Role::earliest || columns_.at(i).role == Role::latest ||
           samples_[i].content == Content::time;
  }

  // A telling word counts only if the cells bear it out.
  void doubt_headings() {
    for (std::size_t i = 0; i < samples_.size(); ++i) {
      const auto [role, trust] = static_cast<const Meaning&>(columns_.at(i));
      const Content content = samples_[i].content;
      const bool numeric = role == Role::x || role == Role::y || role == Role::weight ||
                           role == Role::latitude || role == Role::longitude;
      if (trust == Trust::likely && numeric && (content == Content::empty || samples_[i].could_name()))
        columns_.assign(i, Role::other);
      if (role == Role::name && Words(columns_.at(i).heading).has(" from source origin start ") &&
          !columns_.has(Role::from))
        ends_by_name(i);
    }
    // Coordinates that come twice belong to the two ends of a road.
    for (const Role axis : {Role::latitude, Role::x, Role::lat_lon}) {
      if (columns_.roads() < Trust::none && columns_.all(axis).size() > 1) columns_.drop(axis);
    }
  }

  void ends_by_name(std::size_t from) {
    for (const std::size_t to : columns_.all(Role::name)) {
      if (to == from || !Words(columns_.at(to).heading).has(" to target destination end ")) continue;
      columns_.assign(from, Role::from, Trust::likely);
      return columns_.assign(to, Role::to, Trust::likely);
    }
  }

  // The two ends of a list of pairs draw on one set of places, and places come again and again. Unless a
  // heading speaks of a weight, numbers must make every pair.
  [[nodiscard]] bool are_ends(std::size_t one, std::size_t other) const {
    std::array<std::set<std::string_view>, 2> places;
    for (const std::size_t row : rows_) {
      const Cells& cells = table_.cells(row, other + 1);
      if (cells.size() <= other || places[0].size() + places[1].size() > 2 * max_matrix_cities) return false;
      places[0].insert(cells[one]);
      places[1].insert(cells[other]);
    }
    const auto shared = static_cast<std::size_t>(std::count_if(
        places[0].begin(), places[0].end(), [&](auto place) { return places[1].contains(place); }));
    const std::size_t all = places[0].size() + places[1].size() - shared;
    const std::size_t fewest = std::min(places[0].size(), places[1].size());
    if (2 * shared < fewest || all < 3) return false;
    const bool numbered = samples_[one].content == Content::number;
    if (columns_.has(Role::weight)) return !numbered || fewest < rows_.size();
    return fewest < rows_.size() && 2 * rows_.size() >= all * (numbered ? all - 1 : 2);
  }

  // In a table that is known to be one of costs, they may be times such as 1:30.
  [[nodiscard]] Indices holding_costs() const {
    const Indices numbers = holding(Content::number);
    return numbers.empty() && format_ == FileFormat::matrix ? holding(Content::time) : numbers;
  }

  [[nodiscard]] Indices find_ends() const {
    const Indices numbers = holding(Content::number);
    if (columns_.has(Role::from) && columns_.has(Role::to) && columns_.trust(Role::from) <= Trust::usual)
      return {columns_[Role::from], columns_[Role::to]};
    if (samples_.size() == 3 && ((holding_costs() == Indices{2} && !is_for_rules(2) && !is_window(1)) ||
                                 format_ == FileFormat::roads))
      return {0, 1};
    for (std::size_t i = 0; i + 1 < samples_.size() && i < 4; ++i) {
      const bool words = samples_[i].holds_words() && samples_[i + 1].holds_words();
      const bool numbered = numbers.size() > 2 && samples_[i].content == Content::number &&
                            samples_[i + 1].content == Content::number && samples_[i].whole() &&
                            samples_[i + 1].whole();
      if ((words || numbered) && !is_window(i) && !is_window(i + 1) && are_ends(i, i + 1)) return {i, i + 1};
    }
    if (columns_.has(Role::from) && columns_.has(Role::to) && numbers.size() != 2)
      return {columns_[Role::from], columns_[Role::to]};
    return format_ == FileFormat::roads && samples_.size() > 2 ? Indices{0, 1} : Indices{};
  }

  bool find_pairs() {
    const Indices ends = find_ends();
    Indices weights = holding_costs();
    std::erase_if(weights, [&](std::size_t i) {
      const Role role = columns_.at(i).role;
      return ends.empty() || i <= std::max(ends[0], ends[1]) ||
             (format_ && headed_ && role >= Role::latitude && role <= Role::lon_lat);
    });
    if (weights.empty() || weights.size() > 4) return false;
    const bool evident = !headed_ && samples_.size() == 3 && (format_ || samples_[0].holds_words());
    for (const Role role : {Role::from, Role::to, Role::x, Role::latitude}) columns_.drop(role);
    assign(ends, Role::from, Role::to);
    if (!columns_.has(Role::weight)) columns_.assign(weights[0], Role::weight);
    if (!evident) warn({ends[0], ends[1], columns_[Role::weight]}, "from, to and weight");
    return true;
  }

  bool find_plane() {
    if (columns_.has(Role::from) && columns_.has(Role::to) &&
        holding(Content::number) == Indices{columns_[Role::from], columns_[Role::to]})
      table_.source().fail(
          "the columns " + columns_.named(holding(Content::number)) +
          " are the ends of roads, but none holds their lengths; if they are coordinates, give --columns");
    Indices numbers = holding(Content::number);
    std::erase_if(numbers, [&](std::size_t i) { return is_for_rules(i); });
    const auto measures = [&](std::size_t i) { return rule_meaning_of(columns_.at(i).heading).measure; };
    if (std::all_of(numbers.begin(), numbers.end(), measures)) numbers.clear();
    if (numbers.size() == 3 && samples_[numbers[0]].counts_up()) {
      columns_.assign(numbers[0], Role::id);
      numbers.erase(numbers.begin());
    }
    if (numbers.size() > 4 && !headed_) return false;
    const std::size_t model = model_row(table_, rows_);
    if (numbers.size() != 2) {
      const std::string count = numbers.empty() ? "none" : std::to_string(numbers.size());
      table_.fail(model, (headed_ ? "no heading is known to mean a coordinate or a road, and " + count +
                                        " of the columns hold numbers that could be one" +
                                        (numbers.empty() ? "" : " (" + columns_.named(numbers) + ")")
                                  : "no header names the columns, and " + count + " of them hold numbers") +
                             "; name them with --columns, such as id,x,y or from,to,weight" +
                             (headed_ && numbers.size() > 4
                                  ? ". A matrix must have as many distances in a row as it has rows"
                              : headed_ ? ". Stops without coordinates need --travel"
                                        : ""));
    }
    for (const Role role : {Role::x, Role::y, Role::z, Role::latitude, Role::longitude}) columns_.drop(role);
    LabelGuesser(columns_, samples_).find_name(headed_);
    assign(numbers, Role::latitude, Role::longitude);
    const std::string as_degrees = columns_.as_flag();
    assign(numbers, Role::x, Role::y);
    if (may_be_degrees(samples_[numbers[0]].numbers, samples_[numbers[1]].numbers, 10)) {
      table_.fail(model,
                  (headed_ ? "the headings " + columns_.named(numbers) + " do not say" : "no header says") +
                      " whether these are degrees or plane coordinates; give " + as_degrees + " or " +
                      columns_.as_flag());
    }
    if (headed_ && !is_listed(" 0 1 ", columns_.at(numbers[0]).heading)) warn(numbers, "x and y");
    return true;
  }

  // Maps call longitude x, too.
  void doubt_plane() const {
    if (columns_.planar() == Trust::guessed || !columns_.has(Role::x) || !columns_.has(Role::y)) return;
    const Indices axes{columns_[Role::x], columns_[Role::y]};
    if (!may_be_degrees(samples_[axes[0]].numbers, samples_[axes[1]].numbers, 1000)) return;
    Columns degrees = columns_;
    degrees.assign(axes[0], Role::longitude, Trust::settled);
    degrees.assign(axes[1], Role::latitude, Trust::settled);
    table_.source().warn("columns " + columns_.named(axes) +
                         " were taken as a plane but could be degrees; give " + degrees.as_flag() + " or " +
                         columns_.as_flag());
  }

  void find_label(bool recognised) {
    LabelGuesser labels(columns_, samples_);
    if (recognised) return labels.find_name_and_id();
    labels.find_name(headed_);
    if (!headed_ && table_.separator() == ' ') labels.join_name();
  }

  std::span<const std::size_t> rows_;
  std::optional<FileFormat> format_;
  bool travel_;  // The table is one of stops, and needs no coordinates.
};

}  // namespace meta::detail
