// Instances and routes in every format that the command reads: the library's own, and those that take other
// libraries to parse. Each of these is turned into a `meta::io::Sheet`, so one set of rules reads all tables.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>

#include "meta/io/source.hpp"
#include "meta/routing/instance.hpp"

namespace command {

/// Of a JSON or XML text, and of all that is unpacked from a workbook.
inline constexpr std::size_t max_document_bytes = std::size_t{1} << 28U;
inline constexpr int max_nesting = 64;

struct Input {
  std::string name;  ///< For messages.
  meta::ReadOptions reading{};
  std::string encoding{};  ///< As iconv calls it; by default it is detected.
  std::string table{};     ///< Which of several sheets, matrices or kinds of point.
  bool shared = false;     ///< The stops and their travel costs are both tables of this file.

  [[nodiscard]] bool is_travel() const { return reading.format == meta::FileFormat::travel; }
  [[nodiscard]] std::string table_flag() const { return is_travel() ? "--travel-table" : "--table"; }

  [[noreturn]] void fail(const std::string& cause) const { throw meta::InputError(name + ": " + cause); }
};

meta::Instance parse_any_instance(std::string bytes, const Input& input);
meta::Travel parse_any_travel(std::string bytes, Input input);
meta::Routes parse_any_routes(const meta::Instance& instance, std::string bytes, const Input& input);

/// Gives the text of a file in an archive, if it is there.
using Parts = std::function<std::optional<std::string>(const std::string& path)>;

meta::Instance read_workbook(const Parts& parts, const Input& input);

}  // namespace command
