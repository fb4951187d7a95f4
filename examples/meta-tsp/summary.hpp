// A result as text for people and as JSON.
#pragma once

#include <optional>
#include <string>

#include "job.hpp"

namespace command {

/// "Tour: 426", or the longest, total and amplitude of several routes.
std::string cost_line(const Job& job, const meta::Evaluation& figures);

/// Each route's stops with their loads and times, as many as suit a terminal; empty if no rule keeps those.
std::string plain_schedule(const Job& job, const meta::Routes& routes, const meta::Evaluation& figures);

/// The same in full as a JSON array, or empty.
std::string json_schedule(const Job& job, const meta::Routes& routes);

/// Lists the breaches on standard error if there are several, and throws `meta::Infeasible`.
[[noreturn]] void fail_infeasible(const Job& job, const std::string& preface,
                                  const meta::Evaluation& figures);

/// A first row that was meant as a customer is easily taken for the depot.
void warn_of_unserved_demand(Job& job, const meta::Routes& routes);

std::string plain_summary(const Job& job, const Options& options, const Solved& result, double bound);
std::string json_summary(const Job& job, const Options& options, const Solved& result, double bound,
                         std::optional<double> limit);

}  // namespace command
