// libFuzzer targets. A reader may only throw InputError, and what it accepts must be usable.
#include <cstdint>
#include <cstdlib>

#include "meta/io/read_instance.hpp"
#include "meta/io/routes.hpp"
#include "meta/policy/permutation.hpp"

namespace {

enum class Reader { tsplib, table, routes };
constexpr Reader fuzzed = Reader::FUZZED_READER;

void use_instance(const meta::Instance& instance) {
  const meta::Routes tour{meta::identity_permutation(instance.size())};
  meta::Instance plain = instance;
  plain.set_default_shape({});
  if (!(meta::evaluate(plain, tour).longest >= 0) ||
      meta::parse_routes(plain, meta::to_csv(plain, tour)) != tour)
    std::abort();
}

void read_table(const std::string& text) {
  const meta::detail::Source source(text, "table");
  meta::ReadOptions options;
  if (text.size() % 16 == 1) options.format = static_cast<meta::FileFormat>(1 + text.size() / 16 % 3);
  if (text.size() % 16 == 2) options.columns = {"name", "lat", "lon"};
  use_instance(meta::detail::TableInterpreter(source, options).read());
}

void read_routes(const std::string& text) {
  const auto instance = meta::Instance::from_points({{0, 0}, {1, 0}, {1, 1}, {0, 1}, {5, 5}});
  const meta::Routes routes = meta::parse_routes(instance, text);
  if (!(meta::evaluate(instance, routes, {routes.size()}).longest > 0)) std::abort();
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string text(data, data + size);
  try {
    if (fuzzed == Reader::tsplib)
      use_instance(meta::parse_instance(text, "tsplib", {.format = meta::FileFormat::tsplib}));
    if (fuzzed == Reader::table) read_table(text);
    if (fuzzed == Reader::routes) read_routes(text);
  } catch (const meta::InputError&) {
    return 0;
  }
  return 0;
}
