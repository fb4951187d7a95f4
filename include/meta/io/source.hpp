// A decoded input with its name, the options for reading it, and errors that say where they are.
#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/core/text.hpp"
#include "meta/io/detail/encoding.hpp"

namespace meta {

enum class FileFormat { tsplib, coordinates, matrix, roads };
enum class Decimal { point, comma };
enum class Traffic { one_way, two_way };

/// All but the first are needed only when a file is ambiguous, and the error then says which.
struct ReadOptions {
  bool exact_distances = false;  ///< Unrounded distances between a TSPLIB file's coordinates.
  std::optional<FileFormat> format{};
  std::optional<Decimal> decimal{};
  std::vector<std::string> columns{};  ///< Names for a table's columns in order, in place of its header.
  std::optional<Traffic> roads{};
};

inline constexpr std::size_t max_file_bytes = std::size_t{1} << 32U;
inline constexpr std::size_t max_line_bytes = std::size_t{1} << 28U;

namespace detail {

inline std::string_view trimmed(std::string_view text) {
  const auto blank = [](char c) { return c == ' ' || c == '\t' || c == '\n' || c == '\f' || c == '\v'; };
  for (std::size_t before = text.size() + 1; text.size() < before;) {
    before = text.size();
    while (!text.empty() && blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && blank(text.back())) text.remove_suffix(1);
    if (text.starts_with("\u00a0")) text.remove_prefix(2);
    if (text.ends_with("\u00a0")) text.remove_suffix(2);
  }
  return text;
}

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

inline std::string upper_case(std::string_view text) {
  std::string upper(text);
  for (char& c : upper) c = c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
  return upper;
}

/// For messages: in quotes, and cut short at a whole character.
inline std::string excerpt(std::string_view text) {
  std::size_t end = std::min<std::size_t>(text.size(), 40);
  while (end < text.size() && (static_cast<unsigned char>(text[end]) & 0xc0U) == 0x80) ++end;
  return std::string("'").append(text.substr(0, end)) + (end < text.size() ? "...'" : "'");
}

/// The ways to write that there is no edge.
inline bool means_forbidden(std::string_view cell) {
  if (cell.empty() || cell.size() > 9 || is_digit(cell.front())) return false;
  const std::string word = upper_case(cell.substr(cell.starts_with('+') ? 1 : 0));
  return word == "INF" || word == "INFINITY" || word == "∞";
}

struct Line {
  std::string_view text;
  std::size_t number = 0;
};

class Source {
 public:
  Source(std::string bytes, std::string name)
      : name_(std::move(name)), text_(std::move(bytes)), encoding_(decode(text_, name_)) {
    if (trimmed(text_).empty()) fail("the file is empty");
  }

  [[nodiscard]] std::string_view text() const { return text_; }
  [[nodiscard]] const std::string& encoding() const { return encoding_; }

  [[noreturn]] void fail(const std::string& cause) const { throw InputError(name_ + ": " + cause); }
  [[noreturn]] void fail(std::size_t line, const std::string& cause) const {
    throw InputError(name_ + ":" + std::to_string(line) + ": " + cause);
  }

  /// Moves `line`, which starts out empty, on to the next one; false at the end.
  bool advance(Line& line) const {
    const std::size_t first =
        line.number == 0 ? 0
                         : static_cast<std::size_t>(line.text.data() - text_.data()) + line.text.size() + 1;
    if (first >= text_.size()) return false;
    line = {text().substr(first, text_.find('\n', first) - first), line.number + 1};
    if (line.text.size() > max_line_bytes) fail(line.number, "the line is longer than the limit of 256 MB");
    return true;
  }

 private:
  std::string name_;
  std::string text_;
  std::string encoding_;
};

}  // namespace detail
}  // namespace meta
