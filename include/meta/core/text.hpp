// Numbers to text and back, whatever the locale.
#pragma once

#include <array>
#include <charconv>
#include <locale>
#include <optional>
#include <sstream>
#include <string>
#include <string_view>
#include <version>

namespace meta::detail {

/// A decimal number and nothing else; "inf" and "nan" are not numbers.
inline std::optional<double> parse_real(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  if (text.empty() || text.find_first_not_of("0123456789+-.eE") != std::string_view::npos)
    return std::nullopt;
  double value = 0;
#if defined(__cpp_lib_to_chars)
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
#else
  std::istringstream stream{std::string(text)};
  stream.imbue(std::locale::classic());
  if (!(stream >> value) || !stream.eof()) return std::nullopt;
#endif
  return value;
}

/// The shortest text that reads back as `value`, without an exponent at everyday sizes.
inline std::string exact_text(double value) {
  std::array<char, 64> buffer{};
  const double size = value < 0 ? -value : value;
  const auto format =
      size == 0 || (size >= 1e-5 && size < 1e16) ? std::chars_format::fixed : std::chars_format::general;
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format).ptr};
}

/// At most `decimals` decimals, and more where that would leave fewer than three digits.
inline std::string rounded_text(double value, int decimals = 3) {
  std::array<char, 64> buffer{};
  const double size = value < 0 ? -value : value;
  const bool plain = size == 0 || (size >= 0.1 && size < 1e15);
  const auto format = plain ? std::chars_format::fixed : std::chars_format::general;
  std::string text(
      buffer.data(),
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format, plain ? decimals : 3).ptr);
  if (plain && decimals > 0) text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

}  // namespace meta::detail
