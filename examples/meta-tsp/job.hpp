// What the subcommands share: the instance, shape and routes that the arguments name, and plain output.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "arguments.hpp"
#include "meta/core/stop.hpp"
#include "platform.hpp"

namespace command {

enum Status { solved = 0, infeasible = 1, bad_input = 2, interrupted = 130 };

struct Job {
  const Arguments& given;
  Platform& platform;
  meta::StopToken stop;
  meta::Instance instance;
  meta::Shape shape;
};

Job load_job(const Arguments& given, Platform& platform, const meta::StopToken& stop);

/// Says it on standard error, and keeps it with the instance's own warnings for the JSON.
void warn(Job& job, const std::string& warning);

/// The warnings as a JSON array.
std::string json_warnings(const Job& job);

/// Reads any file that --output writes. Its salesmen and depots fill in what the job's shape leaves open.
meta::Routes load_routes(Job& job, const std::string& path);

/// The options for a solver, without algorithm, parameters or callbacks.
Options search_options(Job& job);

std::pair<std::string, std::string> split_setting(const std::string& setting);

struct NamedBound {
  std::string key;    ///< In JSON.
  std::string title;  ///< For people.
  double value;
};

/// Each bound that is found in `seconds`.
std::vector<NamedBound> named_bounds(const Job& job, double seconds);

/// The best bound that is found in `seconds`, or 0.
double quick_bound(const Job& job, double seconds);

/// In lower case, with its dot.
std::string extension_of(const std::string& path);

/// Fails before the search if an output could not be written, or would replace the input.
void check_outputs(const Job& job);

/// The file's name, its size and how it was read.
std::string heading(const Job& job);

/// Writes to standard output; a failure to do so is an error.
void print(const std::string& text);

/// Columns padded to line up; those from `first_number` on to the right.
std::string aligned(const std::vector<std::vector<std::string>>& rows, std::size_t first_number);

Status run_solve(Job job);
Status run_eval(Job job);
Status run_bound(const Job& job);
Status run_compare(Job job);
Status run_algorithms(const Arguments& given);

}  // namespace command
