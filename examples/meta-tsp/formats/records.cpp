// Places with named fields, as JSON and maps have them, as one table.
#include <set>

#include "readers.hpp"

namespace command {

void add_field(meta::io::Sheet& sheet, const Field& field) {
  const auto number = field.is_number ? meta::io::parse_real(field.text) : std::nullopt;
  number ? sheet.add_number(*number, field.text) : sheet.add(field.text);
}

meta::Instance read_records(const std::vector<Fields>& records, const std::vector<std::string>& leading,
                            meta::io::Sheet::Origin origin, const Input& input) {
  constexpr std::size_t max_fields = 1000;
  std::set<std::string> keys;
  for (const Fields& record : records) {
    for (const auto& field : record) keys.insert(field.first);
    if (keys.size() > max_fields)
      input.fail("there are more kinds of field than the limit of " + std::to_string(max_fields));
  }
  std::vector<std::string> headings = leading;
  for (const std::string& key : leading) keys.erase(key);
  headings.insert(headings.end(), keys.begin(), keys.end());
  origin.settled = leading.size();
  const std::string item = origin.item;
  meta::io::Sheet sheet(std::move(origin));
  for (const std::string& heading : headings) sheet.add(heading);
  sheet.end_row();
  for (const Fields& record : records) {
    if (record.empty()) input.fail(item + " " + std::to_string(&record - records.data() + 1) + " is empty");
    for (const std::string& heading : headings) {
      const auto field = record.find(heading);
      field == record.end() ? sheet.add("") : add_field(sheet, field->second);
    }
    end_row(sheet, input);
  }
  return std::move(sheet).read(input.name, input.reading);
}

}  // namespace command
