// Finds each stop among the places of a `Travel`, and gives the stops its costs.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <unordered_map>
#include <utility>
#include <vector>

#include "meta/io/detail/units.hpp"
#include "meta/io/source.hpp"

namespace meta::detail {

/// A column with a name for each stop.
struct StopKey {
  std::string title{};
  std::size_t column = 0;
  std::vector<std::string> names{};
};

/// First the labels, then any other column that could tell the stops apart.
using StopNames = std::vector<StopKey>;

class TravelMatch {
 public:
  /// `placed` has the stops' coordinates, if they have any.
  TravelMatch(const Source& source, const Travel& travel, std::size_t stops, StopNames names,
              std::optional<Instance> placed)
      : source_(source),
        travel_(travel),
        costs_(travel.costs),
        names_(std::move(names)),
        placed_(std::move(placed)),
        places_(stops) {
    require((travel.locations.empty() || travel.locations.size() == costs_.size()) &&
                (travel.off_road.empty() || travel.off_road.size() == costs_.size()),
            "travel needs one location, and one distance to the road, for each place or for none");
    std::iota(places_.begin(), places_.end(), City{0});
    if (!costs_.has_labels() || !match_names()) match_order();
    check_locations();
  }

  /// The column that matched, or null.
  [[nodiscard]] const StopKey* key() const { return by_name_ ? &names_[key_] : nullptr; }

  /// For the description.
  [[nodiscard]] std::string describe() const {
    const Unit* const unit = unit_named(costs_.unit());
    const std::string converted = converted_unit() == costs_.unit() || unit == nullptr
                                      ? ""
                                      : " (from " + std::string(unit->title) + ")";
    const Unit* const used = unit_named(converted_unit());
    return "; travel" + (used != nullptr ? " in " + std::string(used->title) : "") + converted + " from " +
           travel_.name + ", matched by " +
           (!by_name_   ? "order"
            : key_ == 0 ? "name"
                        : excerpt(names_[key_].title)) +
           (spare_ > 0 ? ", without " + std::to_string(spare_) + " of its places" : "");
  }

  /// The stops with the costs between them. Stops without names or coordinates take the places'.
  [[nodiscard]] Instance joined() const {
    require_matrix_size(places_.size());
    const Unit* const unit = converted_unit() == costs_.unit() ? nullptr : unit_named(costs_.unit());
    DistanceMatrix matrix(places_.size(), places_.size());
    for (City from = 0; from < places_.size(); ++from) {
      for (City to = 0; to < places_.size(); ++to) {
        const double cost = costs_.distance(places_[from], places_[to]);
        matrix(from, to) = unit != nullptr ? unit->of(cost) : cost;
      }
    }
    std::vector<Point> points;
    std::vector<std::string> labels;
    for (const City place : places_) {
      if (!travel_.locations.empty()) points.push_back(travel_.locations[place]);
      labels.push_back(costs_.label(place));
    }
    std::optional<Instance> instance = placed_;
    if (!instance && !points.empty())
      instance = Instance::from_points(std::move(points), Distance::great_circle);
    if (instance) {
      instance->set_distances(std::move(matrix));
    } else {
      instance = Instance::from_matrix(std::move(matrix));
    }
    if (names_.empty() && costs_.has_labels()) instance->set_labels(std::move(labels));
    instance->set_unit(converted_unit());
    for (const std::string& warning : costs_.warnings()) instance->add_warning(warning);
    return *instance;
  }

 private:
  using Index = std::unordered_map<std::string, Route>;

  [[nodiscard]] std::string converted_unit() const {
    const Unit* const unit = unit_named(costs_.unit());
    return unit != nullptr && unit->kind == Unit::Kind::time ? "min"
           : costs_.unit() == "m"                            ? "km"
                                                             : std::string(costs_.unit());
  }

  [[nodiscard]] std::string stop_name(std::size_t stop) const {
    return names_.empty() ? "stop " + std::to_string(stop + 1) : excerpt(names_.front().names[stop]);
  }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(travel_.name + ": " + cause); }

  // Whatever the case, the accents, or the way in which a number is written.
  static std::string loosely(const std::string& name) {
    const auto number = parse_real(name);
    std::string key = number ? exact_text(*number) : folded(name);
    std::erase(key, ' ');
    return key;
  }

  // Each stop's candidates among the places, under the column that finds the most stops; of equals, one
  // that is headed as an id.
  [[nodiscard]] Routes candidates() {
    std::array<Index, 3> indices;
    for (City place = 0; place < costs_.size(); ++place) {
      indices[0][costs_.label(place)].push_back(place);
      indices[1][costs_.id(place)].push_back(place);
      indices[2][loosely(costs_.label(place))].push_back(place);
    }
    Routes best(places_.size());
    const auto worth = [](const Routes& found) {
      std::ptrdiff_t sum = 0;
      for (const Route& places : found) sum += places.empty() ? 0 : places.size() > 1 ? 1 : 2;
      return sum;
    };
    const auto is_id = [&](std::size_t key) { return Words(names_[key].title).has(" id "); };
    std::optional<std::size_t> rival;
    for (std::size_t key = 0; key < names_.size(); ++key) {
      const auto& names = names_[key].names;
      Routes found(places_.size());
      for (std::size_t stop = 0; stop < found.size(); ++stop) {
        for (std::size_t i = 0; i < indices.size() && found[stop].empty(); ++i) {
          const auto entry = indices[i].find(i == 2 ? loosely(names[stop]) : names[stop]);
          if (entry != indices[i].end()) found[stop] = {entry->second.front(), entry->second.back()};
          found[stop].erase(std::unique(found[stop].begin(), found[stop].end()), found[stop].end());
        }
      }
      const bool tied = key > 0 && worth(found) == worth(best) && found != best;
      const bool wins = worth(found) > worth(best) || (tied && is_id(key) && !is_id(key_));
      if (wins || tied) rival = tied ? std::optional(wins ? key_ : key) : std::nullopt;
      if (wins) std::tie(best, key_) = std::pair(std::move(found), key);
    }
    if (rival)
      source_.warn("the places of " + travel_.name + " were matched by " + excerpt(names_[key_].title) +
                   ", but " + excerpt(names_[*rival].title) + " fits too; --columns skips the wrong one");
    return best;
  }

  // Places that are labelled 0, 1, 2 or 1, 2, 3, in any order, stand for the stops' rows.
  bool match_numbers() {
    for (const double first : {0, 1}) {
      Route places(costs_.size(), no_city);
      for (City place = 0; place < costs_.size(); ++place) {
        const double row = parse_real(costs_.id(place)).value_or(-1) - first;
        if (row >= 0 && row < static_cast<double>(places.size()) && row == std::floor(row))
          places[static_cast<std::size_t>(row)] = place;
      }
      if (std::find(places.begin(), places.end(), no_city) != places.end()) continue;
      match_order();
      places_ = places;
      return true;
    }
    return false;
  }

  bool match_names() {
    const Routes found = candidates();
    std::vector<std::string> lacking;
    for (std::size_t stop = 0; stop < found.size(); ++stop) {
      if (!found[stop].empty()) continue;
      lacking.push_back(stop_name(stop));
      if (key_ > 0) lacking.back() += " (" + excerpt(names_[key_].names[stop]) + ")";
    }
    if (lacking.size() == found.size() && match_numbers()) return true;
    if (names_.empty()) {
      source_.warn("the stops have no names, so they were matched by order to those of " + travel_.name);
      return false;
    }
    if (!lacking.empty()) {
      NearestName nearest(lacking.front());
      for (City place = 0; place < costs_.size(); ++place) nearest.offer(costs_.label(place));
      fail("it lacks the stop" + std::string(lacking.size() > 1 ? "s " : " ") +
           enumeration(lacking, most_named_stops) +
           (lacking.size() == 1 ? nearest.suggestion() : "; its first place is " + excerpt(costs_.label(0))));
    }
    by_name_ = true;
    const auto is_same_list = [&](const std::vector<std::string>& names) {
      City place = 0;
      return names.size() == costs_.size() &&
             std::all_of(names.begin(), names.end(),
                         [&](const std::string& name) { return name == costs_.label(place++); });
    };
    if (!is_same_list(names_[key_].names)) take_places(found);
    return true;
  }

  // Stops of one name, such as two orders of a customer, may share a place if nothing says that they are
  // apart.
  void take_places(const Routes& found) {
    std::vector<City> first_stop(costs_.size(), no_city);
    for (City stop = 0; stop < found.size(); ++stop) {
      if (found[stop].size() > 1)
        fail("several of its places are called " + stop_name(stop) + "; give each a name or id of its own");
      City& first = first_stop[places_[stop] = found[stop].front()];
      if (first != no_city && placed_ && placed_->location(first) != placed_->location(stop))
        fail("its place " + excerpt(costs_.label(places_[stop])) +
             " stands for two stops that are apart; give each a name or id of its own");
      if (first == no_city) first = stop;
    }
    spare_ = static_cast<std::size_t>(std::count(first_stop.begin(), first_stop.end(), no_city));
    if (!placed_ && costs_.size() - spare_ < found.size())
      source_.warn("stops of the same name were taken to be at one place of " + travel_.name);
  }

  void match_order() const {
    if (places_.size() == costs_.size()) return;
    std::vector<std::string> lacking;
    for (std::size_t stop = costs_.size(); stop < places_.size(); ++stop) lacking.push_back(stop_name(stop));
    fail("it has " + std::to_string(costs_.size()) + " places for " + std::to_string(places_.size()) +
         " stops, and no names to match them by" +
         (lacking.empty() ? "" : "; by order it lacks " + enumeration(lacking, most_named_stops)) +
         missed_by_location());
  }

  // Maps call longitude x, too.
  [[nodiscard]] bool can_locate() const {
    if (travel_.locations.empty() || !placed_) return false;
    const Point offset{placed_->location(0).x - travel_.locations[0].x,
                       placed_->location(0).y - travel_.locations[0].y};
    return placed_->geographic() || (std::abs(offset.x) < 1 && std::abs(offset.y) < 1);
  }

  [[nodiscard]] double metres(std::size_t stop, std::size_t place) const {
    return 1000 * distance_between(placed_->location(static_cast<City>(stop)), travel_.locations[place],
                                   Distance::great_circle);
  }

  // A stop that was added in the middle of the table is the one that no location is nearest to.
  [[nodiscard]] std::string missed_by_location() const {
    if (!can_locate() || places_.size() < costs_.size() || places_.size() > max_matrix_cities) return {};
    std::vector<char> met(places_.size());
    for (std::size_t place = 0; place < costs_.size(); ++place) {
      std::pair nearest{forbidden, std::size_t{0}};
      for (std::size_t stop = 0; stop < places_.size(); ++stop) {
        if (met[stop] == 0) nearest = std::min(nearest, {metres(stop, place), stop});
      }
      met[nearest.second] = 1;
    }
    std::vector<std::string> missed;
    for (std::size_t stop = 0; stop < met.size(); ++stop) {
      if (met[stop] == 0) missed.push_back(stop_name(stop));
    }
    return ", and by location " + enumeration(missed, most_named_stops);
  }

  // A stop's own location is the nearest point of any road, so no other is nearer.
  void check_locations() const {
    constexpr double rounding = 25;  // Metres that the decimals of a request may explain.
    constexpr double far_from_road = 250;
    const double beyond_doubt = travel_.off_road.empty() ? 20'000 : 1000;
    std::vector<std::string> remote;
    for (std::size_t stop = 0; stop < places_.size(); ++stop) {
      const double stated = travel_.off_road.empty() ? 0 : travel_.off_road[places_[stop]];
      const double gap = can_locate() ? metres(stop, places_[stop]) : 0;
      if (std::max(stated, gap) > far_from_road)
        remote.push_back(stop_name(stop) + " (" + rounded_text(std::max(stated, gap), 0) + " m)");
      if (gap <= 1.01 * stated + rounding) continue;
      std::pair nearest{gap - rounding, costs_.size()};
      for (std::size_t place = 0; place < costs_.size(); ++place)
        nearest = std::min(nearest, {metres(stop, place), place});
      if (nearest.second == costs_.size() && gap < stated + beyond_doubt) continue;
      fail("the location of its place " + std::to_string(places_[stop] + 1) + " is " +
           rounded_text(gap / 1000) + " km from " + stop_name(stop) +
           (nearest.first < std::min(gap - rounding, beyond_doubt)
                ? ", which is nearest to place " + std::to_string(nearest.second + 1) +
                      "; the stops must be in the order of the request"
                : "; ask again for these stops in their order, each with its longitude first"));
    }
    if (!remote.empty())
      source_.warn(enumeration(remote, most_named_stops) + (remote.size() > 1 ? " are" : " is") +
                   " far from any road, and the costs leave out the way from there");
  }

  const Source& source_;
  const Travel& travel_;
  const Instance& costs_;
  StopNames names_;
  std::optional<Instance> placed_;
  Route places_;  // Of each stop.
  std::size_t spare_ = 0;
  std::size_t key_ = 0;
  bool by_name_ = false;
};

}  // namespace meta::detail
