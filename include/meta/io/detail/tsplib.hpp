// TSPLIB's TSP and ATSP files (Reinelt, 1991), with LKH's keywords for salesmen, depots and service times.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "meta/io/detail/numbers.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

/// Splits "KEYWORD : value"; the keyword is in upper case, and empty if the line has none.
inline std::pair<std::string, std::string_view> keyword_of(std::string_view line) {
  line = trimmed(line);
  if (line.empty() || !is_letter(line.front())) return {};
  const auto end = std::min(line.size(), line.find_first_of(" \t:=;,"));
  if (means_forbidden(line.substr(0, end))) return {};
  std::string_view value = trimmed(line.substr(end));
  if (value.starts_with(':') || value.starts_with('=')) value = trimmed(value.substr(1));
  return {upper_case(line.substr(0, end)), value};
}

inline bool is_tsplib(const Source& source) {
  for (Line line; line.number < 1000 && source.advance(line);) {
    const auto [keyword, value] = keyword_of(line.text);
    if (keyword.ends_with("_SECTION") || keyword == "EDGE_WEIGHT_TYPE" ||
        (keyword == "DIMENSION" && parse_real(value)))
      return true;
  }
  return false;
}

/// Calls `take(word)` for each word of a line, up to a comment.
inline void for_each_word(std::string_view line, auto take) {
  const auto separates = [](char c) { return c == ' ' || c == '\t' || c == ';'; };
  for (std::size_t at = 0; at < line.size() && line[at] != '#';) {
    const std::size_t first = at;
    while (at < line.size() && !separates(line[at])) ++at;
    if (at == first)
      ++at;
    else
      take(line.substr(first, at - first));
  }
}

class TsplibReader {
 public:
  TsplibReader(const Source& source, const ReadOptions& options) : source_(source), options_(options) {
    Section* section = nullptr;
    for (Line line; source.advance(line);) {
      const auto [keyword, value] = keyword_of(line.text);
      if (keyword == "EOF") break;
      if (keyword.ends_with("_SECTION")) {
        section = &open_section(keyword, line.number);
        read_numbers({value, line.number}, *section);
      } else if (keyword.empty() || (section != nullptr && line.text.find(':') == std::string_view::npos)) {
        if (section != nullptr) read_numbers(line, *section);
      } else {
        fields_[keyword] = {value, line.number};
        section = nullptr;
        if (keyword == "TYPE" && word("TYPE") != "TSP" && word("TYPE") != "ATSP") {
          source.fail(line.number,
                      "TYPE is " + excerpt(value) + ", but only TSP and ATSP instances can be solved");
        }
      }
    }
  }

  Instance read() {
    const std::string type = word("EDGE_WEIGHT_TYPE");
    if (type.empty()) source_.fail("EDGE_WEIGHT_TYPE is missing");
    if (fields_.contains("DIMENSION"))
      size_ = count("DIMENSION", type == "EXPLICIT" ? max_matrix_cities : max_cities);
    Instance instance = type == "EXPLICIT" ? read_matrix() : read_coordinates(type);
    if (fields_.contains("NAME")) instance.set_name(std::string(fields_["NAME"].text));
    read_extras(instance);
    const bool unrounded = options_.exact_distances && type != "EXPLICIT";
    instance.set_description("TSPLIB, " + type + (unrounded ? " without rounding" : "") +
                             (instance.symmetric() ? "" : ", asymmetric") +
                             (instance.fixed_edges().empty() ? "" : ", with fixed edges") +
                             (instance.has_service() ? ", with service times" : ""));
    return instance;
  }

 private:
  struct Section {
    std::size_t line = 0;
    std::vector<double> numbers;
    std::vector<std::pair<std::size_t, std::size_t>> lines;  // Each line's end in `numbers`, and its number.

    [[nodiscard]] std::size_t line_of(std::size_t index) const {
      const auto found = std::partition_point(lines.begin(), lines.end(),
                                              [&](const auto& entry) { return entry.first <= index; });
      return found != lines.end() ? found->second : lines.empty() ? line : lines.back().second;
    }
  };

  Section& open_section(const std::string& keyword, std::size_t line) {
    static constexpr std::string_view known =
        " NODE_COORD_SECTION EDGE_WEIGHT_SECTION DISPLAY_DATA_SECTION FIXED_EDGES_SECTION DEPOT_SECTION "
        "SERVICE_TIME_SECTION ";
    if (known.find(" " + keyword + " ") == std::string_view::npos)
      source_.fail(line, excerpt(keyword) + " is not part of a TSP or ATSP instance that can be solved");
    if (sections_.contains(keyword)) source_.fail(line, keyword + " comes a second time");
    return sections_[keyword] = {line, {}, {}};
  }

  void read_numbers(const Line& line, Section& section) const {
    const std::size_t before = section.numbers.size();
    for_each_word(line.text, [&](std::string_view text) {
      auto number =
          parse_number(text, options_.decimal.value_or(
                                 text.find(',') == std::string_view::npos ? Decimal::point : Decimal::comma));
      if (!number && means_forbidden(text)) number = forbidden;
      if (!number) source_.fail(line.number, excerpt(text) + " is not a number");
      section.numbers.push_back(*number);
    });
    if (section.numbers.size() > before) section.lines.emplace_back(section.numbers.size(), line.number);
  }

  [[nodiscard]] std::string word(const std::string& keyword) const {
    const auto field = fields_.find(keyword);
    return field == fields_.end()
               ? ""
               : upper_case(field->second.text.substr(0, field->second.text.find_first_of(" \t(;,")));
  }

  [[nodiscard]] std::size_t count(const std::string& keyword, std::size_t limit) const {
    const double value = parse_real(word(keyword)).value_or(0);
    const Line& field = fields_.at(keyword);
    if (value < 1 || value != std::floor(value))
      source_.fail(field.number, keyword + " must be a positive whole number, not " + excerpt(field.text));
    if (value > static_cast<double>(limit))
      source_.fail(field.number,
                   keyword + " " + excerpt(field.text) + " is over the limit of " + std::to_string(limit));
    return static_cast<std::size_t>(value);
  }

  Section take(const std::string& keyword) {
    if (!sections_.contains(keyword)) source_.fail(keyword + " is missing");
    return std::move(sections_.extract(keyword).mapped());
  }

  std::vector<Point> read_points(const Section& section, std::size_t dimensions) {
    std::size_t first = 0;
    std::vector<Point> points;
    points.reserve(section.lines.size());
    for (const auto& [end, line] : section.lines) {
      if (end - first != dimensions + 1)
        source_.fail(line, "a city needs its number and " + std::to_string(dimensions) +
                               " coordinates, but the line has " + std::to_string(end - first) + " values");
      const double* values = section.numbers.data() + std::exchange(first, end);
      if (std::any_of(values, values + dimensions + 1,
                      [](double value) { return std::abs(value) > max_magnitude; }))
        source_.fail(line, "a value is above 1e150");
      points.push_back({values[1], values[2], dimensions == 3 ? values[3] : 0});
    }
    if (points.empty()) source_.fail(section.line, "the section has no cities");
    if (size_ != 0 && points.size() != size_) {
      source_.fail(section.line_of(size_ * (dimensions + 1)), "DIMENSION is " + std::to_string(size_) +
                                                                  ", but the section has " +
                                                                  std::to_string(points.size()) + " cities");
    }
    return points;
  }

  Instance read_coordinates(const std::string& type) {
    struct Kind {
      std::string_view name;
      Distance rounded;
      Distance exact;
    };
    using enum Distance;
    static constexpr std::array<Kind, 8> kinds{{{"EUC", rounded_euclidean, euclidean},
                                                {"MAN", rounded_manhattan, manhattan},
                                                {"MAX", rounded_maximum, maximum},
                                                {"CEIL", ceiling_euclidean, euclidean},
                                                {"ATT", pseudo_euclidean, euclidean},
                                                {"GEO", tsplib_geo, euclidean},
                                                {"XRAY1", tsplib_xray1, tsplib_xray1},
                                                {"XRAY2", tsplib_xray2, tsplib_xray2}}};
    const std::string stem =
        type.substr(0, type.size() - (type.ends_with("_2D") || type.ends_with("_3D") ? 3 : 0));
    const auto* const kind = std::find_if(kinds.data(), kinds.data() + kinds.size(),
                                          [&](const Kind& entry) { return entry.name == stem; });
    if (kind == kinds.data() + kinds.size())
      source_.fail(fields_["EDGE_WEIGHT_TYPE"].number,
                   "EDGE_WEIGHT_TYPE " + excerpt(type) + " is not one of TSPLIB's distances");
    const Section section = take("NODE_COORD_SECTION");
    const std::size_t dimensions = type.ends_with("_3D") || type.starts_with("XRAY") ? 3 : 2;
    std::vector<Point> points = read_points(section, dimensions);
    const Distance distance = options_.exact_distances ? kind->exact : kind->rounded;
    for (Point& point : points) {
      if (distance == tsplib_geo) std::swap(point.x, point.y);
    }
    Instance instance = Instance::from_points(std::move(points), distance);
    size_ = instance.size();
    const auto id = [&](City city) { return section.numbers[city * (dimensions + 1)]; };
    City regular = 0;
    while (regular < size_ && id(regular) == regular + 1) ++regular;
    if (regular == size_) return instance;
    std::vector<std::string> labels;
    for (City city = 0; city < size_; ++city) {
      labels.push_back(exact_text(id(city)));
      if (!cities_.emplace(id(city), city).second)
        source_.fail(section.lines[city].second, "the city number " + labels.back() + " comes a second time");
    }
    instance.set_labels(std::move(labels));
    return instance;
  }

  Instance read_matrix() {
    if (size_ == 0) source_.fail("DIMENSION is missing");
    const std::string format = word("EDGE_WEIGHT_FORMAT");
    static constexpr std::string_view layouts =
        " FULL_MATRIX UPPER_ROW LOWER_ROW UPPER_DIAG_ROW LOWER_DIAG_ROW UPPER_COL LOWER_COL UPPER_DIAG_COL "
        "LOWER_DIAG_COL ";
    if (format.empty()) source_.fail("EDGE_WEIGHT_FORMAT is missing");
    if (layouts.find(" " + format + " ") == std::string_view::npos)
      source_.fail(fields_["EDGE_WEIGHT_FORMAT"].number,
                   "EDGE_WEIGHT_FORMAT " + excerpt(format) + " is not one of TSPLIB's layouts");
    const bool full = format == "FULL_MATRIX";
    const bool upper = format.starts_with("UPPER") ==
                       format.ends_with("ROW");  // By columns, a triangle is the other by rows.
    const City diagonal = format.find("DIAG") != std::string::npos ? 1 : 0;
    const std::size_t wanted = full ? size_ * size_ : size_ * (size_ - 1) / 2 + size_ * diagonal;
    const Section section = take("EDGE_WEIGHT_SECTION");
    if (section.numbers.size() != wanted) {
      source_.fail(section.line_of(wanted), "DIMENSION " + std::to_string(size_) + " needs " +
                                                std::to_string(wanted) + " weights as " + format +
                                                ", but there are " + std::to_string(section.numbers.size()));
    }
    const auto size = static_cast<City>(size_);
    DistanceMatrix matrix = DistanceMatrix::Zero(size, size);
    std::size_t index = 0;
    for (City from = 0; from < size; ++from) {
      for (City to = full || !upper ? 0 : from + 1 - diagonal; to < (full || upper ? size : from + diagonal);
           ++to, ++index) {
        if (from != to && !valid_length(section.numbers[index]))
          source_.fail(section.line_of(index),
                       "the weight " + exact_text(section.numbers[index]) + " is negative or above 1e150");
        matrix(from, to) = section.numbers[index];
        if (!full) matrix.transpose()(from, to) = section.numbers[index];
      }
    }
    Instance instance = Instance::from_matrix(std::move(matrix));
    for (const char* keyword : {"NODE_COORD_SECTION", "DISPLAY_DATA_SECTION"}) {
      if (sections_.contains(keyword))
        instance.set_drawing_points(
            read_points(take(keyword), word("NODE_COORD_TYPE") == "THREED_COORDS" ? 3 : 2));
    }
    return instance;
  }

  [[nodiscard]] City city_at(const Section& section, std::size_t index) const {
    const double number = section.numbers[index];
    if (const auto found = cities_.find(number); found != cities_.end()) return found->second;
    if (cities_.empty() && number >= 1 && number <= static_cast<double>(size_) &&
        number == std::floor(number))
      return static_cast<City>(number) - 1;
    source_.fail(section.line_of(index), "there is no city " + exact_text(number));
  }

  // The numbers of a section that may end with -1, in groups of `width`.
  Section take_list(const std::string& keyword, std::size_t width) {
    if (!sections_.contains(keyword)) return {};
    Section section = take(keyword);
    if (!section.numbers.empty() && section.numbers.back() == -1) section.numbers.pop_back();
    if (section.numbers.size() % width != 0)
      source_.fail(section.line_of(section.numbers.size()), keyword + " must hold pairs of numbers");
    return section;
  }

  void read_extras(Instance& instance) {
    const Section fixed = take_list("FIXED_EDGES_SECTION", 2);
    std::vector<Edge> edges;
    for (std::size_t i = 0; i < fixed.numbers.size(); i += 2) {
      edges.push_back({city_at(fixed, i), city_at(fixed, i + 1)});
      if (edges.back().from == edges.back().to)
        source_.fail(fixed.line_of(i), "a fixed edge must join two different cities");
    }
    instance.set_fixed_edges(std::move(edges));

    Shape shape;
    const Section depots = take_list("DEPOT_SECTION", 1);
    for (std::size_t i = 0; i < depots.numbers.size(); ++i) shape.depots.push_back(city_at(depots, i));
    for (const char* keyword : {"VEHICLES", "SALESMEN"}) {
      if (fields_.contains(keyword)) shape.salesmen = count(keyword, max_cities);
    }
    instance.set_default_shape(std::move(shape));

    const Section times = take_list("SERVICE_TIME_SECTION", 2);
    if (times.numbers.empty()) return;
    std::vector<double> service(size_);
    for (std::size_t i = 0; i < times.numbers.size(); i += 2) {
      if (times.numbers[i + 1] < 0 || times.numbers[i + 1] > max_magnitude)
        source_.fail(times.line_of(i), "a service time is negative or above 1e150");
      service[city_at(times, i)] = times.numbers[i + 1];
    }
    instance.set_service(std::move(service));
  }

  const Source& source_;
  const ReadOptions& options_;
  std::map<std::string, Line> fields_;
  std::map<std::string, Section> sections_;
  std::unordered_map<double, City> cities_;  // By number, unless the numbers are 1, 2, 3, ...
  std::size_t size_ = 0;
};

}  // namespace meta::detail
