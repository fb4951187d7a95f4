// The number formats of a workbook: which cells are times, and how a number that is used as a name reads.
#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>
#include <map>

#include "workbook.hpp"

namespace command {
namespace {

using Format = CellStyles::Format;

// ECMA-376, part 1, section 18.8.30; 27 to 36 and 50 to 58 are East Asian.
Format built_in(int id) {
  const auto within = [&](int first, int last) { return id >= first && id <= last; };
  const bool time = within(18, 21) || within(32, 33) || within(45, 47);
  static const std::map<int, std::string> patterns{{1, "0"},        {2, "0.00"}, {3, "#,##0"},
                                                   {4, "#,##0.00"}, {9, "0%"},   {10, "0.00%"}};
  return {!time && (within(14, 22) || within(27, 36) || within(50, 58)), time || id == 22,
          patterns.contains(id) ? patterns.at(id) : "", id == 46};
}

Format custom(std::string_view code) {
  constexpr std::size_t longest = 255;  // The format's own limit.
  code = code.substr(0, longest);
  Format format;
  std::string letters;
  const auto add_literal = [&](std::string_view text) {
    for (const char c : text) format.pattern += {'\\', c};
  };
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char c = code[at];
    if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.size(), code.find(c == '"' ? '"' : ']', at + 1));
      const std::string_view inside = code.substr(at + 1, end - at - 1);
      if (c == '"') add_literal(inside);
      if (c == '[' && !inside.empty() && inside.find_first_not_of("hHmMsS") == std::string_view::npos)
        format.elapsed = true;
      at = end;
    } else if (c == '\\' || c == '_' || c == '*') {
      if (c == '\\') add_literal(code.substr(at + 1, 1));
      ++at;
    } else if (std::string_view("0#?.,%").find(c) != std::string_view::npos) {
      format.pattern += c;
    } else {
      letters += c;
      add_literal(code.substr(at, 1));
    }
  }
  format.has_time = format.elapsed || letters.find_first_of("hHsS") != std::string::npos;
  format.has_date = letters.find_first_of(format.has_time ? "dDyY" : "dDyYmM") != std::string::npos;
  // General, text, exponents and fractions are all shown as the plain number.
  if (letters.find_first_of("eE@/") != std::string::npos) format.pattern.clear();
  return format;
}

std::string two_digits(long long value) { return (value < 10 ? "0" : "") + std::to_string(value); }

std::string digits_of(double value, std::chars_format format, int precision) {
  std::array<char, 400> buffer{};
  return {buffer.data(),
          std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format, precision).ptr};
}

// One character of a pattern.
struct Mark {
  char symbol;
  bool literal;

  [[nodiscard]] bool is(std::string_view symbols) const {
    return !literal && symbols.find(symbol) != std::string_view::npos;
  }
};

// Fills the places from the right; the first takes all the digits that are left.
std::string whole_part(const std::vector<Mark>& marks, std::string digits) {
  const auto first = std::find_if(marks.begin(), marks.end(), [](Mark mark) { return mark.is("0#?"); });
  const bool grouped = std::any_of(marks.begin(), marks.end(), [](Mark mark) { return mark.is(","); });
  if (digits == "0") digits.clear();
  std::string text;
  std::size_t count = 0;
  const auto put_digit = [&] {
    if (grouped && count++ % 3 == 0 && count > 1) text += ',';
    text += digits.empty() ? '0' : digits.back();
    if (!digits.empty()) digits.pop_back();
  };
  for (auto mark = marks.end(); mark != marks.begin();) {
    --mark;
    if (mark->literal || mark->is("%")) text += mark->symbol;
    if (mark->is("0") || (mark->is("#?") && !digits.empty())) put_digit();
    while (mark == first && !digits.empty()) put_digit();
  }
  return {text.rbegin(), text.rend()};
}

std::string formatted(std::string_view pattern, double value) {
  std::array<std::vector<Mark>, 2> sides;  // Of the decimal point.
  bool pointed = false;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    const bool literal = pattern[at] == '\\';
    const Mark mark{pattern[at += literal ? 1 : 0], literal};
    if (mark.is("%")) value *= 100;
    if (mark.is(".") && !std::exchange(pointed, true)) continue;
    sides[pointed ? 1 : 0].push_back(mark);
  }
  const auto places = [](const std::vector<Mark>& marks) {
    return static_cast<int>(
        std::count_if(marks.begin(), marks.end(), [](Mark mark) { return mark.is("0#?"); }));
  };
  if (places(sides[0]) == 0 || !(value < 1e15)) return {};
  const std::string digits = digits_of(value, std::chars_format::fixed, places(sides[1]));
  std::string text = whole_part(sides[0], digits.substr(0, digits.find('.'))) + (pointed ? "." : "");
  std::size_t next = digits.find('.') + 1;
  for (const Mark mark : sides[1]) {
    if (mark.literal || mark.is("%")) text += mark.symbol;
    if (mark.is("0") || (mark.is("#?") && digits.find_first_not_of('0', next) != std::string::npos))
      text += digits[next];
    next += mark.is("0#?") ? 1U : 0U;
  }
  return text;
}

}  // namespace

CellStyles::CellStyles(pugi::xml_node styles, bool from_1904) : from_1904_(from_1904) {
  std::map<int, std::size_t> known;
  for (const pugi::xml_node format : descendants(child(styles, "numFmts"), "numFmt")) {
    known[format.attribute("numFmtId").as_int()] = formats_.size();
    formats_.push_back(custom(attribute(format, "formatCode")));
  }
  for (const pugi::xml_node style : descendants(child(styles, "cellXfs"), "xf")) {
    const auto [entry, fresh] = known.emplace(style.attribute("numFmtId").as_int(), formats_.size());
    if (fresh) formats_.push_back(built_in(entry->first));
    styles_.push_back(entry->second);
  }
}

const Format& CellStyles::format_of(pugi::xml_node cell) const {
  const std::size_t style = cell.attribute("s").as_uint();
  return formats_[style < styles_.size() ? styles_[style] : 0];
}

std::optional<std::string> CellStyles::time(pugi::xml_node cell, double days) const {
  constexpr double last_day = 2.95e6;  // In the year 9976.
  constexpr double first_date = 366;   // Whatever the style shows, fewer days are a time, and more a date.
  constexpr long long seconds_a_day = 86'400;
  const Format& format = format_of(cell);
  if ((!format.has_date && !format.has_time) || days < 0 || days > last_day) return std::nullopt;
  long long seconds = std::llround(days * seconds_a_day);
  std::string text;
  if (days >= first_date) {
    using namespace std::chrono;
    const year_month_day date(sys_days(from_1904_ ? year(1904) / 1 / 1 : year(1899) / 12 / 30) +
                              std::chrono::days(static_cast<int>(seconds / seconds_a_day)));
    text = std::to_string(int{date.year()}) + "-" + two_digits(unsigned{date.month()}) + "-" +
           two_digits(unsigned{date.day()});
    seconds %= seconds_a_day;
    if (seconds == 0 && !format.has_time) return text;
    text += ' ';
  }
  return text + std::to_string(seconds / 3600) + ":" + two_digits(seconds / 60 % 60) + ":" +
         two_digits(seconds % 60);
}

bool CellStyles::hides_days(pugi::xml_node cell, double days) const {
  constexpr double likely_date = 10'000;  // In 1927.
  const Format& format = format_of(cell);
  return !format.has_date && days >= (format.elapsed ? 7 : 2) && days < likely_date;
}

std::string CellStyles::shown(pugi::xml_node cell, double value) const {
  constexpr int precision = 15;  // Spreadsheets store 17 digits, and show no more than these.
  const std::string& pattern = format_of(cell).pattern;
  if (std::string text = pattern.empty() || std::signbit(value) ? "" : formatted(pattern, value);
      !text.empty())
    return text;
  return meta::io::exact_text(
      meta::io::parse_real(digits_of(value, std::chars_format::general, precision)).value_or(value));
}

}  // namespace command
