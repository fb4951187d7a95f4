// Places in JSON: GeoJSON points, and lists of rows or records.
#include <algorithm>

#include "json.hpp"

namespace command {
namespace {

Field field_of(const Value& value) {
  // As in "demand": [3].
  const Value& one = items(value).size() == 1 && value.front().is_primitive() ? value.front() : value;
  return {cell_of(one), one.is_number()};
}

// {"at": {"lat": 1}}, like {"at": [{"lat": 1}]}, gives the field "at.lat".
void flatten(const Value& value, const std::string& key, Fields& fields) {
  if (value.is_null()) return;
  if (items(value).size() == 1 && value.front().is_object()) return flatten(value.front(), key, fields);
  if (!value.is_object()) return void(fields[key] = field_of(value));
  for (const auto& entry : value.items())
    flatten(entry.value(), key.substr(0, 100) + (key.empty() ? "" : ".") + entry.key(), fields);
}

void collect_points(const Value& geometry, std::vector<const Value*>& points) {
  if (member(geometry, "type") == "Point") points.push_back(&member(geometry, "coordinates"));
  if (member(geometry, "type") == "MultiPoint") {
    for (const Value& point : items(member(geometry, "coordinates"))) points.push_back(&point);
  }
  for (const Value& part : items(member(geometry, "geometries"))) collect_points(part, points);
}

}  // namespace

meta::Instance read_geojson(const Value& document, const Input& input) {
  check_choice({}, input);
  // Before RFC 7946 a file could name a projection. Its coordinates are then a plane.
  const Value& system = member(member(member(document, "crs"), "properties"), "name");
  const auto degrees = [name = cell_of(system)](const char* code) { return name.ends_with(code); };
  const auto codes = {"CRS84", "CRS83", ":4326", ":4269", ":4258",
                      ":4674", ":4283", ":4490", ":4612", ":6668"};
  const bool plane = system.is_string() && std::none_of(codes.begin(), codes.end(), degrees);
  const std::vector<std::string> axes{plane ? "x" : "longitude", plane ? "y" : "latitude"};
  std::vector<Fields> records;
  std::size_t others = 0;
  std::size_t bytes = 0;
  const auto add = [&](const Value& feature) {
    std::vector<const Value*> points;
    collect_points(feature.contains("geometry") ? feature["geometry"] : feature, points);
    others += points.empty() ? 1U : 0U;
    Fields fields;
    flatten(member(feature, "id"), "id", fields);
    if (member(feature, "properties").is_object()) flatten(feature["properties"], "", fields);
    for (const Value* point : points) {
      if (items(*point).size() < 2)
        input.fail("point " + std::to_string(records.size() + 1) + " lacks a coordinate");
      for (std::size_t i = 0; i < 2; ++i) fields[axes[i]] = field_of((*point)[i]);
      bytes += bytes_of(records.emplace_back(fields));
      check_table_size(bytes, input);
    }
  };
  if (!document.contains("features")) add(document);
  for (const Value& feature : items(member(document, "features"))) add(feature);
  if (records.empty()) input.fail("the GeoJSON has no points; lines and areas are not read");
  meta::Instance instance = read_records(records, axes, {"GeoJSON", "point"}, input);
  if (others > 0)
    warn_unused(instance, counted(others, "feature") + " without a point",
                "lines and areas are not supported", input);
  if (plane)
    instance.add_warning(input.name + ": the coordinates are in '" + cell_of(system).substr(0, 60) +
                         "', and were taken as a plane; --columns lon,lat takes them as degrees");
  return instance;
}

meta::Instance read_list(const Value& list, const Input& input) {
  if (!list.empty() && list.front().is_object()) {
    if (member(list.front(), "type") == "Feature")
      return read_geojson({{"features", list}}, {input.name, input.reading});
    std::vector<Fields> records;
    for (const Value& record : list) flatten(record, "", records.emplace_back());
    return read_records(records, {}, {"JSON records", "record"}, input);
  }
  meta::io::Sheet sheet({"JSON rows"});
  for (const Value& row : list) {
    if (items(row).empty()) input.fail("a list must hold rows of numbers, or records with coordinates");
    for (const Value& cell : row) add_field(sheet, field_of(cell));
    end_row(sheet, input);
  }
  return std::move(sheet).read(input.name, input.reading);
}

}  // namespace command
