// Text as the library's own files and messages have it, for programs that print results or add a format.
#pragma once

#include <algorithm>
#include <iterator>
#include <string>
#include <string_view>

#include "meta/core/text.hpp"
#include "meta/io/detail/escape.hpp"
#include "meta/io/source.hpp"
#include "meta/routing/instance.hpp"

namespace meta::io {

using detail::exact_text;    ///< The shortest text that reads back as a number.
using detail::is_utf8;       ///< Whether bytes are well-formed UTF-8.
using detail::json_string;   ///< Users' text as a JSON string, with its quotes.
using detail::one_line;      ///< Users' text without control characters, for a terminal.
using detail::parse_real;    ///< A decimal number whatever the locale, or nothing.
using detail::rounded_text;  ///< A number for people, with at most so many decimals.

/// A rounded length with the instance's unit.
inline std::string length_text(const Instance& instance, double length) {
  return rounded_text(length) + (instance.unit().empty() ? "" : " ") + std::string(instance.unit());
}

/// "B > C" if the way from one city to the other passes through B and C; else empty.
inline std::string via_text(const Instance& instance, City from, City to) {
  std::string text;
  for (const City city : instance.via(from, to))
    text.append(text.empty() ? "" : " > ").append(instance.label(city));
  return text;
}

/// Text in any of the encodings that the readers know, as UTF-8 with "\n". `name` is for errors.
inline std::string to_utf8(std::string bytes, const std::string& name) {
  detail::decode(bytes, name);
  return bytes;
}

/// The library reads only `plain` text itself.
enum class Syntax { plain, json, xml, zip };

/// Judged from the ends of a file, in any of those encodings.
inline Syntax syntax_of(std::string_view bytes) {
  if (bytes.starts_with("PK\3\4")) return Syntax::zip;
  const auto visible = [](char c) { return c > ' ' && c < '\x7f'; };
  // Pasted JSON may have a comment or a Markdown fence above it.
  for (int lines = 0; lines < 20 && (bytes.starts_with("//") || bytes.starts_with("```")); ++lines)
    bytes.remove_prefix(std::min(bytes.size() - 1, bytes.find('\n')) + 1);
  std::string start;
  const std::string_view head = bytes.substr(0, 1024);
  std::copy_if(head.begin(), head.end(), std::back_inserter(start), visible);
  const auto last = std::find_if(bytes.rbegin(), bytes.rend(), visible);
  for (const std::string_view opening : {"{\"", "{}", "[[", "[{"}) {
    if (start.starts_with(opening)) return Syntax::json;
  }
  if (start.starts_with('[') && *last == ']' && start.find(']') + 1 >= start.size()) return Syntax::json;
  for (const std::string_view opening : {"<?xml", "<!", "<gpx", "<kml", "<html"}) {
    if (start.starts_with(opening)) return Syntax::xml;
  }
  return Syntax::plain;
}

}  // namespace meta::io

namespace meta::detail {

inline void require_plain(const Source& source) {
  const io::Syntax syntax = io::syntax_of(source.text());
  if (syntax == io::Syntax::plain) return;
  const std::string_view head = source.text().substr(0, 4096);
  const auto has = [&](std::string_view word) { return head.find(word) != std::string_view::npos; };
  const char* format = syntax == io::Syntax::json ? (has("\"Feature") ? "GeoJSON" : "JSON")
                       : has("<gpx")              ? "GPX"
                       : has("<kml")              ? "KML"
                                                  : "XML";
  source.fail(std::string("this is ") + format +
              ", which the library does not read; meta-tsp reads JSON, GeoJSON, GPX and KML");
}

}  // namespace meta::detail
