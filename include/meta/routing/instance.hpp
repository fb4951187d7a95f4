// A routing instance: cities, the distances between them, and what else a file can say about them.
// Copies share their data, so they are cheap.
#pragma once

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/core/error.hpp"
#include "meta/routing/detail/spelling.hpp"
#include "meta/routing/distance.hpp"
#include "meta/routing/rules.hpp"

namespace meta {

/// A city's 0-based position in its instance.
using City = std::uint32_t;
/// Cities in the order of their visits.
using Route = std::vector<City>;
/// One route for each salesman.
using Routes = std::vector<Route>;
/// The distance from the row's city to the column's.
using DistanceMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

/// The distance of an edge that no route may use.
inline constexpr double forbidden = std::numeric_limits<double>::infinity();

inline constexpr std::size_t max_cities = 10'000'000;
inline constexpr std::size_t max_matrix_cities = 20'000;
inline constexpr double max_magnitude =
    1e150;  ///< Of a coordinate, distance or service time; squares stay finite.

/// A pair of cities.
struct Edge {
  City from;
  City to;

  friend bool operator==(const Edge&, const Edge&) = default;
};

/// How many routes there are, where they begin and end, and what they must keep to. What a shape leaves open
/// is taken from the instance; the default is one closed tour.
struct Shape {
  std::optional<std::size_t> salesmen{};  ///< By default as the instance says, else one for each depot.
  std::vector<City> depots{};             ///< One for all salesmen, or one each; by default the first city.
  bool open = false;            ///< Routes do not return. A lone path with no start given may begin anywhere.
  std::optional<City> start{};  ///< The same as a single depot.
  std::optional<City> end{};    ///< Every route ends here.
  std::vector<City> ends{};     ///< One for each depot, in order.
  bool as_needed = false;       ///< Use as many routes as pay, at most `salesmen`; unused ones are left out.
  std::optional<Objective> objective{};  ///< By default as the instance says, else the longest route.
  Rules rules{};
};

namespace detail {

inline constexpr City no_city = std::numeric_limits<City>::max();

inline bool valid_length(double value) {
  return value >= 0 && (value <= max_magnitude || value == forbidden);
}

inline void require_matrix_size(std::size_t size) {
  require(size <= max_matrix_cities, std::to_string(size) + " cities are over the limit of " +
                                         std::to_string(max_matrix_cities) +
                                         " for a distance matrix; give coordinates instead");
}

inline void sort_distinct(std::vector<Edge>& edges) {
  std::sort(edges.begin(), edges.end(),
            [](Edge a, Edge b) { return std::pair(a.from, a.to) < std::pair(b.from, b.to); });
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
}

/// Compares tile by tile, since walking down whole columns would miss the cache at every step.
inline bool is_symmetric(const DistanceMatrix& matrix) {
  constexpr Eigen::Index tile = 32;
  for (Eigen::Index row = 0; row < matrix.rows(); row += tile) {
    const Eigen::Index height = std::min(tile, matrix.rows() - row);
    for (Eigen::Index column = 0; column <= row; column += tile) {
      const Eigen::Index width = std::min(tile, matrix.rows() - column);
      if (matrix.block(row, column, height, width) != matrix.block(column, row, width, height).transpose())
        return false;
    }
  }
  return true;
}

}  // namespace detail

/// Cities and the distances between them; made by a `from_` function or by `read_instance`.
class Instance {
 public:
  static Instance from_points(std::vector<Point> points, Distance kind = Distance::euclidean) {
    Instance instance(points.size());
    instance.set_points(std::move(points));
    instance.kind_ = instance.coordinates_ = kind;
    if (instance.geographic()) instance.unit_ = kind == Distance::tsplib_geom ? "m" : "km";
    for (City city = 0;
         (kind == Distance::great_circle || kind == Distance::tsplib_geom) && city < instance.size();
         ++city) {
      if (std::abs(instance.points()[city].y) > 90)
        throw InputError("point " + std::to_string(city) + ": the latitude (y) is outside -90 to 90");
    }
    return instance;
  }

  /// Entry (i, j) is the distance from i to j, or `forbidden`. The diagonal is ignored.
  template <class Derived>
  static Instance from_matrix(const Eigen::MatrixBase<Derived>& matrix) {
    detail::require_matrix_size(static_cast<std::size_t>(matrix.rows()));
    return from_matrix(DistanceMatrix(matrix.template cast<double>()));
  }

  static Instance from_matrix(DistanceMatrix matrix) {
    detail::require(matrix.rows() == matrix.cols(), "a distance matrix must be square");
    Instance instance(static_cast<std::size_t>(matrix.rows()));
    instance.set_distances(std::move(matrix));
    return instance;
  }

  /// Calls `distance(from, to)` once for each ordered pair of different cities, and keeps the answers as a
  /// matrix.
  template <std::invocable<City, City> Function>
  static Instance from_function(std::size_t size, Function distance) {
    detail::require_matrix_size(size);
    DistanceMatrix matrix(size, size);
    for (City from = 0; from < size; ++from) {
      for (City to = 0; to < size; ++to)
        matrix(from, to) = from == to ? 0 : static_cast<double>(distance(from, to));
    }
    return from_matrix(std::move(matrix));
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool symmetric() const { return symmetric_; }

  [[nodiscard]] double distance(City from, City to) const {
    if (from == to) return 0;
    if (kind_) return distance_between((*points_)[from], (*points_)[to], *kind_);
    return (*matrix_)(from, to);
  }

  /// Replaces the distances, as by road times. The cities keep their coordinates, for maps and files.
  void set_distances(DistanceMatrix matrix) {
    detail::require(matrix.rows() == matrix.cols() && static_cast<std::size_t>(matrix.rows()) == size_,
                    "a distance matrix must have a row and a column for each city");
    detail::require_matrix_size(size_);
    matrix.diagonal().setZero();
    for (City from = 0; from < size_; ++from) {
      for (City to = 0; to < size_; ++to) {
        if (detail::valid_length(matrix(from, to))) continue;
        throw InputError("the distance from city " + std::to_string(from) + " to city " + std::to_string(to) +
                         " is negative, above 1e150 or not a number");
      }
    }
    symmetric_ = detail::is_symmetric(matrix);
    matrix_ = std::make_shared<const DistanceMatrix>(std::move(matrix));
    kind_.reset();
    unit_.clear();
    via_ = nullptr;
  }

  /// Set if distances come from `points()`.
  [[nodiscard]] std::optional<Distance> distance_kind() const { return kind_; }

  /// Whether the points say where the cities are, and are not only for drawing.
  [[nodiscard]] bool has_coordinates() const { return coordinates_.has_value(); }
  [[nodiscard]] bool geographic() const {
    return coordinates_ == Distance::great_circle || coordinates_ == Distance::tsplib_geo ||
           coordinates_ == Distance::tsplib_geom;
  }

  /// Of the distances; empty if it is not known. With "min", windows and service are minutes and need no
  /// speed.
  [[nodiscard]] std::string_view unit() const { return unit_; }
  void set_unit(std::string unit) { unit_ = std::move(unit); }

  /// Empty for a matrix, unless the cities had coordinates before or points were set for drawing.
  [[nodiscard]] std::span<const Point> points() const {
    return points_ ? std::span(*points_) : std::span<const Point>();
  }

  /// Where to draw a city: its point, in decimal degrees if the instance is geographic.
  [[nodiscard]] Point location(City city) const {
    detail::require(city < points().size(), "the instance has no point for this city");
    const Point point = points()[city];
    return coordinates_ == Distance::tsplib_geo
               ? Point{detail::decimal_degrees(point.x), detail::decimal_degrees(point.y)}
               : point;
  }

  /// Gives a matrix instance places to be drawn at.
  void set_drawing_points(std::vector<Point> points) {
    detail::require(!coordinates_, "the instance has points already");
    set_points(std::move(points));
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  void set_name(std::string name) { name_ = std::move(name); }

  /// How the instance was read from its file, in a line for people.
  [[nodiscard]] const std::string& description() const { return description_; }
  void set_description(std::string description) { description_ = std::move(description); }

  /// What the reader had to guess or could not honour, each with the option that settles it.
  [[nodiscard]] const std::vector<std::string>& warnings() const { return warnings_; }
  void add_warning(std::string warning) { warnings_.push_back(std::move(warning)); }

  /// Without labels, cities are numbered from 1.
  [[nodiscard]] std::string label(City city) const {
    return labels_ ? (*labels_)[city] : std::to_string(city + 1);
  }

  [[nodiscard]] bool has_labels() const { return labels_ != nullptr; }

  void set_labels(std::vector<std::string> labels) {
    detail::require(labels.size() == size_, "there must be one label for each city");
    labels_ = std::make_shared<const std::vector<std::string>>(std::move(labels));
  }

  /// A second name, such as a customer's number, by which a city is found and tours list it; else its label.
  [[nodiscard]] std::string id(City city) const { return ids_ ? (*ids_)[city] : label(city); }

  void set_ids(std::vector<std::string> ids) {
    detail::require(ids.size() == size_, "there must be one id for each city");
    ids_ = std::make_shared<const std::vector<std::string>>(std::move(ids));
  }

  /// The one city with this id or, failing that, this label. The error suggests the nearest label.
  [[nodiscard]] City find(std::string_view wanted) const {
    Route alike;
    for (const auto name : {&Instance::id, &Instance::label}) {
      Route found;
      for (City city = 0; city < size_ && found.size() < 2; ++city) {
        if ((this->*name)(city) == wanted) found.push_back(city);
      }
      if (found.size() == 1) return found.front();
      if (alike.empty()) alike = found;
    }
    if (!alike.empty()) {
      throw InputError("cities " + std::to_string(alike[0] + 1) + " and " + std::to_string(alike[1] + 1) +
                       " (counted from 1) are both labelled '" + std::string(wanted) +
                       "'; give one of them another name");
    }
    detail::NearestName nearest(wanted);
    for (City city = 0; labels_ && city < size_; ++city) nearest.offer((*labels_)[city]);
    throw InputError(
        "no city is labelled '" + std::string(wanted) + "'" +
        (nearest.suggestion().empty() ? " (the first is '" + label(0) + "')" : nearest.suggestion()));
  }

  /// On a road network, the cities that the way from one city to another passes through, in order.
  [[nodiscard]] Route via(City from, City to) const { return via_ ? via_(from, to) : Route(); }
  [[nodiscard]] bool has_via() const { return via_ != nullptr; }
  void set_via(std::function<Route(City, City)> via) { via_ = std::move(via); }

  /// Time spent at a city, counted in each route that lists it.
  [[nodiscard]] double service(City city) const { return service_ ? (*service_)[city] : 0; }
  [[nodiscard]] bool has_service() const { return service_ != nullptr; }

  void set_service(std::vector<double> times) {
    detail::require(times.size() == size_, "there must be one service time for each city");
    for (std::size_t city = 0; city < size_; ++city) {
      if (!(times[city] >= 0 && times[city] <= max_magnitude)) {
        throw InputError("the service time of city " + std::to_string(city) + " is negative or not finite");
      }
    }
    service_ = std::make_shared<const std::vector<double>>(std::move(times));
  }

  /// What a route carries for a city, if it has a capacity.
  [[nodiscard]] double demand(City city) const { return demands_ ? (*demands_)[city] : 0; }
  [[nodiscard]] bool has_demands() const { return demands_ != nullptr; }

  void set_demands(std::vector<double> demands) {
    detail::require(demands.size() == size_, "there must be one demand for each city");
    for (City city = 0; city < size_; ++city) {
      if (!(demands[city] >= 0 && demands[city] <= max_magnitude))
        throw InputError("the demand of city '" + label(city) + "' is negative or not finite");
    }
    demands_ = std::make_shared<const std::vector<double>>(std::move(demands));
  }

  /// When service may begin, if the rules keep time windows.
  [[nodiscard]] TimeWindow window(City city) const { return windows_ ? (*windows_)[city] : TimeWindow(); }
  [[nodiscard]] bool has_windows() const { return windows_ != nullptr; }

  void set_windows(std::vector<TimeWindow> windows) {
    detail::require(windows.size() == size_, "there must be one time window for each city");
    for (City city = 0; city < size_; ++city) {
      const auto [earliest, latest] = windows[city];
      if (!(earliest >= 0 && earliest <= max_magnitude && earliest <= latest && detail::valid_length(latest)))
        throw InputError("the time window of city '" + label(city) + "' must have 0 <= earliest <= latest");
    }
    windows_ = std::make_shared<const std::vector<TimeWindow>>(std::move(windows));
  }

  /// If the rules keep precedence, each `from` comes earlier than its `to` on the same route.
  [[nodiscard]] const std::vector<Edge>& precedences() const {
    static const std::vector<Edge> none;
    return precedences_ ? *precedences_ : none;
  }
  [[nodiscard]] bool has_precedences() const { return precedences_ != nullptr; }

  void set_precedences(std::vector<Edge> pairs) {
    for (const auto [from, to] : pairs) {
      detail::require(from < size_ && to < size_ && from != to,
                      "a precedence must name two different cities of the instance");
    }
    detail::sort_distinct(pairs);
    precedences_ = std::make_shared<const std::vector<Edge>>(std::move(pairs));
  }

  /// Edges that every solution must use; in an asymmetric instance, in their direction.
  [[nodiscard]] const std::vector<Edge>& fixed_edges() const { return fixed_; }

  void set_fixed_edges(std::vector<Edge> edges) {
    for (auto& [from, to] : edges) {
      detail::require(from < size_ && to < size_ && from != to,
                      "a fixed edge must join two different cities of the instance");
      if (symmetric_ && to < from) std::swap(from, to);
    }
    detail::sort_distinct(edges);
    fixed_ = std::move(edges);
  }

  /// The salesmen, depots and rules that apply where a solver's options give none.
  [[nodiscard]] const Shape& default_shape() const { return shape_; }
  void set_default_shape(Shape shape) { shape_ = std::move(shape); }

  /// Where routes start if they need a depot and no shape gives one: the first city, or TSPLIB's node 1.
  [[nodiscard]] City default_depot() const { return default_depot_; }

  void set_default_depot(City city) {
    detail::require(city < size_, "the default depot is not a city of the instance");
    default_depot_ = city;
  }

 private:
  explicit Instance(std::size_t size) : size_(size) {
    detail::require(size > 0, "there are no cities");
    detail::require(size <= max_cities,
                    "there are more cities than the limit of " + std::to_string(max_cities));
  }

  void set_points(std::vector<Point> points) {
    detail::require(points.size() == size_, "there must be one point for each city");
    for (std::size_t city = 0; city < size_; ++city) {
      const auto [x, y, z] = points[city];
      if (!(std::abs(x) <= max_magnitude && std::abs(y) <= max_magnitude && std::abs(z) <= max_magnitude)) {
        throw InputError("point " + std::to_string(city) +
                         " has a coordinate that is above 1e150 or not a number");
      }
    }
    points_ = std::make_shared<const std::vector<Point>>(std::move(points));
  }

  std::size_t size_;
  bool symmetric_ = true;
  std::optional<Distance> kind_;
  std::optional<Distance> coordinates_;  // The kind that the points came with.
  std::string unit_;
  std::shared_ptr<const std::vector<Point>> points_;
  std::shared_ptr<const DistanceMatrix> matrix_;
  std::shared_ptr<const std::vector<std::string>> labels_;
  std::shared_ptr<const std::vector<std::string>> ids_;
  std::shared_ptr<const std::vector<double>> service_;
  std::shared_ptr<const std::vector<double>> demands_;
  std::shared_ptr<const std::vector<TimeWindow>> windows_;
  std::shared_ptr<const std::vector<Edge>> precedences_;
  std::function<Route(City, City)> via_;
  std::vector<Edge> fixed_;
  Shape shape_;
  City default_depot_ = 0;
  std::string name_;
  std::string description_;
  std::vector<std::string> warnings_;
};

}  // namespace meta
