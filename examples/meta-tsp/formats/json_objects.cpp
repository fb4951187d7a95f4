// A JSON object whose members are tables, of which one is read: a matrix, or a list of places.
// Every other member is used or warned of.
#include <algorithm>
#include <cctype>
#include <set>
#include <tuple>

#include "json.hpp"
#include "meta/io/osrm.hpp"

namespace command {
namespace {

/// Whether the key, in any case, has one of these in it.
bool has_part(std::string key, std::initializer_list<const char*> parts) {
  for (char& c : key) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return std::any_of(parts.begin(), parts.end(),
                     [&](const char* part) { return key.find(part) != std::string::npos; });
}

bool is_among(const std::string& key, std::initializer_list<const char*> keys) {
  return std::any_of(keys.begin(), keys.end(), [&](const char* one) {
    return key.size() == std::string_view(one).size() && has_part(key, {one});
  });
}

// Labels a matrix by a list beside it that has a different name for each city, and returns that list's key.
// Travel costs take any such list, and ids too, but not the names of OSRM's sources, which are streets.
std::string label_matrix(meta::Instance& instance, const Value& document, const Input& input) {
  std::vector<std::string> keys{"names", "labels", "cities", "locations", "places", "addresses", "nodes"};
  for (const auto& entry : document.items()) {
    const bool waypoints = entry.key() == "sources" || entry.key() == "destinations";
    const bool streets =
        waypoints && !items(entry.value()).empty() && entry.value().front().contains("location");
    if (input.is_travel() ? !streets : entry.key() == "sources") keys.push_back(entry.key());
  }
  for (const std::string& key : keys) {
    std::vector<std::string> labels;
    for (const Value& entry : items(member(document, key))) {
      const Value& name = entry.is_object()
                              ? member(entry, entry.contains("name") || !input.is_travel() ? "name" : "id")
                              : entry;
      const bool id = input.is_travel() && name.is_number_integer() &&
                      (entry.is_object() || is_among(key, {"id", "ids", "index", "nodes"}));
      if ((name.is_string() || id) && !cell_of(name).empty())
        labels.push_back(id ? cell_of(name) : name.get<std::string>());
    }
    if (labels.size() != instance.size() || std::set(labels.begin(), labels.end()).size() != labels.size())
      continue;
    instance.set_labels(std::move(labels));
    return key;
  }
  return {};
}

void warn_of_rest(meta::Instance& instance, const Value& document, const std::set<std::string>& used,
                  const Input& input) {
  std::vector<std::string> remarks;
  std::vector<std::string> rest;
  for (const auto& entry : document.items()) {
    if (used.contains(entry.key()) || entry.value().empty()) continue;
    const bool remark = is_among(entry.key(), {"name", "title", "comment", "description", "version",
                                               "data_version", "status", "metadata", "bbox", "$schema"});
    (remark ? remarks : rest).push_back(entry.key());
  }
  if (!remarks.empty()) note_unused(instance, quoted_list(remarks));
  if (!rest.empty())
    warn_unused(instance, quoted_list(rest),
                "such members are not supported; rules come from flags and from the fields of stops", input);
}

void require_no_travel(const Input& input) {
  if (input.reading.travel) input.fail("this file has its own distances, and --travel needs a list of stops");
}

bool is_osrm(const Value& document, const Input& input) {
  const auto has_any = [&](std::initializer_list<const char*> keys) {
    return std::any_of(keys.begin(), keys.end(),
                       [&](const char* key) { return member(document, key).is_array(); });
  };
  if (!document.is_object() || (!input.table.empty() && !is_among(input.table, {"durations", "distances"})))
    return false;
  const auto& sources = items(member(document, "sources"));
  if (has_any({"durations", "distances"}))
    return member(document, "code").is_string() || document.contains("fallback_speed_cells") ||
           (!sources.empty() && sources.front().contains("location"));
  if (has_any({"routes", "trips", "matchings"}))
    return document.contains("code") || document.contains("waypoints");
  return member(document, "code").is_string() &&
         std::none_of(document.begin(), document.end(),
                      [](const Value& value) { return value.is_array() && !value.empty(); });
}

// `table` is empty for the one that travel prefers.
meta::Travel read_osrm(Value document, const std::string& table, const Input& input) {
  const auto no_road = meta::io::parse_real(input.reading.no_road.value_or(""));
  for (const char* key : {"durations", "distances"}) {
    if (!no_road || !member(document, key).is_array()) continue;
    for (Value& row : document[key]) std::replace(row.begin(), row.end(), Value(*no_road), Value());
  }
  meta::Travel travel = meta::travel_from_osrm(document, input.name, table);
  const std::string labels = label_matrix(travel.costs, document, input);
  warn_of_rest(travel.costs, document,
               {"code", "durations", "distances", "sources", "destinations", "fallback_speed_cells", labels},
               input);
  return travel;
}

meta::Instance read_osrm_alone(Value document, const Input& input) {
  require_no_travel(input);
  std::vector<std::string> tables;
  for (const char* key : {"distances", "durations"}) {
    if (member(document, key).is_array()) tables.emplace_back(key);
  }
  check_choice(tables, input);
  const std::string table = input.table.empty() && !tables.empty() ? tables.front() : input.table;
  meta::Instance instance = read_osrm(std::move(document), table, input).costs;
  note_choice(instance, table, tables, input);
  return instance;
}

meta::Instance read_matrix(const Value& document, const std::string& key, Input input) {
  require_no_travel(input);
  const auto& sources = items(member(document, "sources"));
  const auto& targets = items(member(document, "destinations"));
  const auto same = [](const Value& one, const Value& other) {
    return member(one, "location") == member(other, "location");
  };
  if (!sources.empty() && !targets.empty() &&
      !std::equal(sources.begin(), sources.end(), targets.begin(), targets.end(), same))
    input.fail(
        "the sources are not the destinations, in the same order; a tour needs the table of all places to "
        "all");
  meta::io::Sheet sheet({"JSON '" + meta::io::one_line(key) + "'"});
  const bool travel = input.is_travel();
  if (travel) {  // A title, which may name the unit.
    sheet.add(key + " " + (member(document, "unit").is_string() ? cell_of(document["unit"]) : ""));
    sheet.end_row();
  }
  const Value& rows = document[key];
  for (const Value& row : rows) {
    if (items(row).size() != rows.size())
      input.fail("'" + key + "' has " + std::to_string(rows.size()) + " rows, but one of them has " +
                 std::to_string(items(row).size()) + " entries; a matrix must be square");
    for (const Value& cell : row) {
      if (!cell.is_number() && !cell.is_null() && !meta::io::parse_real(cell_of(cell)))
        input.fail("'" + key + "' holds " + cell.dump().substr(0, 40) +
                   ", which is neither a number nor null");
      cell.is_number() ? sheet.add_number(cell.get<double>()) : sheet.add(cell_of(cell));
    }
    end_row(sheet, input);
  }
  if (!travel) input.reading.format = meta::FileFormat::matrix;
  input.reading.header = false;
  return std::move(sheet).read(input.name, input.reading);
}

class ObjectReader {
 public:
  ObjectReader(const Value& document, const Input& input) : document_(document), input_(input) {}

  meta::Instance read() {
    if (input_.table.empty() && document_.contains("vehicles") &&
        (document_.contains("jobs") || document_.contains("shipments")))
      input_.fail("this is a VROOM problem, whose vehicles, jobs and shipments are not supported; " +
                  input_.table_flag() + " NAME reads one of its lists or matrices alone");
    std::vector<std::string> keys = tables();
    if (keys.empty()) {
      const Value& message = member(document_, "message");
      input_.fail(message.is_string()
                      ? "the reply holds no table, but says: " + cell_of(message).substr(0, 200)
                      : "no member of the JSON object is a matrix or a list of places");
    }
    check_choice(keys, input_);
    chosen_ = input_.table.empty() ? keys.front() : input_.table;
    used_ = {chosen_, "sources", "destinations", "code"};
    if (input_.is_travel()) used_.insert("unit");
    meta::Instance instance =
        rank(chosen_) <= Rank::matrix ? read_matrix(document_, chosen_, input_) : read_places();
    if (!instance.has_coordinates() && !instance.has_labels())
      used_.insert(label_matrix(instance, document_, input_));
    set_terminals(instance);
    std::erase_if(keys, [&](const std::string& key) { return key != chosen_ && used_.contains(key); });
    note_choice(instance, chosen_, keys, input_);
    used_.insert(keys.begin(), keys.end());
    warn_of_rest(instance, document_, used_, input_);
    return instance;
  }

 private:
  enum class Rank { preferred, matrix, square, list, depots };

  static bool names_depot(const std::string& key) {
    return has_part(key, {"depot", "warehouse"}) || is_among(key, {"hub", "base", "home", "start", "origin"});
  }
  static bool names_end(const std::string& key) {
    return is_among(key, {"end", "finish", "destination", "end_depot"});
  }

  // Only its key says that rows are a matrix; the rules for tables judge those that are merely square.
  [[nodiscard]] Rank rank(const std::string& key) const {
    const Value& rows = document_[key];
    const bool square = rows.front().is_array() && rows.size() > 3 && rows.front().size() == rows.size();
    if (rows.front().is_array() && (has_part(key, {"distance", "duration", "matri"}) ||
                                    (square && has_part(key, {"cost", "time", "weight"})) ||
                                    (input_.is_travel() && rows.front().size() == rows.size())))
      return has_part(key, {"distance"}) != input_.is_travel() ? Rank::preferred : Rank::matrix;
    return square ? Rank::square : names_depot(key) ? Rank::depots : Rank::list;
  }

  // The likeliest first; among lists, the longest. With travel costs from elsewhere, a list is wanted.
  [[nodiscard]] std::vector<std::string> tables() const {
    std::set<std::tuple<bool, Rank, std::size_t, std::string>> ranked;
    for (const auto& entry : document_.items()) {
      const auto& rows = items(entry.value());
      if (rows.empty() || rows.front().is_primitive() || entry.key() == "sources" ||
          entry.key() == "destinations")
        continue;
      const Rank its = rank(entry.key());
      ranked.emplace(input_.reading.travel && its <= Rank::matrix, its, its == Rank::list ? ~rows.size() : 0,
                     entry.key());
    }
    std::vector<std::string> keys;
    keys.reserve(ranked.size());
    for (const auto& entry : ranked) keys.push_back(std::get<std::string>(entry));
    return keys;
  }

  // Depots that stand beside the list come first in it, and an end comes last.
  meta::Instance read_places() {
    const Value& stops = document_[chosen_];
    Value before = Value::array();
    Value after = Value::array();
    for (const auto& entry : document_.items()) {
      const std::string& key = entry.key();
      const Value& value = entry.value();
      if (key == chosen_ || input_.is_travel() || value.is_primitive() || value.empty() ||
          !(names_depot(key) || names_end(key)))
        continue;
      const bool several = value.is_array() && value.front().is_structured();
      if (!several && value.is_array() && (value.size() < 2 || !value.front().is_number()))
        continue;  // Names, or one position.
      for (Value place : several ? value : Value::array({value})) {
        if (place.type() != stops.front().type())
          input_.fail("'" + key + "' is not written like the places in '" + chosen_ +
                      "', so it cannot be read with them");
        const auto listed = std::find(stops.begin(), stops.end(), place);
        if (place.is_object() && stops.front().contains("name") && !place.contains("name"))
          place["name"] = key;
        if (listed == stops.end()) (names_end(key) ? after : before).push_back(place);
        if (listed != stops.end())
          (names_end(key) ? ends_ : depots_).push_back(static_cast<meta::City>(listed - stops.begin()));
        if (before.size() + after.size() + ends_.size() + depots_.size() > max_terminals)
          input_.fail("there are more depots than the limit of " + std::to_string(max_terminals));
      }
      used_.insert(key);
    }
    if (before.empty() && after.empty()) return read_list(stops, input_);
    first_stop_ = static_cast<meta::City>(before.size());
    for (auto* listed : {&depots_, &ends_}) {
      for (meta::City& city : *listed) city += first_stop_;
    }
    for (meta::City city = 0; city < first_stop_; ++city) depots_.push_back(city);
    before.insert(before.end(), stops.begin(), stops.end());
    for (const Value& end : after) {
      ends_.push_back(static_cast<meta::City>(before.size()));
      before.push_back(end);
    }
    meta::Instance instance = read_list(before, input_);
    if (instance.size() != before.size())
      input_.fail("the depot and '" + chosen_ + "' do not make one list of places");
    return instance;
  }

  // "depot": "Mill" names a city by its label or id, and "depot": 0 failing that by its position from 0.
  meta::City city_meant(meta::Instance& instance, const std::string& key, const Value& value) const {
    const Value& stops = document_[chosen_];
    for (meta::City stop = 0; stop < stops.size() && first_stop_ + stop < instance.size(); ++stop) {
      if (member(stops[stop], "id") == value) return first_stop_ + stop;
    }
    for (meta::City city = 0; city < instance.size() && instance.has_labels(); ++city) {
      if (instance.label(city) == cell_of(value) || instance.id(city) == cell_of(value))
        return instance.find(cell_of(value));
    }
    if (!value.is_number_unsigned() || value.get<std::size_t>() >= instance.size() - first_stop_)
      input_.fail("'" + key + "' is " + value.dump().substr(0, 40) + ", which is no name or position in '" +
                  chosen_ + "'");
    const meta::City city = first_stop_ + value.get<meta::City>();
    if (value != 0)
      instance.add_warning(input_.name + ": '" + key + "' was counted from 0, and so is '" +
                           instance.label(city) + "'; --depot names another");
    return city;
  }

  void set_terminals(meta::Instance& instance) {
    for (const std::string key : {"depot", "depots", "depot_index", "depot_id"}) {
      const Value& value = member(document_, key);
      if (used_.contains(key) || input_.is_travel() || value.empty() || value.is_object() ||
          value.size() > max_terminals || value.front().is_structured())
        continue;
      if (key == "depot" && value.size() > 1) continue;  // These are coordinates.
      for (const Value& one : value) depots_.push_back(city_meant(instance, key, one));
      used_.insert(key);
    }
    instance.set_default_shape({.depots = depots_, .ends = ends_});
  }

  static constexpr std::size_t max_terminals = 1000;

  const Value& document_;
  const Input& input_;
  std::string chosen_;
  std::set<std::string> used_;
  meta::Route depots_;
  meta::Route ends_;
  meta::City first_stop_ = 0;
};

meta::Instance read_value(Value document, const Input& input) {
  if (document.is_array()) {
    check_choice({}, input);
    return read_list(document, input);
  }
  if (is_osrm(document, input)) return read_osrm_alone(std::move(document), input);
  const auto keys = {"features", "geometry", "geometries", "coordinates"};
  if (!document.contains("type") ||
      std::none_of(keys.begin(), keys.end(), [&](auto key) { return document.contains(key); }))
    return ObjectReader(document, input).read();
  meta::Instance instance = read_geojson(document, input);
  warn_of_rest(instance, document,
               {"type", "crs", "features", "geometry", "geometries", "coordinates", "properties", "id"},
               input);
  return instance;
}

}  // namespace

meta::Instance read_json(const std::string& text, const Input& input) {
  return read_value(parse_json(text, input), input);
}

meta::Travel read_json_travel(const std::string& text, const Input& input) {
  Value document = parse_json(text, input);
  if (is_osrm(document, input)) return read_osrm(std::move(document), input.table, input);
  return {read_value(std::move(document), input), input.name};
}

}  // namespace command
