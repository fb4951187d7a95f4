// libFuzzer targets. A reader may only throw InputError, and what it accepts must be usable.
#include <algorithm>
#include <cstdint>
#include <cstdlib>

#include "formats/formats.hpp"
#include "meta/io/routes.hpp"
#include "meta/policy/permutation.hpp"

namespace {

enum class Reader { tsplib, table, routes, json, xml, workbook };
constexpr Reader fuzzed = Reader::FUZZED_READER;

void use_instance(const meta::Instance& instance) {
  const meta::Routes tour{meta::identity_permutation(instance.size())};
  meta::Instance plain = instance;
  plain.set_default_shape({});
  if (!(meta::evaluate(plain, tour).longest >= 0) ||
      command::parse_any_routes(plain, meta::to_csv(plain, tour), {"csv"}) != tour)
    std::abort();
}

void read_table(const std::string& text) {
  meta::ReadOptions options;
  if (text.size() % 16 == 1) options.format = static_cast<meta::FileFormat>(1 + text.size() / 16 % 3);
  if (text.size() % 16 == 2) options.columns = {"name", "lat", "lon"};
  if (text.size() % 16 == 3) options.header = text.size() % 32 == 3;
  if (text.size() % 16 == 4) options.no_road = "-1";
  use_instance(command::parse_any_instance(text, {"table", options}));
}

void read_routes(const std::string& text) {
  auto instance =
      meta::Instance::from_points({{0, 0}, {1, 0}, {1, 1}, {0, 1}, {5, 5}}, meta::Distance::great_circle);
  if (text.size() % 2 == 0) instance.set_labels({"A", "B", "B", "C D", "7"});
  if (text.size() % 3 == 0) instance.set_default_shape({.salesmen = 2});
  const meta::Routes routes = command::parse_any_routes(instance, text, {"routes"});
  if (!(meta::evaluate(instance, routes, {routes.size()}).longest > 0)) std::abort();
}

// Checksums would stop nearly every change to an archive, so unless the text is one it is the parts
// themselves: the rows of a sheet, and after a form feed the shared strings.
void read_workbook(const std::string& text) {
  if (text.starts_with("PK")) return use_instance(command::parse_any_instance(text, {"zip"}));
  const std::size_t cut = std::min(text.size(), text.find('\f'));
  const auto parts = [&](const std::string& path) -> std::string {
    if (path == "xl/a") return "<worksheet><sheetData>" + text.substr(0, cut) + "</sheetData></worksheet>";
    if (path == "xl/b") return "<sst>" + text.substr(cut) + "</sst>";
    return R"(<a><sheet name="A" id="a"/><Relationship Id="a" Type="/worksheet" Target="a"/>)"
           R"(<Relationship Type="/sharedStrings" Target="b"/></a>)";
  };
  use_instance(command::read_workbook(parts, {"workbook"}));
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  try {
    if (fuzzed == Reader::tsplib)
      use_instance(command::parse_any_instance(text, {"tsplib", {.format = meta::FileFormat::tsplib}}));
    if (fuzzed == Reader::table) read_table(text);
    if (fuzzed == Reader::routes) read_routes(text);
    if (fuzzed == Reader::json)
      use_instance(command::parse_any_instance(text.starts_with('[') ? text : "{\"" + text, {"json"}));
    if (fuzzed == Reader::xml) use_instance(command::parse_any_instance("<?xml " + text, {"xml"}));
    if (fuzzed == Reader::workbook) read_workbook(text);
  } catch (const meta::InputError&) {
    return 0;
  }
  return 0;
}
