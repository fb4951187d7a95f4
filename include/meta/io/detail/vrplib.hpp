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

/// What a file's TYPE says that it holds.
struct ProblemType {
  std::string_view name;
  bool fleet = false;  // As many vehicles as needed, for the least total.
  bool loads = false;
  bool windows = false;
  bool open = false;
  bool ordered = false;
};

/// A file with no TYPE is judged by its sections.
inline ProblemType problem_type(TsplibFile& file) {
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
  const bool loaded = file.has_section("DEMAND_SECTION") && file.has_field("CAPACITY");
  const std::string name = file.field("TYPE") ? file.word("TYPE") : loaded ? "CVRP" : "TSP";
  std::vector<std::string> names;
  for (const ProblemType& type : types) {
    if (type.name == name) return type;
    names.emplace_back(type.name);
  }
  file.refuse("TYPE", "cannot be solved; only " + enumeration(names) + " can");
}

class VehicleRules {
 public:
  /// `city_at` gives the city whose number stands at a place in a section. Times are multiplied by `scale`.
  VehicleRules(const Source& source, TsplibFile& file, Instance& instance,
               std::function<City(const Section&, std::size_t)> city_at, double scale)
      : source_(source),
        file_(file),
        instance_(instance),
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
      if (const auto limit = file_.amount("DISTANCE"); limit > 0) shape_.rules.max_length = *limit * scale_;
    }
    if (type.loads || (type.fleet && file_.has_field("CAPACITY"))) read_loads();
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
    shape_.rules.capacity = file_.amount("CAPACITY");
    if (shape_.rules.capacity.value_or(0) == 0) file_.refuse("CAPACITY", "is not above 0");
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

  // In these files service counts towards DISTANCE but not towards the cost, just as under a depot's window.
  void limit_the_day() {
    std::vector<TimeWindow> windows(instance_.size());
    for (const City depot : shape_.depots)
      windows[depot].latest = shape_.rules.max_length.value_or(forbidden);
    instance_.set_windows(std::move(windows));
    shape_.rules.max_length.reset();
    shape_.rules.windows = true;
  }

  const Source& source_;
  TsplibFile& file_;
  Instance& instance_;
  std::function<City(const Section&, std::size_t)> city_at_;
  double scale_;
  Shape shape_;
  std::string type_;
};

}  // namespace meta::detail
