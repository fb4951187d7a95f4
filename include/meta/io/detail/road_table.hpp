// Tables with a row for each pair of places: a road network, or with `FileFormat::matrix` or `travel` the
// distances as given.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "meta/io/detail/cost_cells.hpp"
#include "meta/io/detail/names.hpp"
#include "meta/io/detail/records.hpp"
#include "meta/routing/roads.hpp"

namespace meta::detail {

class RoadReader {
 public:
  explicit RoadReader(Records& records)
      : records_(records),
        columns_(records.columns()),
        costs_(records.table(), records.options()),
        travel_(records.options().format == FileFormat::travel) {
    if (columns_.roads() == Trust::none)
      records.source().fail(
          "the columns must include from, to and weight; name them with --columns, such as --columns "
          "from,to,skip,weight");
    ends_ = {records.use(columns_[Role::from]), records.use(columns_[Role::to])};
    weight_ = records.use(choose_weight());
    reverse_ = records.use(columns_[Role::reverse_weight]);
    if (reverse_ == columns_.size()) one_way_ = records.use(Role::one_way);
    records.expect_numbers({weight_, reverse_}, false);
    costs_.offer_unit(columns_.at(weight_).heading);
    costs_.offer_unit(columns_.at(weight_).title);
  }

  Instance read() {
    records_.for_each([&](const Record& record) { add_row(record); });
    if (labels_.empty()) records_.source().fail("the file has a header but no cities or roads");
    const bool stated = reverse_ < columns_.size() || one_way_ < columns_.size();
    const Traffic traffic = stated                     ? Traffic::one_way
                            : records_.options().roads ? *records_.options().roads
                                                       : traffic_of_list();
    if (traffic == Traffic::two_way) {
      for (const auto& [ends, road] : Roads(roads_)) roads_.emplace(std::pair(ends.second, ends.first), road);
    }
    const bool as_given = travel_ || records_.options().format == FileFormat::matrix;
    Instance instance = as_given ? direct_distances() : shortest_paths();
    set_names(instance, records_.source(), labels_, {});
    instance.set_unit(costs_.unit());
    if (const std::size_t unlisted = labels_.size() * (labels_.size() - 1) - roads_.size();
        travel_ && unlisted > 0)
      records_.source().warn(std::to_string(unlisted) +
                             " ordered pairs of places are not listed, and no route may use them");
    instance.set_description(std::string(traffic == Traffic::two_way ? "two-way" : "one-way") +
                             (as_given ? " pairs, used as given; " : " roads, closed by shortest paths; ") +
                             records_.table().describe(records_.decimal()));
    return instance;
  }

 private:
  using Roads = std::map<std::pair<City, City>, std::pair<double, std::size_t>>;  // Length and row.

  // Of several measures, a length comes before a time; for travel, the reverse.
  [[nodiscard]] std::size_t choose_weight() const {
    const auto rivals = columns_.all(Role::weight);
    const auto rank = [&](std::size_t column) {
      const Words words(columns_.at(column).heading);
      const Unit* const unit = unit_in(columns_.at(column).heading, true);
      const bool time = words.has(lexicon::time) || words.has(lexicon::duration) ||
                        (unit != nullptr && unit->kind == Unit::Kind::time);
      return std::tuple(travel_ && !time, columns_.at(column).trust, time);
    };
    const std::size_t chosen =
        *std::min_element(rivals.begin(), rivals.end(), [&](auto a, auto b) { return rank(a) < rank(b); });
    if (rivals.size() > 1) {
      Columns settled = columns_;
      settled.assign(chosen, Role::weight, Trust::settled);
      records_.source().warn("of the columns " + columns_.named(rivals) + ", " + columns_.named({chosen}) +
                             " was taken as the weight; " + settled.as_flag() + " confirms it");
    }
    return chosen;
  }

  void add_place(const Record& record, std::string_view name) {
    std::string plain = folded(name);
    std::erase(plain, ' ');
    if (plain.ends_with('.')) plain.pop_back();
    const auto [twin, fresh] = spellings_.emplace(plain, labels_.size());
    if (!fresh && !std::exchange(doubted_, true)) {
      records_.source().warn(records_.table().line(record.row),
                             excerpt(name) + " and " + excerpt(labels_[twin->second]) +
                                 " were taken as two places; if they are one, spell them alike");
    }
    labels_.emplace_back(name);
  }

  City place(const Record& record, std::size_t column) {
    if (record.cells[column].empty()) records_.table().fail(record.row, "a road lacks one of its ends");
    const std::string_view name = record.cells[column];
    // Programs write 7 as 7.0 once a column has held a gap.
    const auto number = name.find_first_of(".+") == std::string_view::npos ? std::nullopt : parse_real(name);
    const std::string key =
        number && *number == std::floor(*number) ? exact_text(*number) : std::string(name);
    const auto [entry, fresh] = numbers_.emplace(key, static_cast<City>(labels_.size()));
    if (fresh) add_place(record, name);
    if (labels_.size() > max_matrix_cities)
      records_.table().fail(record.row,
                            "there are more places than the limit of " + std::to_string(max_matrix_cities));
    return entry->second;
  }

  // Beside a reverse cost, a negative cost closes its direction, as in pgRouting.
  double length(const Record& record, std::size_t column) {
    const std::string_view cell = record.cells[column];
    if (roads_.empty()) costs_.offer_cell(cell);
    const auto value = costs_.value(record.row, cell, records_.decimal());
    if (costs_.is_no_road(record.row, cell, value) || means_forbidden(cell) ||
        (column == reverse_ && cell.empty()))
      return forbidden;
    if (value.value_or(0) < 0 && reverse_ < columns_.size()) return forbidden;
    if (value.value_or(0) < 0)
      records_.table().fail(record.row,
                            "weight " + excerpt(cell) +
                                " is negative; if it means no road, give --no-road=" + exact_text(*value));
    if (cell.empty())
      records_.table().fail(record.row,
                            "weight is missing; where there is no road, write inf or give --no-road ''");
    return records_.checked(record, column, value, "weight", 0, 1e140);
  }

  void add_row(const Record& record) {
    const City from = place(record, ends_.first);
    const City to = place(record, ends_.second);
    const auto add = [&](City one, City other, double weight) {
      if (one == other) return;
      const std::pair road{weight, record.row};
      auto& known = roads_.emplace(std::pair(one, other), road).first->second;
      if (known.first != weight) repeated_ = record.row;
      known = std::min(known, road);
    };
    const double weight = length(record, weight_);
    const std::string word = one_way_ < columns_.size() ? folded(record.cells[one_way_]) : "yes";
    const bool backward = word == "-1";  // As in OpenStreetMap.
    const bool both = word.empty() || is_listed(" no n false f 0 ", word);
    if (!backward && !both && !is_listed(" yes y true t 1 ", word))
      records_.table().fail(record.row, "oneway must be yes or no, not " + excerpt(record.cells[one_way_]));
    if (!backward) add(from, to, weight);
    if (backward || both) add(to, from, weight);
    if (reverse_ < columns_.size()) add(to, from, length(record, reverse_));
  }

  [[nodiscard]] Traffic traffic_of_list() const {
    const auto has_reverse = [&](const auto& road) {
      return roads_.contains({road.first.second, road.first.first});
    };
    if (std::none_of(roads_.begin(), roads_.end(), has_reverse)) return Traffic::two_way;
    const auto lone = std::find_if_not(roads_.begin(), roads_.end(), has_reverse);
    if (lone == roads_.end() || travel_) return Traffic::one_way;
    records_.table().fail(
        lone->second.second,
        "this road is listed in one direction and others in both; give --roads one-way or --roads two-way");
  }

  [[nodiscard]] Instance direct_distances() const {
    if (repeated_)
      records_.table().fail(*repeated_,
                            "this pair has another distance above; a matrix has one for each pair");
    const auto size = static_cast<Eigen::Index>(labels_.size());
    DistanceMatrix matrix = DistanceMatrix::Constant(size, size, forbidden);
    for (const auto& [ends, road] : roads_) matrix(ends.first, ends.second) = road.first;
    return Instance::from_matrix(std::move(matrix));
  }

  [[nodiscard]] Instance shortest_paths() const {
    std::vector<std::pair<City, City>> ends;
    std::vector<double> lengths;
    for (const auto& [pair, road] : roads_) {
      ends.push_back(pair);
      lengths.push_back(road.first);
    }
    Instance instance = instance_from_roads(WeightedGraph(boost::edges_are_unsorted_multi_pass, ends.begin(),
                                                          ends.end(), lengths.begin(), labels_.size()));
    const auto beaten = std::find_if(roads_.begin(), roads_.end(), [&](const auto& road) {
      return instance.distance(road.first.first, road.first.second) < road.second.first * (1 - 1e-12);
    });
    if (!records_.options().format && roads_.size() == labels_.size() * (labels_.size() - 1) &&
        beaten != roads_.end()) {
      records_.source().warn(records_.table().line(beaten->second.second),
                             "every pair is listed, and a detour that is shorter than this one is taken; "
                             "--format matrix uses the pairs as given, and --format roads allows detours");
    }
    return instance;
  }

  Records& records_;
  const Columns& columns_;
  CostCells costs_;
  bool travel_;
  std::pair<std::size_t, std::size_t> ends_;
  std::size_t weight_ = 0;
  std::size_t reverse_ = 0;
  std::size_t one_way_ = columns_.size();
  std::unordered_map<std::string, City> numbers_;
  std::unordered_map<std::string, std::size_t> spellings_;
  bool doubted_ = false;
  Cells labels_;
  Roads roads_;
  std::optional<std::size_t> repeated_;  // A row whose pair came before with another length.
};

}  // namespace meta::detail
