// One sheet of a workbook, as the values that its cells show.
#include <algorithm>
#include <charconv>
#include <map>
#include <set>

#include "workbook.hpp"

namespace command {
namespace {

constexpr std::size_t max_rows = 1U << 20U;  // The format's own limits.
constexpr std::size_t max_columns = 1U << 14U;
constexpr std::size_t longest_heading = 80;

/// Turns the format's _x000D_ into the character of that UTF-16 code.
std::string unescaped(const std::string& text) {
  const auto code_at = [&](std::size_t at) -> std::optional<unsigned> {
    unsigned code = 0;
    if (at + 7 > text.size() || text.compare(at, 2, "_x") != 0 || text[at + 6] != '_' ||
        std::from_chars(&text[at + 2], &text[at + 6], code, 16).ptr != &text[at + 6])
      return std::nullopt;
    return code;
  };
  if (text.find("_x") == std::string::npos) return text;
  std::string plain;
  for (std::size_t at = 0; at < text.size();) {
    std::string wide = "\xfe\xff";
    for (; code_at(at); at += 7) {
      const unsigned code = *code_at(at);
      // A line feed follows the escaped half of a Windows line end.
      if (code == '\r' && text.compare(at + 7, 1, "\n") == 0) continue;
      wide += {static_cast<char>(code >> 8U), static_cast<char>(code < 0x20 ? ' ' : code & 0xffU)};
    }
    if (wide.size() > 2) plain += meta::io::to_utf8(wide, "a cell");
    if (at < text.size()) plain += text[at++];
  }
  return plain;
}

/// "C4" gives row 4 and column 2, counted from 0. What is absent is empty.
struct Address {
  explicit Address(std::string_view text) {
    std::size_t letters = 0;
    for (const char c : text.substr(0, 12)) {
      if (c >= 'A' && c <= 'Z')
        letters = std::min(26 * letters + static_cast<std::size_t>(c - 'A' + 1), 2 * max_columns);
      if (c >= '0' && c <= '9') row = std::min(10 * row + static_cast<std::size_t>(c - '0'), 2 * max_rows);
    }
    if (letters > 0) column = letters - 1;
  }

  std::size_t row = 0;
  std::optional<std::size_t> column;
};

struct CellValue {
  std::string own{};                    // The text, or how the number is shown.
  const std::string* shared = nullptr;  // It is copied only into the table, whose size is limited.
  std::optional<double> number{};
  bool is_time = false;

  [[nodiscard]] const std::string& text() const { return shared != nullptr ? *shared : own; }
  [[nodiscard]] bool empty() const { return !number && text().empty(); }

  /// Whether it begins like a number, a time or a position.
  [[nodiscard]] bool is_figure() const {
    const std::string_view start = std::string_view(text()).substr(0, 24);
    const std::size_t digit = start.find_first_of("0123456789");
    return number || digit < 8 || (digit != std::string_view::npos && start.find('(') < digit);
  }
};

using CellRow = std::map<std::size_t, CellValue>;

/// The first few of the places that have something in common, and their count.
class Mentions {
 public:
  void add(const std::string& place) {
    if (count_++ < most) text_.append(count_ > 1 ? ", " : "").append(place.substr(0, 40));
  }
  [[nodiscard]] bool any() const { return count_ > 0; }
  [[nodiscard]] std::string text() const {
    return text_ + (count_ > most ? " and " + std::to_string(count_ - most) + " more" : "");
  }

 private:
  static constexpr std::size_t most = 5;
  std::string text_;
  std::size_t count_ = 0;
};

class WorksheetReader {
 public:
  WorksheetReader(pugi::xml_node root, const std::string& name, Book& book, bool without_notes)
      : root_(root),
        book_(book),
        without_notes_(without_notes),
        rows_(descendants(child(root, "sheetData"), "row")),
        sheet_{meta::io::Sheet({"workbook, sheet '" + meta::io::one_line(name) + "'"})} {}

  Worksheet read() && {
    survey();
    if (without_notes_) find_extent();
    std::size_t number = 0;
    CellRow headings;  // Of the row above, if this one completes them.
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const std::size_t stated = Address(attribute(rows_[i], "r")).row;
      if (stated > max_rows)
        book_.input.fail("a row's number is over the limit of " + std::to_string(max_rows));
      for (++number; number < stated; ++number) sheet_.table.end_row();
      CellRow cells = cells_of(rows_[i], true);
      if (without_notes_) drop_notes(cells, number);
      if (!cells.empty() && rows_[i].attribute("hidden").as_bool()) hidden_.add(std::to_string(number));
      for (const auto& [column, heading] : std::exchange(headings, {})) {
        std::string text = heading.text().substr(0, longest_heading);
        if (cells.contains(column)) text.append(" ").append(cells[column].text(), 0, longest_heading);
        cells[column] = {text};
      }
      if (i + 1 < rows_.size()) headings = upper_headings(cells, number, rows_[i + 1]);
      if (!headings.empty()) cells.clear();
      if (!cells.empty()) spread_merged(cells, number);
      write(cells);
    }
    book_.written += sheet_.table.size();
    report();
    return std::move(sheet_);
  }

 private:
  struct Merge {
    std::size_t last_row;
    std::size_t last_column;
    std::string range;
  };

  // Some programs that write workbooks store 0 for every formula, and leave the work to whoever opens them.
  void survey() {
    placeholders_ = book_.stale;
    for (const pugi::xml_node row : rows_) {
      for (const pugi::xml_node cell : row) {
        if (placeholders_ && child(cell, "f"))
          placeholders_ = text_of(child(cell, "v")).find_first_not_of('0') == std::string::npos;
      }
    }
    for (const pugi::xml_node row : rows_) {
      const pugi::xml_node first =
          row.find_child([&](pugi::xml_node cell) { return !value_of(cell, false).empty(); });
      if (first) margin_ = std::min(margin_, Address(attribute(first, "r")).column.value_or(0));
    }
    for (const pugi::xml_node merge : descendants(child(root_, "mergeCells"), "mergeCell")) {
      const std::string range = attribute(merge, "ref");
      const Address first(range.substr(0, range.find(':')));
      const Address last(range.substr(range.find(':') + 1));
      if (first.column && last.column)
        merges_[{first.row, *first.column}] = {last.row, std::min(*last.column, max_columns - 1),
                                               range.substr(0, 24)};
    }
  }

  // The last row and column of the table: those with a number or time, and the filled ones that adjoin them.
  void find_extent() {
    std::set<std::size_t> filled_rows;
    std::set<std::size_t> filled_columns;
    std::size_t number = 0;
    for (const pugi::xml_node row : rows_) {
      number = std::max(number + 1, Address(attribute(row, "r")).row);
      for (const auto& [column, value] : cells_of(row, false)) {
        filled_rows.insert(number);
        filled_columns.insert(column);
        if (value.number || value.is_time) extent_ = {number, std::max(extent_.second, column)};
      }
    }
    while (filled_rows.contains(extent_.first + 1)) ++extent_.first;
    while (filled_columns.contains(extent_.second + 1)) ++extent_.second;
  }

  void drop_notes(CellRow& cells, std::size_t number) {
    const auto first = number > extent_.first ? cells.begin() : cells.upper_bound(extent_.second);
    for (auto cell = first; cell != cells.end(); ++cell, ++sheet_.notes)
      notes_.add("row " + std::to_string(number) + " '" + cell->second.text().substr(0, 24) + "'");
    cells.erase(first, cells.end());
  }

  // With `noting`, it remembers the cell's faults.
  CellValue value_of(pugi::xml_node cell, bool noting) {
    const std::string type = attribute(cell, "t");
    if (type == "inlineStr") return {string_of(child(cell, "is"))};
    const std::string value = text_of(child(cell, "v"));
    if (child(cell, "f") && (placeholders_ || (value.empty() && (type != "str" || !child(cell, "v"))))) {
      if (noting) uncalculated_.add(attribute(cell, "r"));
      return {"=" + text_of(child(cell, "f"))};
    }
    if (value.empty()) return {};
    if (type == "b") return {value == "1" ? "true" : "false"};
    if (type == "e" && noting) errors_.add(attribute(cell, "r") + " " + value);
    // A time of day may be stored on the day before the calendar begins.
    if (type == "d") return {value.starts_with("1899-12-3") && value.size() > 11 ? value.substr(11) : value};
    const auto number = meta::io::parse_real(value);
    if (type == "s") {
      if (number.value_or(-1) < 0 || *number >= static_cast<double>(book_.strings.size()))
        book_.input.fail("cell " + attribute(cell, "r") + " refers to a text that the workbook lacks");
      return {.shared = &book_.strings[static_cast<std::size_t>(*number)]};
    }
    if (!number || (!type.empty() && type != "n")) return {unescaped(value)};
    if (auto time = book_.styles.time(cell, *number)) {
      if (noting && book_.styles.hides_days(cell, *number))
        whole_days_.add(attribute(cell, "r") + " " + value);
      return {.own = std::move(*time), .is_time = true};
    }
    // No name stands deep inside a large matrix.
    constexpr std::size_t named_edge = 100;
    const bool may_name = noting && (sheet_.rows < named_edge ||
                                     Address(attribute(cell, "r")).column.value_or(0) < margin_ + named_edge);
    return {may_name ? book_.styles.shown(cell, *number) : "", nullptr, number};
  }

  CellRow cells_of(pugi::xml_node row, bool noting) {
    CellRow cells;
    std::size_t next = 0;
    for (const pugi::xml_node cell : descendants(row, "c")) {
      const std::size_t column = Address(attribute(cell, "r")).column.value_or(next);
      if (column < next || column >= max_columns)
        book_.input.fail("cell " + attribute(cell, "r") + " is out of order or out of range");
      next = column + 1;
      if (CellValue value = value_of(cell, noting); !value.empty())
        cells.emplace_hint(cells.end(), column, std::move(value));
    }
    return cells;
  }

  // In a header of two rows, "Window" is merged above "From" and "To", and the other headings stand in the
  // upper row. Returns each column's upper heading, or nothing if this is no such row.
  CellRow upper_headings(const CellRow& cells, std::size_t number, pugi::xml_node below) {
    const auto has_figure = [](const CellRow& row) {
      return std::any_of(row.begin(), row.end(), [](const auto& cell) { return cell.second.is_figure(); });
    };
    if (merges_.empty() || sheet_.rows_with_figures > 2 || sheet_.rows > 20 || cells.size() < 2 ||
        has_figure(cells))
      return {};
    CellRow grouped;
    std::size_t column = 0;
    for (const auto& [first, value] : cells) {
      const auto merge = merges_.find({number, first});
      if (merge == merges_.end() || merge->second.last_column <= first) continue;
      for (column = std::max(column, first); column <= merge->second.last_column; ++column)
        grouped[column] = {value.text().substr(0, longest_heading)};
    }
    const CellRow lower =
        grouped.empty() || grouped.contains(cells.begin()->first) ? CellRow() : cells_of(below, false);
    if (lower.size() < 2 || has_figure(lower) ||
        !std::all_of(lower.begin(), lower.end(),
                     [&](const auto& cell) { return grouped.contains(cell.first); }))
      return {};
    grouped.insert(cells.begin(), cells.end());
    return grouped;
  }

  // A merged cell's value holds for each of its rows that has anything else, and a number or time for each
  // column too.
  void spread_merged(CellRow& cells, std::size_t number) {
    std::size_t column = 0;
    for (const auto& [first, value] : cells) {
      const auto merge = merges_.empty() ? merges_.end() : merges_.find({number, first});
      if (merge == merges_.end()) continue;
      // A heading over two columns heads the second too.
      if (sheet_.rows_with_figures == 0 && cells.size() > 1 && first == cells.rbegin()->first &&
          merge->second.last_column == first + 1 && !value.is_figure())
        headed_ = first + 2;
      const bool wide = cells.size() > 1 && (value.number || value.is_time);
      for (column = std::max(column, first); column <= (wide ? merge->second.last_column : first); ++column)
        covered_[column] = {&merge->second, value};
    }
    std::erase_if(covered_, [&](const auto& entry) { return entry.second.first->last_row < number; });
    for (const auto& [place, entry] : covered_) {
      if (!cells.contains(place) && !entry.first->range.empty())
        spread_.add(std::exchange(entry.first->range, ""));
      cells[place] = entry.second;
    }
  }

  void write(const CellRow& cells) {
    std::size_t written = margin_;
    bool figures = false;
    for (const auto& [column, value] : cells) {
      for (; written < column; ++written) sheet_.table.add("");
      value.number ? sheet_.table.add_number(*value.number, value.own) : sheet_.table.add(value.text());
      ++written;
      figures = figures || value.is_figure();
      if (book_.written + sheet_.table.size() > max_document_bytes) break;
    }
    if (std::exchange(headed_, 0) > written) sheet_.table.add(" ");
    sheet_.table.end_row();
    check_table_size(book_.written + sheet_.table.size(), book_.input);
    sheet_.rows += cells.empty() ? 0U : 1U;
    sheet_.rows_with_figures += figures ? 1U : 0U;
  }

  void report() {
    auto& warnings = sheet_.warnings;
    const bool filtered = !descendants(child(root_, "autoFilter"), "filterColumn").empty();
    if (hidden_.any())
      warnings.push_back("rows that are hidden or filtered out were read like the others: " + hidden_.text());
    else if (filtered)
      warnings.emplace_back("the sheet has a filter, but all its rows were read");
    if (spread_.any())
      warnings.push_back("merged cells gave their value to each of their cells: " + spread_.text());
    if (whole_days_.any())
      warnings.push_back("cells are styled as times but hold days: " + whole_days_.text() +
                         "; type times as h:mm");
    if (notes_.any()) warnings.push_back("cells outside the table were taken as notes: " + notes_.text());
    if (errors_.any()) warnings.push_back("cells hold errors: " + errors_.text());
    if (uncalculated_.any())
      sheet_.uncalculated = "formulas were never calculated: " + uncalculated_.text() +
                            "; open the workbook, recalculate and save it";
  }

  pugi::xml_node root_;
  Book& book_;
  bool without_notes_;
  std::vector<pugi::xml_node> rows_;
  Worksheet sheet_;
  bool placeholders_ = false;
  std::size_t headed_ = 0;  // Columns under the current row's headings, if its last is merged.
  std::pair<std::size_t, std::size_t> extent_;
  std::size_t margin_ = max_columns;  // Columns that are empty throughout, on the left.
  std::map<std::pair<std::size_t, std::size_t>, Merge> merges_;  // By their first row and column.
  std::map<std::size_t, std::pair<Merge*, CellValue>> covered_;  // The columns that are under one now.
  Mentions hidden_;
  Mentions spread_;
  Mentions errors_;
  Mentions whole_days_;
  Mentions notes_;
  Mentions uncalculated_;
};

}  // namespace

std::string string_of(pugi::xml_node item) {
  std::string text;
  for (const pugi::xml_node part : item) {
    if (name_of(part) == "t" || name_of(part) == "r")
      text += text_of(name_of(part) == "t" ? part : child(part, "t"));
  }
  return unescaped(text);
}

Worksheet read_worksheet(pugi::xml_node root, const std::string& name, Book& book, bool without_notes) {
  return WorksheetReader(root, name, book, without_notes).read();
}

}  // namespace command
