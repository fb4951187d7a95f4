// An .xlsx workbook: finds its parts, and the sheet that holds the table.
#include "workbook.hpp"

#include <algorithm>
#include <charconv>
#include <map>

namespace command {
namespace {

/// The part that a link in `folder` leads to. Links are URIs, and may climb.
std::string resolved(const std::string& folder, const std::string& target) {
  std::string path = target.starts_with('/') ? "" : folder;
  for (std::size_t at = 0; at < target.size(); ++at) {
    unsigned code = 0;
    const bool escaped = target[at] == '%' && at + 2 < target.size() &&
                         std::from_chars(&target[at + 1], &target[at + 3], code, 16).ptr == &target[at + 3];
    path += escaped ? static_cast<char>(code) : target[at] == '\\' ? '/' : target[at];
    at += escaped ? 2 : 0;
    if (path == "/" || path == "./" || path.ends_with("/./"))
      path.erase(path.size() - std::min<std::size_t>(path.size(), 2));
    if (path.size() > 4 && path.ends_with("/../")) path.erase(path.rfind('/', path.size() - 5) + 1);
  }
  return path;
}

class Workbook {
 public:
  Workbook(const Parts& parts, const Input& input) : parts_(parts), input_(input), book_{input} {
    const std::string main = main_part();
    pugi::xml_document document;
    const pugi::xml_node root = load(document, main);
    if (name_of(root) == "document" || name_of(root) == "presentation")
      input.fail("this is an Office " + std::string(name_of(root)) + " and no workbook");
    book_.stale = child(root, "calcPr").attribute("fullCalcOnLoad").as_bool();
    auto paths = follow_links(main, child(root, "workbookPr").attribute("date1904").as_bool());
    for (const pugi::xml_node sheet : descendants(root, "sheet")) {
      const std::string name = attribute(sheet, "name");
      auto path = paths.extract(attribute(sheet, "id"));
      if (!path) continue;
      if (!attribute(sheet, "state").ends_with("idden") || name == input.table) {
        names_.push_back(name);
        paths_.push_back(path.mapped());
      } else {
        hidden_.push_back(name);
      }
    }
  }

  // The first sheet with anything like data is the table; a fault in it is not passed over.
  meta::Instance read() {
    check_choice(names_, input_);
    std::optional<std::pair<std::size_t, Worksheet>> wordy;  // Stops that are only names have no figure.
    for (std::size_t i = 0; i < names_.size(); ++i) {
      if (!input_.table.empty() && names_[i] != input_.table) continue;
      Worksheet sheet = worksheet(i, false);
      const bool sole = names_.size() == 1 || !input_.table.empty();
      if (sole ? sheet.rows > 0 : sheet.rows_with_figures > 1) return interpret_or_trim(std::move(sheet), i);
      if (!wordy && sheet.rows > 1) wordy.emplace(i, std::move(sheet));
    }
    if (wordy && input_.reading.travel) return interpret(std::move(wordy->second), names_[wordy->first]);
    input_.fail("no sheet of the workbook has two rows with numbers");
  }

 private:
  pugi::xml_node parse(pugi::xml_document& document, const std::string& path, const std::string& text) const {
    const Input part{input_.name + " (" + path + ")"};
    return parse_xml(document, meta::io::to_utf8(text, part.name), part);
  }

  pugi::xml_node load(pugi::xml_document& document, const std::string& path) const {
    const auto text = parts_(path);
    if (!text) input_.fail("the workbook lacks its part " + path);
    return parse(document, path, *text);
  }

  [[nodiscard]] std::string main_part() const {
    pugi::xml_document document;
    const auto links = parts_("_rels/.rels");
    for (const pugi::xml_node link :
         descendants(links ? parse(document, "_rels/.rels", *links) : pugi::xml_node(), "Relationship")) {
      if (!attribute(link, "Type").ends_with("/officeDocument")) continue;
      std::string path = resolved("", attribute(link, "Target"));
      if (path.ends_with(".bin")) input_.fail("this is a binary .xlsb workbook; save it as .xlsx or CSV");
      return path;
    }
    return "xl/workbook.xml";
  }

  // Reads the strings and the styles, and returns the sheets' parts by their ids.
  std::map<std::string, std::string> follow_links(const std::string& main, bool from_1904) {
    const std::string folder = main.substr(0, main.rfind('/') + 1);
    std::map<std::string, std::string> sheets;
    std::string strings;
    std::string styles;
    pugi::xml_document document;
    for (const pugi::xml_node link : descendants(
             load(document, folder + "_rels/" + main.substr(folder.size()) + ".rels"), "Relationship")) {
      const std::string type = attribute(link, "Type");
      const std::string path = resolved(folder, attribute(link, "Target"));
      if (type.ends_with("/worksheet")) sheets[attribute(link, "Id")] = path;
      if (type.ends_with("/sharedStrings")) strings = path;
      if (type.ends_with("/styles")) styles = path;
    }
    // A cell that needs an absent part of these says so itself.
    if (const auto text = strings.empty() ? std::nullopt : parts_(strings)) {
      for (const pugi::xml_node item : descendants(parse(document, strings, *text), "si"))
        book_.strings.push_back(string_of(item));
    }
    if (!styles.empty()) book_.styles = CellStyles(load(document, styles), from_1904);
    return sheets;
  }

  Worksheet worksheet(std::size_t i, bool without_notes) {
    pugi::xml_document document;
    return read_worksheet(load(document, paths_[i]), names_[i], book_, without_notes);
  }

  // A table of stops passes over notes by its headings. A matrix has none, and may be whole without them.
  meta::Instance interpret_or_trim(Worksheet sheet, std::size_t i) {
    try {
      return interpret(std::move(sheet), names_[i]);
    } catch (const meta::InputError& error) {
      try {
        book_.written = 0;
        Worksheet trimmed = worksheet(i, true);
        if (trimmed.notes > 0 && trimmed.notes < trimmed.rows)
          return interpret(std::move(trimmed), names_[i]);
      } catch (const meta::InputError&) {
        throw meta::InputError(error.what());
      }
      throw;
    }
  }

  [[nodiscard]] meta::Instance interpret(Worksheet sheet, const std::string& name) const {
    try {
      meta::Instance instance = std::move(sheet.table).read(input_.name, input_.reading);
      if (!sheet.uncalculated.empty()) sheet.warnings.push_back(sheet.uncalculated);
      for (const std::string& warning : sheet.warnings) instance.add_warning(input_.name + ": " + warning);
      note_choice(instance, name, names_, input_);
      if (!hidden_.empty()) note_unused(instance, "hidden " + quoted_list(hidden_));
      return instance;
    } catch (const meta::InputError& error) {
      throw meta::InputError(error.what() +
                             (sheet.uncalculated.empty() ? "" : " (" + sheet.uncalculated + ")") +
                             (names_.size() == 1 ? ""
                                                 : " (in sheet '" + name + "'; " + input_.table_flag() +
                                                       " chooses among " + quoted_list(names_) + ")"));
    }
  }

  const Parts& parts_;
  const Input& input_;
  Book book_;
  std::vector<std::string> names_;  // Of the sheets that may be read,
  std::vector<std::string> paths_;  // and their parts.
  std::vector<std::string> hidden_;
};

}  // namespace

meta::Instance read_workbook(const Parts& parts, const Input& input) { return Workbook(parts, input).read(); }

}  // namespace command
