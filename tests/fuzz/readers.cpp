// libFuzzer targets. A reader may only throw InputError, and what it accepts must be usable.
#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <sstream>

#include "formats/formats.hpp"
#include "meta/io/routes.hpp"
#include "meta/policy/permutation.hpp"

namespace {

enum class Reader { tsplib, table, routes, json, xml, workbook, travel };
constexpr Reader fuzzed = Reader::FUZZED_READER;

// The length of the text stands for the flags: none in three cases of seven, and else some rules.
meta::ReadOptions options_for(const std::string& text) {
  meta::ReadOptions options;
  const std::size_t kind = text.size() % 7;
  if (kind == 2) options.rules = {};
  if (kind == 3) options.rules = {.capacity = 9, .max_length = 99};
  if (kind == 4) options.rules = {.windows = true};
  if (kind == 5) options.rules = {.windows = true, .speed = 30};
  if (kind == 6) options.rules = {.precedence = true};
  return options;
}

void use_instance(const meta::Instance& instance) {
  const meta::Routes tour{meta::identity_permutation(instance.size())};
  meta::Instance plain = instance;
  plain.set_default_shape({});
  if (!(meta::evaluate(plain, tour).longest >= 0) ||
      command::parse_any_routes(plain, meta::to_csv(plain, tour), {"csv"}) != tour)
    std::abort();
  const meta::Shape timed{.rules = {.windows = instance.has_windows()}};
  for (const auto& route : meta::schedule(plain, tour, timed)) {
    for (const meta::Visit& visit : route) {
      if (!(visit.departure >= visit.arrival) || !(visit.load >= 0)) std::abort();
    }
  }
}

void read_any(const std::string& text, const meta::ReadOptions& options) {
  use_instance(command::parse_any_instance(text, {"file", options}));
}

void read_tsplib(const std::string& text) {
  meta::ReadOptions options = options_for(text);
  options.format = meta::FileFormat::tsplib;
  read_any(text, options);
}

void read_table(const std::string& text) {
  meta::ReadOptions options = options_for(text);
  if (text.size() % 16 == 1) options.format = static_cast<meta::FileFormat>(1 + text.size() / 16 % 3);
  if (text.size() % 16 == 2) options.columns = {"name", "lat", "lon"};
  if (text.size() % 16 == 3) options.header = text.size() % 32 == 3;
  if (text.size() % 16 == 4) options.no_road = "-1";
  if (text.size() % 16 == 5) options.columns = {"x", "y", "earliest_hhmm", "latest_unix", "service_h"};
  read_any(text, options);
}

// The travel costs, and after a form feed the stops.
void read_travel(const std::string& text) {
  const std::size_t cut = std::min(text.size(), text.find('\f'));
  meta::ReadOptions options = options_for(text);
  options.travel = command::parse_any_travel(text.substr(0, cut), {"travel"});
  read_any(
      cut < text.size()
          ? text.substr(cut + 1)
          : "name,lat,lon,demand,window,after\nA,2,1,0,8:00-17:00,\nB,2,1.01,3,9:00-9:30,\nC,2.01,1,4,,B\n",
      options);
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
// themselves, with form feeds between: a sheet's rows, the shared strings, a number format, and merged cells.
void read_workbook(const std::string& text) {
  if (text.starts_with("PK")) return read_any(text, {});
  std::array<std::string, 4> pieces;
  std::istringstream stream(text);
  for (std::string& piece : pieces) std::getline(stream, piece, '\f');
  const auto parts = [&](const std::string& path) -> std::string {
    if (path.ends_with("/a"))
      return "<worksheet><sheetData>" + pieces[0] + R"(</sheetData><mergeCells><mergeCell ref=")" +
             (pieces[3].empty() ? "Z9:Z9" : pieces[3]) + R"("/></mergeCells></worksheet>)";
    if (path.ends_with("/b")) return "<sst>" + pieces[1] + "</sst>";
    if (path.ends_with("/c"))
      return R"(<styleSheet><numFmts><numFmt numFmtId="164" formatCode=')" + pieces[2] +
             R"('/></numFmts><cellXfs><xf/><xf numFmtId="164"/><xf numFmtId="20"/><xf numFmtId="22"/></cellXfs></styleSheet>)";
    return R"(<a><sheet name="A" id="a"/><Relationship Id="a" Type="/worksheet" Target="a"/>)"
           R"(<Relationship Type="/sharedStrings" Target="b"/><Relationship Type="/styles" Target="c"/>)"
           R"(<Relationship Type="/officeDocument" Target="xl/book"/></a>)";
  };
  use_instance(command::read_workbook(parts, {"workbook", options_for(text)}));
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  try {
    if (fuzzed == Reader::tsplib) read_tsplib(text);
    if (fuzzed == Reader::table) read_table(text);
    if (fuzzed == Reader::routes) read_routes(text);
    if (fuzzed == Reader::json) read_any(text.starts_with('[') ? text : "{\"" + text, options_for(text));
    if (fuzzed == Reader::xml) read_any("<?xml " + text, options_for(text));
    if (fuzzed == Reader::workbook) read_workbook(text);
    if (fuzzed == Reader::travel) read_travel(text);
  } catch (const meta::InputError&) {
    return 0;
  }
  return 0;
}
