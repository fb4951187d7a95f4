// What VRPLIB's files add to TSPLIB's: a capacity, demands, time windows and a limit on a route.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/io/detail/tsplib_file.hpp"

namespace meta::detail {

/// What a file holds.
struct ProblemType {
  std::string_view name;
  bool fleet = false;  // As many vehicles as needed, for the least total.
  bool loads = false;
  bool windows = false;
  bool open = false;
  bool ordered = false;
};

/// A known TYPE says what the file must have, and its sections may add to that. Any other file is judged by
/// its sections alone.
inline ProblemType problem_type(const Source& source, TsplibFile& file) {
  static constexpr std::array<ProblemType, 11> types{
      {{"TSP"},
       {"ATSP"},
       {.name = "SOP", .ordered = true},
       {.name = "TSPTW", .windows = true},
       {.name = "CVRP", .fleet = true, .loads = true},
       {.name = "ACVRP", .fleet = true, .loads = true},
       {.name = "DCVRP", .fleet = true, .loads = true},
       {.name = "ADCVRP", .fleet = true, .loads = true},
       {.name = "OVRP", .fleet = true, .loads = true, .open = true},
       {.name = "VRPTW", .fleet = true, .windows = true},
       {.name = "CVRPTW", .fleet = true, .loads = true, .windows = true}}};
  const auto named = [](std::string_view name) {
    return std::find_if(types.data(), types.data() + types.size(),
                        [&](const ProblemType& type) { return type.name == name; });
  };
  const std::string stated = file.word("TYPE");
  const bool known = named(stated) != types.data() + types.size();
  if (known && stated != "TSP" && stated != "ATSP") return *named(stated);
  if (stated == "TOUR" || stated == "HCP") file.refuse("TYPE", "cannot be solved, as it has no distances");
  const bool loads = file.has_section("DEMAND_SECTION");
  const bool windows = file.has_section("TIME_WINDOW_SECTION");
  const bool fleet = file.count("VEHICLES", max_cities).value_or(1) > 1;
  const ProblemType type = *named(loads     ? (windows ? "CVRPTW" : "CVRP")
                                  : windows ? (fleet ? "VRPTW" : "TSPTW")
                                  : known   ? stated
                                            : "TSP");
  if (!stated.empty() && stated != type.name) {
    source.warn(file.field("TYPE")->number, "TYPE " + excerpt(stated) + (known ? "" : " is not known, and") +
                                                " was read as " + std::string(type.name) +
                                                " by its sections");
  }
  return type;
}

class VehicleRules {
 public:
  /// `city_at` gives the city whose number stands at a place in a section. Times are multiplied by `scale`.
  /// What `given` says replaces the file's values.
  VehicleRules(const Source& source, TsplibFile& file, Instance& instance, const Rules& given,
               std::function<City(const Section&, std::size_t)> city_at, double scale)
      : source_(source),
        file_(file),
        instance_(instance),
        given_(given),
        city_at_(std::move(city_at)),
        scale_(scale),
        shape_(instance.default_shape()) {}

  void read(const ProblemType& type) {
    type_ = type.name;
    if (shape_.depots.empty()) shape_.depots = {instance_.default_depot()};
    if (type.fleet) {
      if (shape_.depots.size() > 1 && shape_.salesmen != shape_.depots.size())
        source_.fail(
            "a " + type_ +
            " file with several depots can be solved only with one vehicle at each, given as VEHICLES");
      shape_.as_needed = true;
      shape_.objective = Objective::total;
      shape_.open = type.open;
    }
    shape_.rules.max_length = given_.max_length;
    if (file_.field("DISTANCE") && !given_.max_length && file_.amount("DISTANCE") > 0)
      shape_.rules.max_length = *file_.amount("DISTANCE") * scale_;
    if (type.loads || file_.has_section("DEMAND_SECTION") || (type.fleet && file_.has_field("CAPACITY")))
      read_loads();
    if (type.windows || file_.has_section("TIME_WINDOW_SECTION")) {
      read_windows();
    } else if (instance_.has_service() && !type.open) {
      limit_the_day();
    }
    instance_.set_default_shape(shape_);
  }

 private:
  // Calls `take` with each city, its figures and their line. Only depots may be left out.
  void read_rows(const std::string& keyword, std::size_t figures, auto take) {
    if (!file_.has_section(keyword)) source_.fail(keyword + " is missing, which a " + type_ + " file needs");
    const Section section = file_.take_list(keyword, 1 + figures);
    std::vector<char> listed(instance_.size());
    for (std::size_t i = 0; i < section.numbers.size(); i += 1 + figures) {
      const City city = city_at_(section, i);
      const double* values = &section.numbers[i + 1];
      if (std::any_of(values, values + figures, [](double value) { return !valid_length(value); }))
        source_.fail(section.line_of(i), "an amount in " + keyword + " is negative or above 1e150");
      if (std::exchange(listed[city], 1) != 0)
        source_.fail(section.line_of(i), keyword + " has city " + instance_.label(city) + " a second time");
      take(city, values, section.line_of(i));
    }
    for (const City depot : shape_.depots) listed[depot] = 1;
    if (const auto missed = std::find(listed.begin(), listed.end(), 0); missed != listed.end())
      source_.fail(section.line,
                   keyword + " lacks city " + instance_.label(static_cast<City>(missed - listed.begin())));
  }

  void read_loads() {
    std::vector<double> demands(instance_.size());
    read_rows("DEMAND_SECTION", 1, [&](City city, const double* values, std::size_t line) {
      if (values[0] == forbidden) source_.fail(line, "a demand must be finite");
      demands[city] = values[0];
    });
    instance_.set_demands(std::move(demands));
    if (given_.capacity) {
      file_.field("CAPACITY");
      file_.pass_over("CAPACITY_SECTION");
    }
    shape_.rules.capacity = given_.capacity ? given_.capacity : read_capacity();
  }

  // A section has each vehicle's number and its capacity.
  double read_capacity() {
    std::optional<double> capacity = file_.amount("CAPACITY");
    const Section each = file_.take_list("CAPACITY_SECTION", 2);
    for (std::size_t i = 1; i < each.numbers.size(); i += 2) {
      if (!capacity) capacity = each.numbers[i];
      if (each.numbers[i] != capacity || each.numbers[i] <= 0)
        source_.fail(each.line_of(i),
                     "CAPACITY_SECTION must give all vehicles one capacity above 0; --capacity replaces it");
    }
    if (capacity.value_or(0) == 0) file_.refuse("CAPACITY", "is not above 0");
    return *capacity;
  }

  void read_windows() {
    std::vector<TimeWindow> windows(instance_.size());
    read_rows("TIME_WINDOW_SECTION", 2, [&](City city, const double* values, std::size_t line) {
      if (values[1] < values[0] || values[0] == forbidden)
        source_.fail(line, "the time window closes before it opens");
      windows[city] = {values[0] * scale_, values[1] * scale_};
    });
    instance_.set_windows(std::move(windows));
    shape_.rules.windows = true;
  }

  // In these files service counts towards DISTANCE but not towards the cost, just as under time windows.
  // Every city gets one, since an open route never comes back to its depot.
  void limit_the_day() {
    const double day = shape_.rules.max_length.value_or(forbidden);
    std::vector<TimeWindow> windows(instance_.size());
    for (City city = 0; city < instance_.size(); ++city)
      windows[city].latest = std::max(0.0, day - instance_.service(city));
    for (const City depot : shape_.depots) windows[depot].latest = day;
    instance_.set_windows(std::move(windows));
    shape_.rules.max_length.reset();
    shape_.rules.windows = true;
  }

  const Source& source_;
  TsplibFile& file_;
  Instance& instance_;
  Rules given_;
  std::function<City(const Section&, std::size_t)> city_at_;
  double scale_;
  Shape shape_;
  std::string type_;
};

}  // namespace meta::detail
