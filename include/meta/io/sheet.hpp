// A table that a program has taken out of some other format, to be read by the same rules as a CSV file.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "meta/io/read_instance.hpp"

namespace meta::io {

/// Rows of text cells, filled in reading order.
class Sheet {
 public:
  /// Where the table came from, for messages.
  struct Origin {
    std::string format;  ///< For the instance's description, such as "GPX waypoints".
    std::string
        item{};  ///< If given, the first row is a header, and errors count the others as "waypoint 3".
    std::size_t settled = 0;  ///< This many leading headings come from the format, and outrank all others.
  };

  explicit Sheet(Origin origin) : origin_(std::move(origin)) {}

  /// Adds a cell to the current row. Line ends in it become spaces.
  void add(std::string_view cell) {
    if (cells_in_row_++ > 0) text_ += '\t';
    const bool remark = origin_.item.empty() && (cell.starts_with("# ") || cell.starts_with("//"));
    const bool quoted = !remark && !cell.empty() && !detail::parse_real(cell);
    if (quoted) text_ += '"';
    const auto special = [](char c) { return c == '"' || static_cast<unsigned char>(c) < 0x20; };
    while (!cell.empty()) {
      const auto plain =
          static_cast<std::size_t>(std::find_if(cell.begin(), cell.end(), special) - cell.begin());
      text_ += cell.substr(0, plain);
      if (plain < cell.size()) text_ += cell[plain] != '"' ? " " : quoted ? "\"\"" : "\"";
      cell.remove_prefix(std::min(cell.size(), plain + 1));
    }
    if (quoted) text_ += '"';
  }

  void end_row() {
    text_ += '\n';
    cells_in_row_ = 0;
  }

  /// Bytes held so far, for callers that limit them.
  [[nodiscard]] std::size_t size() const { return text_.size(); }

  /// Like `parse_instance`.
  [[nodiscard]] Instance read(const std::string& name, const ReadOptions& options = {}) && {
    detail::Source source(std::move(text_), name);
    source.stand_for(origin_.format, origin_.item);
    if (options.format == FileFormat::tsplib) source.fail("this is " + origin_.format + ", not TSPLIB");
    const detail::Table table(source, '\t');
    return detail::with_remarks(detail::TableInterpreter(table, options, origin_.settled).read(), source,
                                name);
  }

 private:
  Origin origin_;
  std::string text_;
  std::size_t cells_in_row_ = 0;
};

}  // namespace meta::io
