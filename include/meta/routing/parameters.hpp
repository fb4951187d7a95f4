// How a named algorithm describes its parameters, and the check of values that are given as text.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "meta/core/text.hpp"
#include "meta/routing/options.hpp"

namespace meta {

namespace detail {

template <class Items, class Name>
std::string listed(const Items& items, Name name) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : ", ") + std::string(name(item));
  return text.empty() ? "none" : text;
}

}  // namespace detail

/// One key of `RoutingOptions::parameters`, with its defaults and the values that it takes.
struct Parameter {
  std::string name;
  std::string tuned;  ///< The default; "auto" if it follows from the instance and the budget.
  std::string paper;  ///< The default under `Preset::paper`.
  std::string meaning;
  std::vector<std::string> words{};  ///< The values allowed, if it is not a number.
  double low = 0;
  double high = 0;
  bool whole = false;

  /// In words, such as "a number from 0 to 1".
  [[nodiscard]] std::string allowed_values() const {
    if (!words.empty()) return "one of " + detail::listed(words, [](const auto& word) { return word; });
    return (whole ? "a whole number from " : "a number from ") + detail::exact_text(low) + " to " +
           detail::exact_text(high);
  }

  [[nodiscard]] bool accepts(const std::string& value) const {
    if (value == "auto" && (tuned == value || paper == value)) return true;
    if (!words.empty()) return std::find(words.begin(), words.end(), value) != words.end();
    const auto number = detail::parse_real(value);
    return number && *number >= low && *number <= high && (!whole || *number == std::floor(*number));
  }
};

/// One name for `RoutingOptions::algorithm`.
struct Algorithm {
  std::string name;
  std::string summary;
  std::string iteration;                          ///< What one iteration is.
  std::optional<std::uint64_t> paper_iterations;  ///< Set if there is a paper preset.
  std::vector<Parameter> parameters;
};

/// The entry of `catalogue` that `options` names. Throws `InputError`, as `solve` would, if there is none or
/// it refuses the preset or a parameter; `for_what` says in the message what the catalogue is for.
template <class Solution>
const Algorithm& checked_algorithm(const std::vector<Algorithm>& catalogue,
                                   const RoutingOptions<Solution>& options,
                                   const char* for_what = "this number of salesmen") {
  const auto name_of = [](const auto& item) { return item.name; };
  const auto named = [](const auto& items, const std::string& name) {
    return std::find_if(items.begin(), items.end(), [&](const auto& item) { return item.name == name; });
  };
  const auto found = named(catalogue, options.algorithm);
  detail::require(found != catalogue.end(), "there is no algorithm '" + options.algorithm + "' for " +
                                                for_what + "; choose from " +
                                                detail::listed(catalogue, name_of));
  detail::require(options.preset != Preset::paper || found->paper_iterations,
                  "'" + found->name + "' has no paper preset");
  detail::require(!options.target || !std::isnan(*options.target), "target must be a number");
  const auto check = [&](const std::string& key, const std::string& value) {
    const auto parameter = named(found->parameters, key);
    detail::require(parameter != found->parameters.end(), "'" + found->name + "' has no parameter '" + key +
                                                              "'; it has " +
                                                              detail::listed(found->parameters, name_of));
    detail::require(parameter->accepts(value),
                    key + " cannot be '" + value + "'; it must be " + parameter->allowed_values());
  };
  for (const auto& [key, value] : options.parameters) check(key, value);
  return *found;
}

}  // namespace meta
