// The reply of OSRM's table service (its docs/http.md) as travel costs. This header alone needs
// nlohmann/json, so `meta/io.hpp` leaves it out.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <nlohmann/json.hpp>
#include <string>
#include <utility>
#include <vector>

#include "meta/io/source.hpp"

namespace meta {
namespace detail {

class OsrmReader {
 public:
  OsrmReader(const nlohmann::json& reply, const std::string& name) : reply_(reply), name_(name) {}

  [[nodiscard]] Travel read(std::string table) const {
    check_kind();
    if (table.empty()) table = member(reply_, "durations").is_array() ? "durations" : "distances";
    if ((table != "durations" && table != "distances") || !member(reply_, table).is_array())
      fail("the reply has no table " + excerpt(table));
    Travel travel{Instance::from_matrix(matrix(table)), name_};
    travel.costs.set_unit(table == "durations" ? "s" : "m");
    travel.costs.set_description("OSRM's '" + table + "' in " +
                                 (table == "durations" ? "seconds" : "metres"));
    read_waypoints(travel);
    warn_of_estimates(travel.costs);
    return travel;
  }

 private:
  using Json = nlohmann::json;

  static const Json& member(const Json& object, const std::string& key) {
    static const Json none;
    const auto found = object.find(key);
    return found == object.end() ? none : *found;
  }

  static std::string text_of(const Json& value) {
    return value.is_string() ? value.get<std::string>()
                             : value.dump(-1, ' ', false, Json::error_handler_t::replace);
  }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(name_ + ": " + cause); }

  void check_kind() const {
    if (const Json& code = member(reply_, "code"); !code.is_null() && code != "Ok") {
      const Json& message = member(reply_, "message");
      fail("the reply's code is " + excerpt(text_of(code)) + " and not 'Ok', so it holds no table" +
           (message.is_null() ? "" : "; it says: " + text_of(message).substr(0, 200)));
    }
    if (member(reply_, "durations").is_array() || member(reply_, "distances").is_array()) return;
    for (const std::string other : {"routes", "trips", "matchings", "waypoints"}) {
      if (reply_.contains(other))
        fail("the reply has '" + other +
             "' in place of a table; ask OSRM's table service for the matrix of all stops");
    }
    fail("the reply has no table of durations or distances");
  }

  [[nodiscard]] DistanceMatrix matrix(const std::string& table) const {
    const Json& rows = member(reply_, table);
    for (const Json& row : rows) {
      if (!row.is_array() || row.size() != rows.size())
        fail("'" + table + "' has " + std::to_string(rows.size()) + " rows, but one of them has " +
             std::to_string(row.size()) + " entries; the table must be square, from all stops to all");
    }
    if (rows.empty()) fail("'" + table + "' is empty");
    require_matrix_size(rows.size());
    DistanceMatrix costs(rows.size(), rows.size());
    for (City from = 0; from < rows.size(); ++from) {
      for (City to = 0; to < rows.size(); ++to) {
        const Json& cell = rows[from][to];
        costs(from, to) = from == to         ? 0
                          : cell.is_null()   ? forbidden
                          : cell.is_number() ? cell.get<double>()
                                             : -1;
        if (!valid_length(costs(from, to)))
          fail("'" + table + "' has " + excerpt(text_of(cell)) + " from place " + std::to_string(from + 1) +
               " to " + std::to_string(to + 1) + ", which is neither a number from 0 on nor null");
      }
    }
    return costs;
  }

  void read_waypoints(Travel& travel) const {
    const Json& sources = member(reply_, "sources");
    const Json& targets = member(reply_, "destinations");
    const auto same = [](const Json& one, const Json& other) {
      return member(one, "location") == member(other, "location");
    };
    if (!sources.empty() && !targets.empty() &&
        !std::equal(sources.begin(), sources.end(), targets.begin(), targets.end(), same))
      fail(
          "the sources are not the destinations, in the same order; a tour needs the table of all places to "
          "all");
    const Json& waypoints = sources.empty() ? targets : sources;
    if (waypoints.empty()) return;
    if (waypoints.size() != travel.costs.size())
      fail("the table has " + std::to_string(travel.costs.size()) + " rows for " +
           std::to_string(waypoints.size()) + " sources");
    for (const Json& waypoint : waypoints) {
      const Json& place = member(waypoint, "location");
      if (place.is_array() && place.size() > 1 && place[0].is_number() && place[1].is_number() &&
          std::abs(place[0].get<double>()) <= 360 && std::abs(place[1].get<double>()) <= 90)
        travel.locations.push_back({place[0].get<double>(), place[1].get<double>()});
      if (member(waypoint, "distance").is_number())
        travel.off_road.push_back(member(waypoint, "distance").get<double>());
    }
    if (travel.locations.size() != waypoints.size()) travel.locations.clear();
    if (travel.off_road.size() != waypoints.size()) travel.off_road.clear();
  }

  void warn_of_estimates(Instance& costs) const {
    std::vector<std::string> legs;
    for (const Json& cell : member(reply_, "fallback_speed_cells")) {
      if (cell.is_array() && cell.size() == 2 && cell[0].is_number() && cell[1].is_number() &&
          cell[0] != cell[1])
        legs.push_back(exact_text(cell[0].get<double>() + 1) + " to " +
                       exact_text(cell[1].get<double>() + 1));
    }
    if (legs.empty()) return;
    costs.add_warning(
        name_ + ": where no road was found, fallback_speed_cells has straight-line estimates: from place " +
        enumeration(legs) + ", counted from 1");
  }

  const Json& reply_;
  const std::string& name_;
};

}  // namespace detail

/// The durations, or the distances if there are none or `table` says so. The costs keep OSRM's seconds or
/// metres until they are given to stops. `name` stands for the reply in errors.
inline Travel travel_from_osrm(const nlohmann::json& reply, const std::string& name = "the reply",
                               const std::string& table = "") {
  return detail::OsrmReader(reply, name).read(table);
}

}  // namespace meta
