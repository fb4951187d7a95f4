// What the parts of the workbook reader (ECMA-376, SpreadsheetML) offer each other.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "readers.hpp"
#include "xml.hpp"

namespace command {

/// A workbook holds a time as a number of days, and only the cell's style says that it is one.
class CellStyles {
 public:
  CellStyles() = default;
  CellStyles(pugi::xml_node styles, bool from_1904);

  /// "8:30:00", "2025-03-01" or "2025-03-01 8:30:00" for a number that is styled so.
  [[nodiscard]] std::optional<std::string> time(pugi::xml_node cell, double days) const;

  /// Whether a time's style leaves out days that can hardly be meant, as when 9 is typed for 9:00.
  [[nodiscard]] bool hides_days(pugi::xml_node cell, double days) const;

  /// Any other number with its style's digits and words, as in "007" or "C-1,200.50".
  [[nodiscard]] std::string shown(pugi::xml_node cell, double value) const;

  /// A format's first section, taken apart.
  struct Format {
    bool has_date = false;
    bool has_time = false;
    std::string pattern{};  ///< For numbers; a literal character has a backslash before it.
    bool elapsed = false;   ///< Its hours go on past 24.
  };

 private:
  [[nodiscard]] const Format& format_of(pugi::xml_node cell) const;

  std::vector<Format> formats_{1};
  std::vector<std::size_t> styles_;  // Each one's format.
  bool from_1904_ = false;
};

/// What all the sheets of a workbook share.
struct Book {
  const Input& input;
  std::vector<std::string> strings{};
  CellStyles styles{};
  bool stale = false;       ///< It asks to be calculated when it is opened.
  std::size_t written = 0;  ///< Bytes of the tables so far, which count against one limit.
};

struct Worksheet {
  meta::io::Sheet table;
  std::size_t rows = 0;
  std::size_t rows_with_figures = 0;
  std::size_t notes = 0;  ///< Cells of text that an empty row or column parts from all numbers and times.
  std::vector<std::string> warnings{};
  std::string uncalculated{};  ///< Which formulas have no value, if any.
};

Worksheet read_worksheet(pugi::xml_node root, const std::string& name, Book& book, bool without_notes);

/// Plain or in styled runs, but without the guide to its pronunciation.
std::string string_of(pugi::xml_node item);

}  // namespace command
