// The keywords and sections of a TSPLIB file, without their meaning. It notes what is asked for, so that the
// rest is reported: a reader supports a keyword or a section by asking for it.
#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "meta/io/detail/numbers.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

/// Splits "KEYWORD : value"; the keyword is in upper case, and empty if the line has none.
inline std::pair<std::string, std::string_view> keyword_of(std::string_view line) {
  line = trimmed(line);
  if (line.empty() || !is_letter(line.front())) return {};
  const auto end = std::min(line.size(), line.find_first_of(" \t:=;,"));
  if (means_forbidden(line.substr(0, end))) return {};
  std::string_view value = trimmed(line.substr(end));
  if (value.starts_with(':') || value.starts_with('=')) value = trimmed(value.substr(1));
  return {upper_case(line.substr(0, end)), value};
}

/// Calls `take(word)` for each word of a line, up to a comment.
inline void for_each_word(std::string_view line, std::invocable<std::string_view> auto take) {
  const auto separates = [](char c) { return c == ' ' || c == '\t' || c == ';'; };
  for (std::size_t at = 0; at < line.size() && line[at] != '#';) {
    const std::size_t first = at;
    while (at < line.size() && !separates(line[at])) ++at;
    if (at == first)
      ++at;
    else
      take(line.substr(first, at - first));
  }
}

/// The words of "name EUC_2D cities salesmen", with which the min-max benchmarks of He and Hao begin in place
/// of keywords; the cities may be left out. Empty for any other line.
inline std::vector<std::string_view> short_header(std::string_view line) {
  std::vector<std::string_view> words;
  if (line.size() < 200 && line.find(':') == std::string_view::npos)
    for_each_word(line, [&](std::string_view word) { words.push_back(word); });
  const bool fits =
      (words.size() == 3 || words.size() == 4) && parse_real(words[2]) && parse_real(words.back()) &&
      (words[1].ends_with("_2D") || words[1].ends_with("_3D") || words[1] == "ATT" || words[1] == "GEO");
  return fits ? words : std::vector<std::string_view>();
}

inline bool is_tsplib(const Source& source) {
  if (const std::string_view text = trimmed(source.text());
      !short_header(text.substr(0, text.find('\n'))).empty())
    return true;
  for (Line line; line.number < 1000 && source.advance(line);) {
    const auto [keyword, value] = keyword_of(line.text);
    if (keyword.ends_with("_SECTION") || keyword == "EDGE_WEIGHT_TYPE" ||
        (keyword == "DIMENSION" && parse_real(value)))
      return true;
  }
  return false;
}

struct Section {
  std::size_t line = 0;
  std::vector<double> numbers;
  std::vector<std::pair<std::size_t, std::size_t>> lines;  // Each line's end in `numbers`, and its number.

  [[nodiscard]] std::size_t line_of(std::size_t index) const {
    const auto found = std::partition_point(lines.begin(), lines.end(),
                                            [&](const auto& entry) { return entry.first <= index; });
    return found != lines.end() ? found->second : lines.empty() ? line : lines.back().second;
  }
};

class TsplibFile {
 public:
  TsplibFile(const Source& source, const ReadOptions& options)
      : source_(source), options_(options), no_road_(options.no_road) {
    Section* section = nullptr;
    bool ended = false;
    for (Line line; source.advance(line);) {
      if (trimmed(line.text).empty()) continue;
      const auto [keyword, value] = keyword_of(line.text);
      if (ended || keyword == "EOF") {
        if (std::exchange(ended, true) && keyword != "EOF") source.skip_line(line.number);
      } else if (fields_.empty() && sections_.empty() && read_short_header(line)) {
        section = &open_section("NODE_COORD_SECTION", line.number);
      } else if (keyword.ends_with("_SECTION")) {
        section = &open_section(keyword, line.number);
        read_numbers({value, line.number}, *section);
      } else if (section != nullptr && (keyword.empty() || line.text.find(':') == std::string_view::npos)) {
        read_numbers(line, *section);
      } else if (keyword.empty()) {
        source.skip_line(line.number);
      } else {
        add_field(keyword, {value, line.number});
        section = nullptr;
      }
    }
  }

  /// Whether the file began with a `short_header`. Its count of cities is then the keyword CITIES.
  [[nodiscard]] bool is_short() const { return short_; }

  std::optional<Line> field(const std::string& keyword) {
    const auto found = fields_.find(keyword);
    if (found == fields_.end()) return std::nullopt;
    found->second.asked = true;
    return found->second.value;
  }

  /// The first word of a value, in upper case; empty if the keyword is absent.
  std::string word(const std::string& keyword) {
    const std::string_view value = field(keyword).value_or(Line()).text;
    return upper_case(value.substr(0, value.find_first_of(" \t(;,")));
  }

  std::optional<std::size_t> count(const std::string& keyword, std::size_t limit) {
    if (!field(keyword)) return std::nullopt;
    const double value = sole_number(keyword).value_or(0);
    if (value < 1 || value != std::floor(value)) refuse(keyword, "is not a positive whole number");
    if (value > static_cast<double>(limit)) refuse(keyword, "is over the limit of " + std::to_string(limit));
    return static_cast<std::size_t>(value);
  }

  std::optional<double> amount(const std::string& keyword) {
    if (!field(keyword)) return std::nullopt;
    const double value = sole_number(keyword).value_or(-1);
    if (value < 0 || value > max_magnitude) refuse(keyword, "is not a number from 0 to 1e150");
    return value;
  }

  [[noreturn]] void refuse(const std::string& keyword, const std::string& fault) {
    const auto value = field(keyword);
    if (!value) source_.fail(keyword + " is missing");
    source_.fail(value->number, keyword + " " + excerpt(value->text) + " " + fault);
  }

  [[nodiscard]] bool has_field(const std::string& keyword) const { return fields_.contains(keyword); }
  [[nodiscard]] bool has_section(const std::string& keyword) const { return sections_.contains(keyword); }

  Section take(const std::string& keyword) {
    if (!has_section(keyword)) source_.fail(keyword + " is missing");
    return std::move(sections_.extract(keyword).mapped());
  }

  /// A section that may be absent and may end with -1, whose numbers come in groups of `width`.
  Section take_list(const std::string& keyword, std::size_t width) {
    if (!has_section(keyword)) return {};
    Section section = take(keyword);
    if (!section.numbers.empty() && section.numbers.back() == -1) section.numbers.pop_back();
    if (section.numbers.size() % width != 0)
      source_.fail(section.line_of(section.numbers.size()),
                   keyword + " must hold groups of " + std::to_string(width) + " numbers");
    return section;
  }

  /// Skips a section that has no bearing on the answer.
  void pass_over(const std::string& keyword) {
    if (!has_section(keyword)) return;
    for (const auto& line : take(keyword).lines) source_.skip_line(line.second);
  }

  /// Refuses a section that nobody took, and warns of a keyword that nobody asked for.
  void finish() const {
    for (const auto& [keyword, section] : sections_)
      source_.fail(section.line, excerpt(keyword) + " is not part of an instance that can be solved");
    for (const auto& [keyword, entry] : fields_) {
      if (entry.asked) continue;
      source_.warn(entry.value.number,
                   "the keyword " + excerpt(keyword) + " is not known, and has no effect");
      source_.skip_line(entry.value.number);
    }
  }

 private:
  struct Field {
    Line value;
    bool asked = false;
  };

  // Words may follow the number. More numbers may only repeat it, as for vehicles that are all alike.
  std::optional<double> sole_number(const std::string& keyword) {
    const auto first = parse_real(word(keyword));
    const std::string_view value = field(keyword).value_or(Line()).text;
    std::string list(value.substr(0, value.find('(')));
    std::replace(list.begin(), list.end(), ',', ' ');
    bool numbers = true;
    for_each_word(list, [&](std::string_view other) {
      numbers = numbers && parse_real(other);
      if (numbers && parse_real(other) != first)
        refuse(keyword, "has several values, which is not supported; one holds for all routes");
    });
    return first;
  }

  void add_field(const std::string& keyword, const Line& value) {
    const auto earlier = fields_.find(keyword);
    if (earlier != fields_.end() && keyword != "COMMENT" && earlier->second.value.text != value.text)
      source_.warn(value.number, excerpt(keyword) + " comes a second time, and this value was taken");
    fields_[keyword] = {value};
  }

  bool read_short_header(const Line& line) {
    const auto words = short_header(line.text);
    if (words.empty()) return false;
    add_field("NAME", {words[0], line.number});
    add_field("EDGE_WEIGHT_TYPE", {words[1], line.number});
    if (words.size() == 4) add_field("CITIES", {words[2], line.number});
    add_field("SALESMEN", {words.back(), line.number});
    return short_ = true;
  }

  Section& open_section(const std::string& keyword, std::size_t line) {
    if (has_section(keyword)) source_.fail(line, excerpt(keyword) + " comes a second time");
    weights_ = keyword == "EDGE_WEIGHT_SECTION";
    return sections_[keyword] = {line, {}, {}};
  }

  void read_numbers(const Line& line, Section& section) const {
    const std::size_t before = section.numbers.size();
    for_each_word(line.text, [&](std::string_view text) {
      auto number = options_.decimal ? parse_number(text, *options_.decimal) : parse_real(text);
      if (!number && !options_.decimal)
        number =
            parse_number(text, text.find(',') == std::string_view::npos ? Decimal::point : Decimal::comma);
      if ((weights_ && no_road_(text, number)) || (!number && means_forbidden(text))) number = forbidden;
      if (!number) source_.fail(line.number, excerpt(text) + " is not a number");
      section.numbers.push_back(*number);
    });
    if (section.numbers.size() > before) section.lines.emplace_back(section.numbers.size(), line.number);
  }

  const Source& source_;
  const ReadOptions& options_;
  NoRoad no_road_;
  std::map<std::string, Field> fields_;
  std::map<std::string, Section> sections_;
  bool weights_ = false;  // Whether the open section holds distances.
  bool short_ = false;
};

}  // namespace meta::detail
