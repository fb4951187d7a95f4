// What differs between compilers, processors and systems. Unlike the other tests, this one is optimised.
#if defined(_WIN32)
#include <windows.h>  // Its macros must not meet the library's names.
#endif

#include <cmath>
#include <filesystem>
#include <random>

#include "meta/io/files.hpp"
#include "meta/policy/acceptance.hpp"
#include "meta/routing/detail/metric.hpp"
#include "support.hpp"

TEST_CASE("the upper half of a product is that of long multiplication") {
  const auto by_bits = [](std::uint64_t one, std::uint64_t other) {
    std::uint64_t high = 0;
    std::uint64_t low = 0;
    for (unsigned bit = 0; bit < 64; ++bit) {
      if ((other >> bit & 1U) == 0) continue;
      low += one << bit;
      high += (bit == 0 ? 0 : one >> (64 - bit)) + (low < one << bit ? 1 : 0);
    }
    return high;
  };
  meta::Random random;
  std::vector<std::uint64_t> values{0, 1, 0xffffffffU, 0x100000000U, UINT64_MAX};
  for (unsigned shift = 0; shift < 40; ++shift) values.push_back(random() >> shift);
  for (const auto one : values) {
    for (const auto other : values) CHECK(meta::detail::high_product(one, other) == by_bits(one, other));
  }
}

TEST_CASE("the gap between whole costs is exact if small, and right if it overflows") {
  CHECK(meta::cost_gap<std::int64_t>(INT64_MAX - 3, INT64_MAX) == -3);
  CHECK(meta::cost_gap<std::int64_t>(INT64_MAX, INT64_MIN) == 0x1p64);
  CHECK(meta::cost_gap<std::int64_t>(INT64_MIN, 1) == -0x1p63);
  CHECK(meta::cost_gap<std::uint64_t>(UINT64_MAX - 1, UINT64_MAX) == -1);
  CHECK(meta::cost_gap<std::uint64_t>(UINT64_MAX, 0) == 0x1p64);
  CHECK(meta::cost_gap<std::uint64_t>(0, UINT64_MAX) == -0x1p64);
}

TEST_CASE("rounded distances on ties are those of unfused arithmetic") {
  std::vector<meta::Point> points;  // Many distances are a whole number and a half, but for the last digit.
  for (int row = 0; row < 18; ++row) {
    for (int column = 0; column < 18; ++column) points.push_back({column / 10.0, row / 10.0});
  }
  const auto instance = meta::Instance::from_points(points, meta::Distance::rounded_euclidean);
  const meta::detail::Metric metric(instance, meta::identity_permutation(points.size()));
  const auto rounded_root = [](double square) { return std::floor(std::sqrt(square) + 0.5); };
  int wrong = 0;
  int changed_by_fusing = 0;
  for (meta::City a = 0; a < points.size(); ++a) {
    for (meta::City b = 0; b < a; ++b) {
      const double x = points[a].x - points[b].x;
      const double y = points[a].y - points[b].y;
      const volatile double across = x * x;
      const volatile double up = y * y;
      const double truth = rounded_root(across + up);
      wrong += instance.distance(a, b) != truth || metric(a, b) != truth ? 1 : 0;
      changed_by_fusing += rounded_root(std::fma(x, x, up)) != truth ? 1 : 0;
    }
  }
  CHECK(wrong == 0);
  CHECK(changed_by_fusing > 0);
}

TEST_CASE("files with names outside ASCII are written, replaced, read and named in errors") {
  namespace fs = std::filesystem;
  const auto folder = fs::temp_directory_path() / u8"meta-Łódź" += std::to_string(std::random_device()());
  const auto file = folder / u8"São 北京 🚚.csv";
  const std::string bytes = "one\r\ntwo\n\x1a!";
  fs::create_directory(folder);
  meta::check_writable(file);
  meta::replace_file(file, "a longer text that goes");
  meta::replace_file(file, bytes);
  CHECK(meta::io::read_file(file) == bytes);
  CHECK((fs::directory_iterator(folder)->path() == file));
  CHECK_FAILS(meta::io::read_file(folder / u8"Київ"), "Київ: cannot read");
  CHECK_FAILS(meta::replace_file(folder / u8"Київ" / "a", ""), "cannot write");
  CHECK(fs::remove_all(folder) == 2);
}
