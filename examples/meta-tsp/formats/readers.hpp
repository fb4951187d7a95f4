// What the readers in this folder offer each other.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "formats.hpp"
#include "meta/io/sheet.hpp"
#include "meta/io/stops.hpp"
#include "meta/io/text.hpp"

namespace command {

using Stops = std::vector<std::vector<meta::io::Stop>>;

/// To UTF-8. Throws if the encoding is unknown or the bytes do not fit it.
std::string transcode(std::string bytes, const std::string& encoding, const Input& input);

/// JSON or XML in any encoding.
meta::Instance read_document(std::string bytes, meta::io::Syntax syntax, const Input& input);

meta::Instance read_archive(const std::string& bytes, const Input& input);

meta::Instance read_json(const std::string& text, const Input& input);
meta::Travel read_json_travel(const std::string& text, const Input& input);
Stops read_json_routes(const std::string& text, const Input& input);

/// GPX or KML.
meta::Instance read_map(const std::string& text, const Input& input);
Stops read_gpx_routes(const std::string& text, const Input& input);

struct Field {
  std::string text;
  bool is_number = false;  ///< By its format, so that no decimal mark is in doubt.
};
using Fields = std::map<std::string, Field>;

void add_field(meta::io::Sheet& sheet, const Field& field);

/// The `leading` fields come first and outrank the others.
meta::Instance read_records(const std::vector<Fields>& records, const std::vector<std::string>& leading,
                            meta::io::Sheet::Origin origin, const Input& input);

/// What a record counts towards the limit on a table.
std::size_t bytes_of(const Fields& record);

void check_table_size(std::size_t bytes, const Input& input);

/// Ends a row, unless the table has outgrown the limit.
void end_row(meta::io::Sheet& sheet, const Input& input);

/// Adds to what the description lists as not used.
void note_unused(meta::Instance& instance, const std::string& what);

/// The same, with a warning that gives the `reason`.
void warn_unused(meta::Instance& instance, const std::string& what, const std::string& reason,
                 const Input& input);

/// "1 point", "2 points".
std::string counted(std::size_t count, const std::string& noun);

/// "'a', 'b'"; a long list is cut short.
std::string quoted_list(const std::vector<std::string>& names);

/// Says which of a file's tables was read, and warns if the user did not choose it.
void note_choice(meta::Instance& instance, const std::string& chosen, std::vector<std::string> all,
                 const Input& input);

/// Fails if `--table` names none of these.
void check_choice(const std::vector<std::string>& all, const Input& input);

}  // namespace command
