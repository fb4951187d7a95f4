// A workbook holds a time as a number of days, and only the cell's style says that it is one.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>

#include "meta/io/text.hpp"
#include "xml.hpp"

namespace command {
namespace {

using Shows = CellTimes::Shows;

// ECMA-376, part 1, section 18.8.30; 27 to 36 and 50 to 58 are East Asian.
Shows built_in(int format) {
  const auto within = [&](int first, int last) { return format >= first && format <= last; };
  if (within(18, 21) || within(32, 33) || within(45, 47)) return Shows::time;
  return within(14, 22) || within(27, 36) || within(50, 58) ? Shows::date : Shows::number;
}

Shows custom(std::string_view code) {
  std::string letters;
  for (std::size_t at = 0; at < code.size(); ++at) {
    const bool elapsed = code.substr(at + 1, 1).find_first_of("hHmMsS") == 0 && code.find(']', at) <= at + 3;
    if (code[at] == '"' || (code[at] == '[' && !elapsed)) {
      at = std::min(code.size(), code.find(code[at] == '"' ? '"' : ']', at + 1));
    } else if (code[at] == '\\' || code[at] == '_' || code[at] == '*') {
      ++at;
    } else {
      letters += code[at];
    }
  }
  if (letters.find_first_of("dDyY") != std::string::npos) return Shows::date;
  return letters.find_first_of("hHsS") != std::string::npos ? Shows::time : Shows::number;
}

std::string two_digits(long long value) { return (value < 10 ? "0" : "") + std::to_string(value); }

}  // namespace

CellTimes::CellTimes(pugi::xml_node styles) {
  std::map<std::string, Shows> own;
  for (const pugi::xml_node format : descendants(child(styles, "numFmts"), "numFmt"))
    own[attribute(format, "numFmtId")] = custom(attribute(format, "formatCode"));
  for (const pugi::xml_node style : descendants(child(styles, "cellXfs"), "xf")) {
    const auto found = own.find(attribute(style, "numFmtId"));
    styles_.push_back(found != own.end() ? found->second : built_in(style.attribute("numFmtId").as_int()));
  }
}

std::string CellTimes::shown(pugi::xml_node cell, const std::string& value) const {
  constexpr double last_day = 3e6;  // Past the year 9999.
  constexpr long long seconds_a_day = 86'400;
  const std::size_t style = cell.attribute("s").as_uint();
  if (style >= styles_.size() || styles_[style] == Shows::number) return value;
  const double days = meta::io::parse_real(value).value_or(-1);
  if (days < 0 || days > last_day) return value;
  long long seconds = std::llround(days * seconds_a_day);
  std::string text;
  if (styles_[style] == Shows::date && days >= 1) {
    using namespace std::chrono;
    const year_month_day date(sys_days(year(1899) / 12 / 30) +
                              std::chrono::days(static_cast<int>(seconds / seconds_a_day)));
    text = std::to_string(int{date.year()}) + "-" + two_digits(unsigned{date.month()}) + "-" +
           two_digits(unsigned{date.day()}) + " ";
    seconds %= seconds_a_day;
  }
  return text + std::to_string(seconds / 3600) + ":" + two_digits(seconds / 60 % 60) + ":" +
         two_digits(seconds % 60);
}

}  // namespace command
