// JSON documents, and ways into them that give nothing where a value is not of the kind expected.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "readers.hpp"

namespace command {

using Value = nlohmann::json;

Value parse_json(const std::string& text, const Input& input, bool limited = true);
const Value& member(const Value& object, const std::string& key);
const Value::array_t& items(const Value& list);

/// A string as it is, and any other value as JSON.
std::string cell_of(const Value& value);

meta::Instance read_geojson(const Value& document, const Input& input);

/// Rows of numbers, or records.
meta::Instance read_list(const Value& list, const Input& input);

}  // namespace command
