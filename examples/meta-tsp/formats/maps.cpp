// The points of GPX and KML files, and GPX routes.
#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <sstream>

#include "readers.hpp"
#include "xml.hpp"

namespace command {
namespace {

using Place = std::array<std::string, 3>;  // Latitude, longitude and name.

Fields fields_of(const Place& place, std::size_t number, const Input& input) {
  if (place[0].empty() || place[1].empty())
    input.fail("point " + std::to_string(number) + " lacks a coordinate");
  Fields fields{{"latitude", {place[0], true}}, {"longitude", {place[1], true}}};
  if (!place[2].empty()) fields["name"] = {place[2]};
  return fields;
}

// No other column takes the place of the names, since stored tours number the points by position.
meta::Instance read_places(const std::vector<Fields>& places, const std::string& format, const Input& input) {
  std::vector<std::string> leading{"latitude", "longitude"};
  if (std::any_of(places.begin(), places.end(), [](const Fields& place) { return place.size() > 2; }))
    leading.emplace_back("name");
  return read_records(places, leading, {format, "point"}, input);
}

Place gpx_place(pugi::xml_node point) {
  return {attribute(point, "lat"), attribute(point, "lon"), text_of(child(point, "name"))};
}

meta::Instance read_gpx(pugi::xml_node root, const Input& input) {
  std::vector<std::string> kinds;
  std::vector<Fields> places;
  std::string chosen;
  for (const auto& [tag, kind] : {std::pair{"wpt", "waypoints"}, {"rtept", "routes"}, {"trkpt", "tracks"}}) {
    const auto points = descendants(root, tag);
    if (points.empty()) continue;
    kinds.emplace_back(kind);
    if (!chosen.empty() || (!input.table.empty() && input.table != kind)) continue;
    chosen = kind;
    std::set<Place> seen;  // Routes and tracks come back to a place.
    for (const pugi::xml_node point : points) {
      if (chosen == "waypoints" || seen.insert(gpx_place(point)).second)
        places.push_back(fields_of(gpx_place(point), places.size() + 1, input));
    }
  }
  if (kinds.empty()) input.fail("the GPX file has no waypoints, routes or tracks");
  check_choice(kinds, input);
  meta::Instance instance = read_places(places, "GPX " + chosen, input);
  note_choice(instance, chosen, kinds, input);
  if (const std::size_t count = descendants(root, chosen == "routes" ? "rte" : "trk").size();
      chosen != "waypoints" && count > 1)
    instance.add_warning(input.name + ": the points of " + std::to_string(count) + " " + chosen +
                         " were read as one list");
  return instance;
}

Place kml_place(pugi::xml_node mark, pugi::xml_node point, std::size_t number, const Input& input) {
  Place place{"", "", text_of(child(mark, "name"))};
  std::istringstream values(text_of(child(point, "coordinates")));
  std::getline(values >> std::ws, place[1], ',');
  std::getline(values >> std::ws, place[0], ',');
  std::string rest;
  if (std::getline(values, rest, ',') && !values.eof())
    input.fail("point " + std::to_string(number) + " has more than three coordinates");
  return place;
}

// A placemark's columns, with a schema or without.
Fields extended_data(pugi::xml_node mark) {
  Fields fields;
  const pugi::xml_node data = child(mark, "ExtendedData");
  const auto add = [&](const std::string& key, const std::string& text) {
    fields[key == "Name" || key == "NAME" ? "name" : key.substr(0, 100)] = {text};
  };
  for (const pugi::xml_node field : descendants(data, "Data")) {
    std::string key = attribute(field, "name");
    const std::string title = text_of(child(field, "displayName"));
    if (!title.empty() && title != key) key.append(" (").append(title).append(")");
    add(key, text_of(child(field, "value")));
  }
  for (const pugi::xml_node field : descendants(data, "SimpleData"))
    add(attribute(field, "name"), text_of(field));
  return fields;
}

class KmlReader {
 public:
  explicit KmlReader(const Input& input) : input_(input) {}

  meta::Instance read(pugi::xml_node root) {
    visit(root, "", false, input_.table.empty());
    if (places_.empty()) check_choice(folders_, input_);
    if (places_.empty())
      input_.fail(
          "the KML file has no placemark with a point; lines, areas and links to other files are not read");
    meta::Instance instance = read_places(places_, "KML placemarks", input_);
    if (pointless_ > 0)
      warn_unused(instance, counted(pointless_, "placemark") + " without a point",
                  "lines, areas and addresses are not supported", input_);
    if (links_ > 0)
      warn_unused(instance, counted(links_, "network link"), "links to other files are not followed", input_);
    if (passed_ > 0) note_unused(instance, counted(passed_, "placemark") + " in other folders");
    if (!hidden_.empty())
      instance.add_warning(input_.name +
                           ": hidden placemarks were read like the others: " + quoted_list(hidden_));
    if (read_folders_.size() > 1 && input_.table.empty())
      instance.add_warning(input_.name + ": the folders " +
                           quoted_list({read_folders_.begin(), read_folders_.end()}) +
                           " were read as one list; --table NAME chooses one");
    return instance;
  }

 private:
  void visit(pugi::xml_node node, const std::string& folder, bool hidden, bool wanted) {
    const std::string visibility = text_of(child(node, "visibility"));
    hidden = hidden || visibility.find_first_of("0f") != std::string::npos;
    if (name_of(node) == "NetworkLink") return void(links_ += wanted ? 1U : 0U);
    if (name_of(node) == "Placemark") return wanted ? add(node, folder, hidden) : void(++passed_);
    const bool groups = name_of(node) == "Folder" || name_of(node) == "Document";
    std::string name = groups ? text_of(child(node, "name")).substr(0, 200) : folder;
    if (groups && name.empty()) name = "number " + std::to_string(folders_.size() + 1);
    if (const std::size_t count = groups ? ++namesakes_[name] : 0; count > 1)
      name += " (" + std::to_string(count) + ")";
    if (groups) folders_.push_back(name);
    for (const pugi::xml_node inner : node)
      visit(inner, name, hidden, wanted || (groups && name == input_.table));
  }

  void add(pugi::xml_node mark, const std::string& folder, bool hidden) {
    const auto points = descendants(mark, "Point");
    pointless_ += points.empty() ? 1U : 0U;
    const Fields data = extended_data(mark);
    for (const pugi::xml_node point : points) {
      const std::size_t number = places_.size() + 1;
      Fields& fields =
          places_.emplace_back(fields_of(kml_place(mark, point, number, input_), number, input_));
      fields.insert(data.begin(), data.end());
      bytes_ += bytes_of(fields);
      check_table_size(bytes_, input_);
      if (hidden) hidden_.push_back(fields.contains("name") ? fields["name"].text : std::to_string(number));
      read_folders_.insert(folder);
    }
  }

  const Input& input_;
  std::vector<Fields> places_;
  std::vector<std::string> folders_;
  std::map<std::string, std::size_t> namesakes_;
  std::set<std::string> read_folders_;
  std::vector<std::string> hidden_;
  std::size_t pointless_ = 0;
  std::size_t links_ = 0;
  std::size_t passed_ = 0;
  std::size_t bytes_ = 0;
};

}  // namespace

meta::Instance read_map(const std::string& text, const Input& input) {
  pugi::xml_document document;
  const pugi::xml_node root = parse_xml(document, text, input);
  if (name_of(root) == "gpx") return read_gpx(root, input);
  if (name_of(root) == "kml" || name_of(root) == "Document") return KmlReader(input).read(root);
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
