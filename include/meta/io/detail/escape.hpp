// Keeps users' text as text in each output format.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "meta/core/text.hpp"
#include "meta/io/detail/encoding.hpp"

namespace meta::detail {

/// Passes each character through `escape`; bytes that are not UTF-8 become U+FFFD.
inline std::string escaped(std::string_view text, auto escape) {
  std::string result;
  while (!text.empty()) {
    const std::size_t length = utf8_length(text);
    result += length == 0 ? std::string("\ufffd") : escape(text.substr(0, length));
    text.remove_prefix(length == 0 ? 1 : length);
  }
  return result;
}

inline bool is_control(std::string_view character) {
  const auto last = static_cast<unsigned char>(character.back());
  return character.size() == 1 ? last < 0x20 || last == 0x7f : character.front() == '\xc2' && last < 0xa0;
}

/// For terminals and line-based formats.
inline std::string one_line(std::string_view text) {
  return escaped(
      text, [](std::string_view character) { return std::string(is_control(character) ? " " : character); });
}

inline std::string xml_text(std::string_view text) {
  return escaped(text, [](std::string_view character) {
    if (is_control(character) || character == "\xef\xbf\xbe" || character == "\xef\xbf\xbf")
      return std::string(" ");
    const bool special = std::string_view("<>&\"'").find(character) != std::string_view::npos;
    return special ? "&#" + std::to_string(int{character.front()}) + ";" : std::string(character);
  });
}

inline std::string json_string(std::string_view text) {
  const auto escape = [](std::string_view character) {
    const auto code = static_cast<unsigned char>(character.front());
    if (code < 0x20)
      return std::string(code < 0x10 ? "\\u000" : "\\u001") + std::string_view("0123456789abcdef")[code % 16];
    return std::string(code == '"' || code == '\\' ? "\\" : "").append(character);
  };
  return '"' + escaped(text, escape) + '"';
}

/// A spreadsheet would run a cell that begins like a formula, so such a cell gets an apostrophe first.
inline std::string csv_cell(std::string_view text) {
  const std::size_t first = text.find_first_not_of(' ');
  const bool formula = first != std::string_view::npos &&
                       std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos &&
                       !parse_real(text);
  const std::string cell = std::string(formula ? 1 : 0, '\'') + escaped(text, [](std::string_view character) {
                             return std::string(character == "\"" ? "\"\"" : character);
                           });
  return cell.find_first_of(",;\"\t\r\n#") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace meta::detail
