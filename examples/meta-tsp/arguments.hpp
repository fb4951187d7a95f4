// The command line as given, before any file is read.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "meta/io/source.hpp"

namespace command {

inline void require(bool holds, const std::string& message) {
  if (!holds) throw meta::InputError(message);
}

struct Arguments {
  std::string command;
  std::string file;
  std::string tour;
  meta::ReadOptions reading;
  std::string encoding;
  std::string table;
  std::string travel;
  std::string travel_table;
  std::string travel_unit;
  std::vector<std::string> travel_columns;

  std::optional<std::size_t> salesmen;
  std::vector<std::string> depots;
  bool open = false;
  std::optional<std::string> start;
  std::vector<std::string> ends;
  bool as_needed = false;
  std::optional<meta::Objective> objective;
  meta::Rules rules;

  std::vector<std::string> algorithms;
  bool paper = false;
  std::vector<std::string> settings;
  std::optional<double> time;
  std::optional<std::uint64_t> iterations;
  std::optional<double> target;
  std::uint64_t seed = 1;
  std::size_t seeds = 10;
  std::size_t threads = 0;
  std::string initial;

  bool json = false;
  bool quiet = false;
  std::string output;
  std::string plot;
  std::string report;
};

/// Gives the text to print instead if help or the version was asked for. Throws `meta::InputError`.
std::variant<Arguments, std::string> parse_arguments(const std::vector<std::string>& words);

}  // namespace command
