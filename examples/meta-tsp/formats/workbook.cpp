// A sheet of an .xlsx workbook (ECMA-376, SpreadsheetML), as the values that its cells show.
#include <algorithm>
#include <map>

#include "readers.hpp"
#include "xml.hpp"

namespace command {
namespace {

constexpr std::size_t max_rows = 1U << 20U;  // The format's own limits.
constexpr std::size_t max_columns = 1U << 14U;

class Workbook {
 public:
  Workbook(const Parts& parts, const Input& input) : parts_(parts), input_(input) {
    pugi::xml_document document;
    std::map<std::string, std::string> paths;
    for (const pugi::xml_node link :
         descendants(load(document, "xl/_rels/workbook.xml.rels"), "Relationship")) {
      const std::string target = attribute(link, "Target");
      const std::string path = target.starts_with('/') ? target.substr(1) : "xl/" + target;
      if (attribute(link, "Type").ends_with("/worksheet")) paths[attribute(link, "Id")] = path;
      if (attribute(link, "Type").ends_with("/sharedStrings") && strings_.empty()) read_strings(path);
      if (attribute(link, "Type").ends_with("/styles") && input.reading.rules &&
          input.reading.rules->windows) {
        pugi::xml_document styles;
        times_ = CellTimes(load(styles, path));
      }
    }
    for (const pugi::xml_node sheet : descendants(load(document, "xl/workbook.xml"), "sheet")) {
      const std::string name = attribute(sheet, "name");
      const bool shown = !attribute(sheet, "state").ends_with("idden") || name == input.table;
      if (auto path = paths.extract(attribute(sheet, "id")); path && shown)
        sheets_.emplace_back(name, path.mapped());
    }
  }

  // The first sheet with anything like data is the table; a fault in it is not passed over.
  [[nodiscard]] meta::Instance read() const {
    std::vector<std::string> names;
    names.reserve(sheets_.size());
    for (const auto& sheet : sheets_) names.push_back(sheet.first);
    check_choice(names, input_);
    for (const auto& [name, path] : sheets_) {
      if (!input_.table.empty() && name != input_.table) continue;
      auto sheet = read_sheet(name, path);
      if (!sheet) continue;
      try {
        meta::Instance instance = std::move(*sheet).read(input_.name, input_.reading);
        note_choice(instance, name, names, input_);
        return instance;
      } catch (const meta::InputError& error) {
        if (names.size() == 1) throw;
        throw meta::InputError(error.what() + (" (in sheet '" + name + "'; --table chooses among ") +
                               quoted_list(names) + ")");
      }
    }
    input_.fail("no sheet of the workbook has two rows with numbers");
  }

 private:
  pugi::xml_node load(pugi::xml_document& document, const std::string& path) const {
    const auto text = parts_(path);
    if (!text) input_.fail("the workbook lacks its part " + path);
    const Input part{input_.name + " (" + path + ")"};
    return parse_xml(document, meta::io::to_utf8(*text, part.name), part);
  }

  // Plain or in styled runs, but without the guide to its pronunciation.
  static std::string string_of(pugi::xml_node item) {
    std::string text;
    for (const pugi::xml_node part : item) {
      if (name_of(part) == "t" || name_of(part) == "r")
        text += text_of(name_of(part) == "t" ? part : child(part, "t"));
    }
    return text;
  }

  void read_strings(const std::string& path) {
    pugi::xml_document document;
    for (const pugi::xml_node item : descendants(load(document, path), "si"))
      strings_.push_back(string_of(item));
  }

  [[nodiscard]] std::string value_of(pugi::xml_node cell) const {
    const std::string type = attribute(cell, "t");
    if (type == "inlineStr") return string_of(child(cell, "is"));
    std::string value = text_of(child(cell, "v"));
    if (value.empty() && type != "str" && child(cell, "f"))
      return "=" + text_of(child(cell, "f"));  // Never calculated.
    if (type == "b") return value == "1" ? "true" : "false";
    if (type.empty() || type == "n") return times_.shown(cell, value);
    if (type != "s" || value.empty()) return value;
    const double index = meta::io::parse_real(value).value_or(-1);
    if (index < 0 || index >= static_cast<double>(strings_.size()))
      input_.fail("cell " + attribute(cell, "r") + " refers to a text that the workbook lacks");
    return strings_[static_cast<std::size_t>(index)];
  }

  // From 0; `next` if the cell does not say.
  static std::size_t column_of(pugi::xml_node cell, std::size_t next) {
    std::size_t column = 0;
    for (const char c : attribute(cell, "r").substr(0, 4)) {
      if (c >= 'A' && c <= 'Z') column = 26 * column + static_cast<std::size_t>(c - 'A' + 1);
    }
    return column == 0 ? next : column - 1;
  }

  [[nodiscard]] std::optional<meta::io::Sheet> read_sheet(const std::string& name,
                                                          const std::string& path) const {
    pugi::xml_document document;
    const auto rows = descendants(child(load(document, path), "sheetData"), "row");
    std::size_t margin = max_columns;  // Columns that are empty throughout, on the left.
    for (const pugi::xml_node row : rows) {
      const pugi::xml_node first =
          row.find_child([&](pugi::xml_node cell) { return !value_of(cell).empty(); });
      if (first) margin = std::min(margin, column_of(first, 0));
    }
    meta::io::Sheet sheet({"workbook, sheet '" + meta::io::one_line(name) + "'"});
    std::size_t ended = 0;
    std::size_t with_digits = 0;
    for (const pugi::xml_node row : rows) {
      const double number = meta::io::parse_real(attribute(row, "r")).value_or(0);
      if (number > max_rows) input_.fail("a row's number is over the limit of " + std::to_string(max_rows));
      for (; static_cast<double>(ended + 1) < number; ++ended) sheet.end_row();
      with_digits += add_row(sheet, row, margin) ? 1U : 0U;
      end_row(sheet, input_);
      ++ended;
    }
    return with_digits > (sheets_.size() > 1 ? 1U : 0U) ? std::optional(std::move(sheet)) : std::nullopt;
  }

  // Returns whether a cell begins like a number or a position.
  bool add_row(meta::io::Sheet& sheet, pugi::xml_node row, std::size_t margin) const {
    bool numbers = false;
    std::size_t next = 0;
    std::size_t written = margin;
    for (const pugi::xml_node cell : descendants(row, "c")) {
      const std::size_t column = column_of(cell, next);
      if (column < next || column >= max_columns)
        input_.fail("cell " + attribute(cell, "r") + " is out of order or out of range");
      next = column + 1;
      const std::string value = value_of(cell);
      if (value.empty()) continue;
      for (; written < column; ++written) sheet.add("");
      sheet.add(value);
      ++written;
      numbers = numbers || value.substr(0, 8).find_first_of("0123456789") != std::string::npos;
      if (sheet.size() > max_document_bytes) break;
    }
    return numbers;
  }

  const Parts& parts_;
  const Input& input_;
  std::vector<std::string> strings_;
  CellTimes times_;
  std::vector<std::pair<std::string, std::string>> sheets_;  // Name and path.
};

}  // namespace

meta::Instance read_workbook(const Parts& parts, const Input& input) { return Workbook(parts, input).read(); }

}  // namespace command
