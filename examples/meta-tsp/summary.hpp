// A result as text for people and as JSON.
#pragma once

#include <optional>
#include <string>

#include "job.hpp"

namespace command {

/// "Tour: 426", or the longest, total and amplitude of several routes.
std::string cost_line(const meta::Instance& instance, const meta::Evaluation& figures);

std::string plain_summary(const Job& job, const Options& options, const Solved& result, double bound);
std::string json_summary(const Job& job, const Options& options, const Solved& result, double bound,
                         std::optional<double> limit);

}  // namespace command
