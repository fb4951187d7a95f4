// Bytes as people save them (UTF-8, UTF-16, UTF-32, Windows-1252; any line ends) to UTF-8 with "\n".
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "meta/core/error.hpp"

namespace meta::detail {

inline void append_utf8(std::string& text, std::uint32_t code) {
  const unsigned extra = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text += static_cast<char>((extra == 0 ? 0 : 0xff80U >> extra) | code >> (6 * extra));
  for (unsigned left = extra; left > 0; --left)
    text += static_cast<char>(0x80U | (code >> (6 * (left - 1)) & 0x3fU));
}

/// The length of the well-formed UTF-8 character that begins `text`, or 0.
inline std::size_t utf8_length(std::string_view text) {
  const auto byte = [&](std::size_t i) -> std::uint32_t {
    return i < text.size() ? static_cast<unsigned char>(text[i]) : 0;
  };
  if (byte(0) < 0x80) return 1;
  if (byte(0) < 0xc2 || byte(0) > 0xf4) return 0;
  const std::size_t length = byte(0) < 0xe0 ? 2 : byte(0) < 0xf0 ? 3 : 4;
  std::uint32_t code = byte(0) & 0x7fU >> length;
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xc0U) != 0x80) return 0;
    code = code << 6U | (byte(i) & 0x3fU);
  }
  const bool shortest = length == 2 || code >= (length == 3 ? 0x800U : 0x10000U);
  return shortest && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff) ? length : 0;
}

inline bool is_utf8(std::string_view text) {
  unsigned char any = 0;  // Most files are ASCII, which this loop finds at the speed of memory.
  for (const char c : text) any |= static_cast<unsigned char>(c);
  for (std::size_t length = 0; any >= 0x80 && !text.empty(); text.remove_prefix(length)) {
    length = static_cast<unsigned char>(text.front()) < 0x80 ? 1 : utf8_length(text);
    if (length == 0) return false;
  }
  return true;
}

/// What is well-formed UTF-8 stays, since files get pasted together and such runs hardly occur by chance.
inline std::string from_windows_1252(std::string_view bytes) {
  static constexpr std::array<std::uint16_t, 32> specials{
      0x20ac, 0x81,   0x201a, 0x192,  0x201e, 0x2026, 0x2020, 0x2021, 0x2c6,  0x2030, 0x160,
      0x2039, 0x152,  0x8d,   0x17d,  0x8f,   0x90,   0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
      0x2013, 0x2014, 0x2dc,  0x2122, 0x161,  0x203a, 0x153,  0x9d,   0x17e,  0x178};
  std::string text;
  for (std::size_t length = 0; !bytes.empty(); bytes.remove_prefix(std::max<std::size_t>(length, 1))) {
    length = utf8_length(bytes);
    text += bytes.substr(0, length);
    const std::uint32_t code = static_cast<unsigned char>(bytes.front());
    if (length == 0) append_utf8(text, code < 0xa0 ? specials[code - 0x80] : code);
  }
  return text;
}

inline std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian,
                             const std::string& source) {
  require(bytes.size() % width == 0,
          source + ": the file ends in the middle of a character; it may have been cut short");
  const auto unit = [&](std::size_t at) {
    std::uint32_t code = 0;
    for (std::size_t i = 0; i < width && at < bytes.size(); ++i)
      code = code << 8U | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    return code;
  };
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += width) {
    std::uint32_t code = unit(at);
    if (code >> 10U == 0x36 && unit(at + width) >> 10U == 0x37)
      code = 0x10000 + ((code & 0x3ffU) << 10U | (unit(at += width) & 0x3ffU));
    append_utf8(text, code > 0x10ffff || code >> 11U == 0x1b ? 0xfffd : code);
  }
  return text;
}

/// Converts `bytes` in place, and returns the name of their encoding.
inline std::string decode(std::string& bytes, const std::string& source) {
  using namespace std::string_view_literals;
  require(
      !bytes.starts_with("PK\3\4"),
      source + ": this is an .xlsx workbook or another zip archive; save it as CSV, or give it to meta-tsp");
  require(!bytes.starts_with("\xd0\xcf\x11\xe0"),
          source + ": this is an .xls or encrypted workbook; save it as CSV");
  require(!bytes.starts_with("\x1f\x8b"), source + ": this is a gzip file; unpack it first");
  std::string encoding = "UTF-8";
  const auto zero_at = [&](std::size_t i) { return i < bytes.size() && bytes[i] == 0; };
  if (bytes.starts_with("\xff\xfe\0\0"sv) || bytes.starts_with("\0\0\xfe\xff"sv)) {
    bytes = from_wide(bytes, 4, zero_at(0), source);
    encoding = "UTF-32";
  } else if (bytes.starts_with("\xff\xfe") || bytes.starts_with("\xfe\xff") || zero_at(0) != zero_at(1)) {
    bytes = from_wide(bytes, 2, bytes.starts_with("\xfe\xff") || zero_at(0), source);
    encoding = "UTF-16";
  } else if (!is_utf8(bytes)) {
    bytes = from_windows_1252(bytes);
    encoding = "Windows-1252";
  }
  while (bytes.starts_with("\xef\xbb\xbf")) bytes.erase(0, 3);
  while (bytes.ends_with('\x1a') || bytes.ends_with('\0')) bytes.pop_back();
  require(bytes.find('\0') == std::string::npos, source + ": this is not a text file");
  if (bytes.find('\r') == std::string::npos) return encoding;
  std::size_t kept = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) {
    const std::size_t end = std::min(bytes.size(), bytes.find('\r', at));
    std::char_traits<char>::move(bytes.data() + kept, bytes.data() + at, end - at);
    kept += end - at;
    at = end;
    if (at < bytes.size() && bytes.compare(at, 2, "\r\n") != 0 && bytes.compare(at, 3, "\r\r\n") != 0)
      bytes[kept++] = '\n';
  }
  bytes.resize(kept);
  return encoding;
}

}  // namespace meta::detail
