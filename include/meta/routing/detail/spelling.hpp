// Comparing names as people type them: without regard to case or accents, and with slips.
#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace meta::detail {

/// UTF-8 text in lower case (Latin, Greek and Cyrillic), with Latin letters stripped of their accents and
/// full-width forms narrowed.
inline std::string folded(std::string_view text) {
  // The plain letter for each of U+00C0 to U+017F.
  constexpr std::string_view plain =
      "aaaaaaaceeeeiiiidnoooooxouuuuytsaaaaaaaceeeeiiiidnooooo/ouuuuyty"
      "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiiiiijjkkkllllllllll"
      "nnnnnnnnnoooooooorrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
  static_assert(plain.size() == 0x180 - 0xc0);
  std::string result;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (const std::string_view wide = text.substr(at, 3); wide.size() == 3 && wide >= "！" && wide <= "～") {
      const auto low_bits = [&](std::size_t i) { return static_cast<unsigned char>(wide[i]) & 0x3f; };
      const char narrow = static_cast<char>(((low_bits(1) & 1) << 6 | low_bits(2)) + ' ');
      result += narrow >= 'A' && narrow <= 'Z' ? static_cast<char>(narrow - 'A' + 'a') : narrow;
      at += 2;
      continue;
    }
    if (byte < 0xc2 || byte > 0xdf || at + 1 == text.size()) {
      result += byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : text[at];
      continue;
    }
    unsigned code = (byte & 0x1fU) << 6U | (static_cast<unsigned char>(text[++at]) & 0x3fU);
    if ((code >= 0x391 && code <= 0x3a9) || (code >= 0x410 && code <= 0x42f)) code += 0x20;
    if (code >= 0x400 && code <= 0x40f) code += 0x50;
    if (code >= 0xc0 && code < 0x180) {
      result += plain[code - 0xc0];
    } else if (code < 0x300 || code > 0x36f) {  // Those are accents written apart from their letter.
      result += {static_cast<char>(0xc0U | code >> 6U), static_cast<char>(0x80U | (code & 0x3fU))};
    }
  }
  return result;
}

/// The fewest bytes to insert, delete or replace to get from one text to the other (Levenshtein, 1965).
inline std::size_t edit_distance(std::string_view one, std::string_view other) {
  std::vector<std::size_t> row(other.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (const char c : one) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j) {
      const std::size_t replaced = diagonal + (c == other[j - 1] ? 0 : 1);
      diagonal = std::exchange(row[j], std::min({replaced, row[j] + 1, row[j - 1] + 1}));
    }
  }
  return row.back();
}

/// Of the names that it is offered, keeps the one most like the name wanted, if any is like it.
class NearestName {
 public:
  explicit NearestName(std::string_view wanted)
      : wanted_(folded(wanted.substr(0, compared))), slips_(wanted_.size() / 2 + 1) {}

  void offer(const std::string& name) {
    const std::string other = folded(std::string_view(name).substr(0, compared));
    std::size_t slips = edit_distance(wanted_, other);
    if (wanted_.size() > 2 && other.find(wanted_) != std::string::npos)
      slips = std::min<std::size_t>(slips, 1);
    if (slips >= slips_) return;
    slips_ = slips;
    best_ = name;
  }

  /// "; did you mean 'Lisbon'?", or nothing.
  [[nodiscard]] std::string suggestion() const {
    return best_.empty() ? "" : "; did you mean '" + best_ + "'?";
  }

 private:
  static constexpr std::size_t compared = 64;

  std::string wanted_;
  std::size_t slips_;
  std::string best_;
};

}  // namespace meta::detail
