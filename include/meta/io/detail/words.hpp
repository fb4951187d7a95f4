// The words of a heading, and lists to look them up in.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "meta/io/source.hpp"
#include "meta/routing/detail/spelling.hpp"

namespace meta::detail {

/// `list` has a space before and after each of its words.
inline bool is_listed(std::string_view list, std::string_view word) {
  if (word.empty()) return false;
  for (std::size_t at = list.find(word, 1); at != std::string_view::npos; at = list.find(word, at + 1)) {
    if (list[at - 1] == ' ' && list.substr(at + word.size()).starts_with(' ')) return true;
  }
  return false;
}

/// A heading in lower case, split at punctuation, at digits, and where a capital follows a small letter.
class Words {
 public:
  explicit Words(std::string_view heading) {
    enum class Kind { gap, digit, lower, capital, foreign };
    Kind before = Kind::gap;
    for (heading = heading.substr(0, 80); !heading.empty();) {
      const std::string_view character = heading.substr(0, std::max<std::size_t>(1, utf8_length(heading)));
      heading.remove_prefix(character.size());
      const std::string plain = folded(character);
      if (plain.empty()) continue;
      const bool sign = plain.front() == '\xc2' || plain.front() == '\xe2';  // Such as ° and ′.
      const Kind kind =
          is_digit(plain.front()) ? Kind::digit
          : is_letter(plain.front())
              ? (character.front() >= 'A' && character.front() <= 'Z' ? Kind::capital : Kind::lower)
          : plain.size() > 1 && !sign ? Kind::foreign
                                      : Kind::gap;
      if (kind != Kind::gap) {
        if (kind != before && !(before == Kind::capital && kind == Kind::lower)) words_.emplace_back();
        words_.back() += plain;
      }
      before = kind;
    }
  }

  [[nodiscard]] std::string joined() const {
    std::string text;
    for (const std::string& word : words_) text += word;
    return text;
  }

  /// Where the first word from the list stands, or `size()`.
  [[nodiscard]] std::size_t find(std::string_view list) const {
    const auto listed = [&](const std::string& word) { return is_listed(list, word); };
    return static_cast<std::size_t>(std::find_if(words_.begin(), words_.end(), listed) - words_.begin());
  }
  [[nodiscard]] bool has(std::string_view list) const { return find(list) < size(); }
  [[nodiscard]] std::size_t size() const { return words_.size(); }
  [[nodiscard]] const std::string& operator[](std::size_t i) const { return words_[i]; }

  /// Splits each word that is not `known` but is two such run together, as "STARTTIME" is, or that ends in
  /// one of the `heads`, as "Fahrzeit" does.
  void split_compounds(auto known, std::string_view heads) {
    for (std::size_t i = 0; i < size(); ++i) {
      const std::string word = words_[i];
      if (known(word)) continue;
      for (std::size_t cut = 2; cut + 2 <= word.size(); ++cut) {
        const std::string tail = word.substr(cut);
        if (!is_listed(heads, tail) && (!known(word.substr(0, cut)) || !known(tail))) continue;
        words_[i].resize(cut);
        words_.insert(words_.begin() + static_cast<std::ptrdiff_t>(++i), tail);
        break;
      }
    }
  }

 private:
  std::vector<std::string> words_;
};

}  // namespace meta::detail
