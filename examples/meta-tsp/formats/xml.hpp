// XML through pugixml, within limits.
#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "formats.hpp"

namespace command {

/// Parses within the limits, and expands no entities but XML's own. `text` is UTF-8.
pugi::xml_node parse_xml(pugi::xml_document& document, const std::string& text, const Input& input);

// These ignore namespace prefixes.
std::string_view name_of(pugi::xml_node node);
pugi::xml_node child(pugi::xml_node parent, std::string_view name);
std::vector<pugi::xml_node> descendants(pugi::xml_node parent, std::string_view name);
std::string attribute(pugi::xml_node node, std::string_view name);
std::string text_of(pugi::xml_node node);

}  // namespace command
