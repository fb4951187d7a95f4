// What the readers in this folder offer each other.
#pragma once

#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "formats.hpp"
#include "meta/io/sheet.hpp"
#include "meta/io/stops.hpp"

namespace command {

using Stops = std::vector<std::vector<meta::io::Stop>>;

/// To UTF-8. Throws if the encoding is unknown or the bytes do not fit it.
std::string transcode(std::string bytes, const std::string& encoding, const Input& input);

meta::Instance read_json(const std::string& text, const Input& input);
Stops read_json_routes(const std::string& text, const Input& input);

/// GPX or KML.
meta::Instance read_map(const std::string& text, const Input& input);
Stops read_gpx_routes(const std::string& text, const Input& input);

/// Parses within the limits, and expands no entities but XML's own. `text` is UTF-8.
pugi::xml_node parse_xml(pugi::xml_document& document, const std::string& text, const Input& input);

// These ignore namespace prefixes.
std::string_view name_of(pugi::xml_node node);
pugi::xml_node child(pugi::xml_node parent, std::string_view name);
std::vector<pugi::xml_node> descendants(pugi::xml_node parent, std::string_view name);
std::string attribute(pugi::xml_node node, std::string_view name);
std::string text_of(pugi::xml_node node);

/// Writes a workbook's times and dates as text, by the styles of their cells.
class CellTimes {
 public:
  enum class Shows { number, time, date };

  CellTimes() = default;
  explicit CellTimes(pugi::xml_node styles);

  /// "8:30:00" or "2025-03-01 8:30:00" for a number that is styled so, and else `value`.
  [[nodiscard]] std::string shown(pugi::xml_node cell, const std::string& value) const;

 private:
  std::vector<Shows> styles_;
};

/// Ends a row, unless the table has outgrown the limit.
void end_row(meta::io::Sheet& sheet, const Input& input);

/// Adds to what the description lists as not used.
void note_unused(meta::Instance& instance, const std::string& what);

/// "'a', 'b'"; a long list is cut short.
std::string quoted_list(const std::vector<std::string>& names);

/// Says which of a file's tables was read, and warns if the user did not choose it.
void note_choice(meta::Instance& instance, const std::string& chosen, std::vector<std::string> all,
                 const Input& input);

/// Fails if `--table` names none of these.
void check_choice(const std::vector<std::string>& all, const Input& input);

}  // namespace command
