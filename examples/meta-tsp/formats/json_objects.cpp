// A JSON object whose members are tables, of which one is read: a matrix, or a list of places.
#include <algorithm>
#include <map>
#include <set>

#include "json.hpp"

namespace command {
namespace {

// The names beside a matrix, if there is a different one for each city.
std::vector<std::string> labels_in(const Value& document, std::size_t size) {
  for (const char* key :
       {"names", "labels", "cities", "locations", "places", "addresses", "nodes", "sources"}) {
    std::vector<std::string> labels;
    for (const Value& entry : items(member(document, key))) {
      const Value& name = entry.is_object() ? member(entry, "name") : entry;
      if (name.is_string() && !cell_of(name).empty()) labels.push_back(name.get<std::string>());
    }
    if (labels.size() == size && std::set(labels.begin(), labels.end()).size() == size) return labels;
  }
  return {};
}

meta::Instance read_matrix(const Value& document, const std::string& key, Input input) {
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
  input.reading.format = meta::FileFormat::matrix;
  input.reading.header = false;
  meta::Instance instance = std::move(sheet).read(input.name, input.reading);
  if (auto labels = labels_in(document, instance.size()); !labels.empty())
    instance.set_labels(std::move(labels));
  return instance;
}

meta::Instance read_object(const Value& document, const Input& input) {
  const auto has = [](const std::string& key, const char* part) {
    return key.find(part) != std::string::npos;
  };
  std::multimap<int, std::string> ranked;  // Distances, other matrices, lists.
  std::vector<std::string> rest;
  for (const auto& entry : document.items()) {
    const auto& rows = items(entry.value());
    const std::string& key = entry.key();
    const bool nested = !rows.empty() && rows.front().is_array();
    const bool matrix = nested && (has(key, "istance") || has(key, "uration") || has(key, "atri") ||
                                   (rows.size() > 3 && rows.front().size() == rows.size()));
    const bool list = nested || (!rows.empty() && rows.front().is_object());
    if (list && key != "sources" && key != "destinations")
      ranked.emplace(!matrix ? 2 : has(key, "istance") ? 0 : 1, key);
    if (!list && key != "code" && (rows.empty() || labels_in({{key, entry.value()}}, rows.size()).empty()))
      rest.push_back(key);
  }
  if (ranked.empty()) {
    const Value& message = member(document, "message");
    input.fail(message.is_string() ? "the reply holds no table, but says: " + cell_of(message).substr(0, 200)
                                   : "no member of the JSON object is a matrix or a list of places");
  }
  std::vector<std::string> keys;
  keys.reserve(ranked.size());
  for (const auto& entry : ranked) keys.push_back(entry.second);
  check_choice(keys, input);
  const auto chosen = std::find_if(ranked.begin(), ranked.end(), [&](const auto& entry) {
    return input.table.empty() || entry.second == input.table;
  });
  meta::Instance instance = chosen->first < 2 ? read_matrix(document, chosen->second, input)
                                              : read_list(document[chosen->second], input);
  note_choice(instance, chosen->second, keys, input);
  if (!rest.empty()) note_unused(instance, quoted_list(rest));
  return instance;
}

}  // namespace

meta::Instance read_json(const std::string& text, const Input& input) {
  const Value document = parse_json(text, input);
  if (document.is_array()) {
    check_choice({}, input);
    return read_list(document, input);
  }
  const auto keys = {"features", "geometry", "geometries", "coordinates"};
  const bool geographic = document.contains("type") && std::any_of(keys.begin(), keys.end(), [&](auto key) {
                            return document.contains(key);
                          });
  return geographic ? read_geojson(document, input) : read_object(document, input);
}

}  // namespace command
