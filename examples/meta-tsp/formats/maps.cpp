// The points of GPX and KML files, and GPX routes.
#include <algorithm>
#include <array>
#include <set>
#include <sstream>

#include "readers.hpp"
#include "xml.hpp"

namespace command {
namespace {

using Place = std::array<std::string, 3>;  // Latitude, longitude and name.

meta::Instance read_places(const std::vector<Place>& places, const std::string& format, const Input& input) {
  const bool named =
      std::any_of(places.begin(), places.end(), [](const Place& place) { return !place[2].empty(); });
  meta::io::Sheet sheet({format, "point", 3});
  const auto add = [&](const Place& place) {
    for (std::size_t i = 0; i < (named ? 3U : 2U); ++i) sheet.add(place[i]);
    end_row(sheet, input);
  };
  add({"latitude", "longitude", "name"});
  for (const Place& place : places) {
    if (place[0].empty() || place[1].empty())
      input.fail("point " + std::to_string(&place - places.data() + 1) + " lacks a coordinate");
    add(place);
  }
  return std::move(sheet).read(input.name, input.reading);
}

Place gpx_place(pugi::xml_node point) {
  return {attribute(point, "lat"), attribute(point, "lon"), text_of(child(point, "name"))};
}

meta::Instance read_gpx(pugi::xml_node root, const Input& input) {
  std::vector<std::string> kinds;
  std::vector<Place> places;
  std::string chosen;
  for (const auto& [tag, kind] : {std::pair{"wpt", "waypoints"}, {"rtept", "routes"}, {"trkpt", "tracks"}}) {
    const auto points = descendants(root, tag);
    if (points.empty()) continue;
    kinds.emplace_back(kind);
    if (!chosen.empty() || (!input.table.empty() && input.table != kind)) continue;
    chosen = kind;
    std::set<Place> seen;  // Routes and tracks come back to a place.
    for (const pugi::xml_node point : points) {
      if (chosen == "waypoints" || seen.insert(gpx_place(point)).second) places.push_back(gpx_place(point));
    }
  }
  if (kinds.empty()) input.fail("the GPX file has no waypoints, routes or tracks");
  check_choice(kinds, input);
  meta::Instance instance = read_places(places, "GPX " + chosen, input);
  note_choice(instance, chosen, kinds, input);
  return instance;
}

meta::Instance read_kml(pugi::xml_node root, const Input& input) {
  check_choice({}, input);
  std::vector<Place> places;
  std::size_t others = 0;
  for (const pugi::xml_node mark : descendants(root, "Placemark")) {
    const auto points = descendants(mark, "Point");
    others += points.empty() ? 1U : 0U;
    for (const pugi::xml_node point : points) {
      Place& place = places.emplace_back(Place{"", "", text_of(child(mark, "name"))});
      std::istringstream values(text_of(child(point, "coordinates")));
      std::getline(values >> std::ws, place[1], ',');
      std::getline(values >> std::ws, place[0], ',');
      std::string rest;
      if (std::getline(values, rest, ',') && !values.eof())
        input.fail("point " + std::to_string(places.size()) + " has more than three coordinates");
    }
  }
  if (places.empty())
    input.fail(
        "the KML file has no placemark with a point; lines, areas and links to other files are not read");
  meta::Instance instance = read_places(places, "KML placemarks", input);
  if (others > 0)
    note_unused(instance,
                std::to_string(others) + (others > 1 ? " placemarks" : " placemark") + " without a point");
  return instance;
}

}  // namespace

meta::Instance read_map(const std::string& text, const Input& input) {
  pugi::xml_document document;
  const pugi::xml_node root = parse_xml(document, text, input);
  if (name_of(root) == "gpx") return read_gpx(root, input);
  if (name_of(root) == "kml" || name_of(root) == "Document") return read_kml(root, input);
  input.fail("this is XML that begins with <" + std::string(name_of(root).substr(0, 40)) +
             ">, but only GPX and KML are read");
}

Stops read_gpx_routes(const std::string& text, const Input& input) {
  pugi::xml_document document;
  Stops stops;
  for (const pugi::xml_node route : descendants(parse_xml(document, text, input), "rte")) {
    stops.emplace_back();
    for (const pugi::xml_node point : descendants(route, "rtept")) {
      const Place place = gpx_place(point);
      meta::io::Stop& stop = stops.back().emplace_back(meta::io::Stop{.name = place[2]});
      const auto north = meta::io::parse_real(place[0]);
      const auto east = meta::io::parse_real(place[1]);
      if (north && east) stop.place = meta::Point{*east, *north};
      const std::string source = text_of(child(point, "src"));
      const double number =
          source.starts_with("city ") ? meta::io::parse_real(source.substr(5)).value_or(0) : 0;
      if (number >= 1 && number <= meta::max_cities) stop.position = static_cast<meta::City>(number - 1);
    }
  }
  return stops;
}

}  // namespace command
