// Tells the formats apart.
#include <algorithm>

#include "meta/io/read_instance.hpp"
#include "meta/io/routes.hpp"
#include "readers.hpp"

namespace command {
namespace {

using meta::io::Syntax;

// JSON or XML as UTF-8. An XML declaration may name the encoding; `guessed` says that nothing did.
std::string document_text(std::string bytes, const Input& input, bool& guessed) {
  if (bytes.size() > max_document_bytes)
    input.fail("the file is larger than the limit of 256 MB for JSON and XML");
  const std::string declaration =
      bytes.starts_with("<?xml") ? bytes.substr(0, std::min<std::size_t>(200, bytes.find("?>"))) : "";
  const std::size_t quote = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (quote != std::string::npos && input.encoding.empty()) {
    const std::string encoding =
        declaration.substr(quote + 1, declaration.find_first_of("\"'/", quote + 1) - quote - 1);
    const bool unicode = encoding.empty() || encoding.starts_with("UTF") || encoding.starts_with("utf");
    // An editor that saves as UTF-8 leaves the declaration as it was.
    if (!unicode && !meta::io::is_utf8(bytes)) bytes = transcode(std::move(bytes), encoding, input);
  }
  guessed = !meta::io::is_utf8(bytes) && bytes.find('\0') == std::string::npos;
  return meta::io::to_utf8(std::move(bytes), input.name);
}

}  // namespace

meta::Instance read_document(std::string bytes, Syntax syntax, const Input& input) {
  bool guessed = false;
  const std::string text = document_text(std::move(bytes), input, guessed);
  meta::Instance instance = syntax == Syntax::json ? read_json(text, input) : read_map(text, input);
  if (guessed)
    instance.add_warning(
        input.name +
        ": the text is not UTF-8 and was taken as Windows-1252; if names look wrong, give --encoding");
  return instance;
}

std::size_t bytes_of(const Fields& record) {
  std::size_t bytes = 0;
  for (const auto& [key, field] : record) bytes += key.size() + field.text.size() + 8;
  return bytes;
}

void check_table_size(std::size_t bytes, const Input& input) {
  if (bytes > max_document_bytes) input.fail("the table is larger than the limit of 256 MB");
}

void end_row(meta::io::Sheet& sheet, const Input& input) {
  sheet.end_row();
  check_table_size(sheet.size(), input);
}

void note_unused(meta::Instance& instance, const std::string& what) {
  const std::string& text = instance.description();
  instance.set_description(text + (text.find("; not used: ") == std::string::npos ? "; not used: " : "; ") +
                           what);
}

void warn_unused(meta::Instance& instance, const std::string& what, const std::string& reason,
                 const Input& input) {
  note_unused(instance, what);
  instance.add_warning(input.name + ": not used: " + what + "; " + reason);
}

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string quoted_list(const std::vector<std::string>& names) {
  constexpr std::size_t most = 12;
  std::string text;
  for (std::size_t i = 0; i < std::min(most, names.size()); ++i)
    text.append(i > 0 ? ", '" : "'").append(names[i].substr(0, 100)).append("'");
  return names.size() > most ? text + ", ..." : text;
}

void check_choice(const std::vector<std::string>& all, const Input& input) {
  if (input.table.empty() || std::find(all.begin(), all.end(), input.table) != all.end()) return;
  input.fail("there is no table '" + input.table + "'; " +
             (all.empty() ? "this format has but one" : input.table_flag() + " takes " + quoted_list(all)));
}

void note_choice(meta::Instance& instance, const std::string& chosen, std::vector<std::string> all,
                 const Input& input) {
  std::erase(all, chosen);
  if (all.empty()) return;
  if (input.shared && all.size() == 1) return;
  note_unused(instance, quoted_list(all));
  if (input.table.empty())
    instance.add_warning(input.name + ": '" + chosen + "' was read and not " + quoted_list(all) + "; " +
                         input.table_flag() + " NAME chooses");
}

meta::Instance parse_any_instance(std::string bytes, const Input& input) {
  if (meta::io::syntax_of(bytes) == Syntax::zip) return read_archive(bytes, input);
  if (!input.encoding.empty()) bytes = transcode(std::move(bytes), input.encoding, input);
  const Syntax syntax = meta::io::syntax_of(bytes);
  if (syntax == Syntax::json || syntax == Syntax::xml) return read_document(std::move(bytes), syntax, input);
  check_choice({}, input);
  meta::Instance instance = meta::parse_instance(std::move(bytes), input.name, input.reading);
  std::string description = instance.description();
  if (const std::size_t at = description.find(", UTF-8"); at != std::string::npos && !input.encoding.empty())
    instance.set_description(description.replace(at + 2, 5, input.encoding));
  return instance;
}

meta::Travel parse_any_travel(std::string bytes, Input input) {
  input.reading.format = meta::FileFormat::travel;
  // --encoding is meant for the stops, and a file that a program wrote is UTF-8 whatever they are.
  if (meta::io::is_utf8(bytes)) input.encoding.clear();
  if (meta::io::syntax_of(bytes) != Syntax::json)
    return {parse_any_instance(std::move(bytes), input), input.name};
  if (!input.encoding.empty()) bytes = transcode(std::move(bytes), input.encoding, input);
  bool guessed = false;  // A name that is read wrongly is not found, which is an error.
  return read_json_travel(document_text(std::move(bytes), input, guessed), input);
}

meta::Routes parse_any_routes(const meta::Instance& instance, std::string bytes, const Input& input) {
  // The command's own files are UTF-8, whatever the instance's encoding is.
  if (!input.encoding.empty() && !meta::io::is_utf8(bytes))
    bytes = transcode(std::move(bytes), input.encoding, input);
  const Syntax syntax = meta::io::syntax_of(bytes);
  if (syntax != Syntax::json && syntax != Syntax::xml)
    return meta::parse_routes(instance, std::move(bytes), input.name);
  bool guessed = false;  // A name that is read wrongly is not found, which is an error.
  // The routes of millions of cities are above the limit for a document, so JSON has only that for any file.
  const Stops stops = syntax == Syntax::json
                          ? read_json_routes(meta::io::to_utf8(std::move(bytes), input.name), input)
                          : read_gpx_routes(document_text(std::move(bytes), input, guessed), input);
  if (stops.empty()) input.fail("these are not routes as --output or --json writes them");
  return meta::io::find_stops(instance, stops, input.name);
}

}  // namespace command
