// How a named algorithm describes its parameters, and how values given as text are checked and read.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "meta/core/text.hpp"
#include "meta/routing/options.hpp"

namespace meta {

struct Parameter {
  std::string name;
  std::string tuned;  ///< The default; "auto" if it follows from the instance and the budget.
  std::string paper;  ///< The default under `Preset::paper`.
  std::string meaning;
  std::vector<std::string> words{};  ///< The values allowed, if it is not a number.
  double low = 0;
  double high = 0;
  bool whole = false;
};

struct Algorithm {
  std::string name;
  std::string summary;
  std::string iteration;                          ///< What one iteration is.
  std::optional<std::uint64_t> paper_iterations;  ///< Set if there is a paper preset.
  std::vector<Parameter> parameters;
};

namespace detail {

inline Parameter whole_parameter(std::string name, std::string tuned, std::string paper, double low,
                                 double high, std::string meaning) {
  return {std::move(name), std::move(tuned), std::move(paper), std::move(meaning), {}, low, high, true};
}

inline Parameter real_parameter(std::string name, std::string tuned, std::string paper, double low,
                                double high, std::string meaning) {
  return {std::move(name), std::move(tuned), std::move(paper), std::move(meaning), {}, low, high, false};
}

inline Parameter word_parameter(std::string name, std::string tuned, std::string paper,
                                std::vector<std::string> words, std::string meaning) {
  return {std::move(name), std::move(tuned), std::move(paper), std::move(meaning), std::move(words)};
}

inline std::vector<Parameter> joined(std::initializer_list<std::vector<Parameter>> groups) {
  std::vector<Parameter> all;
  for (const auto& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

template <class Items, class Name>
std::string listed(const Items& items, Name name) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : ", ") + std::string(name(item));
  return text.empty() ? "none" : text;
}

inline std::string allowed_values(const Parameter& parameter) {
  if (!parameter.words.empty())
    return "one of " + listed(parameter.words, [](const auto& word) { return word; });
  return (parameter.whole ? "a whole number from " : "a number from ") + exact_text(parameter.low) + " to " +
         exact_text(parameter.high);
}

/// An algorithm of `catalogue` with every parameter's value settled.
class Settings {
 public:
  template <class Solution>
  Settings(const std::vector<Algorithm>& catalogue, const RoutingOptions<Solution>& options,
           const std::string& for_what)
      : paper_(options.preset == Preset::paper) {
    const auto name_of = [](const auto& item) { return item.name; };
    const auto found = std::find_if(catalogue.begin(), catalogue.end(),
                                    [&](const auto& entry) { return entry.name == options.algorithm; });
    require(found != catalogue.end(), "there is no algorithm '" + options.algorithm + "' for " + for_what +
                                          "; choose from " + listed(catalogue, name_of));
    algorithm_ = &*found;
    require(!paper_ || found->paper_iterations, "'" + found->name + "' has no paper preset");
    require(!options.target || !std::isnan(*options.target), "target must be a number");
    for (const auto& parameter : found->parameters)
      values_[parameter.name] = paper_ ? parameter.paper : parameter.tuned;
    for (const auto& [key, value] : options.parameters) {
      const auto parameter = std::find_if(found->parameters.begin(), found->parameters.end(),
                                          [&key = key](const auto& entry) { return entry.name == key; });
      require(parameter != found->parameters.end(), std::string("'")
                                                            .append(found->name)
                                                            .append("' has no parameter '")
                                                            .append(key)
                                                            .append("'; it has ") +
                                                        listed(found->parameters, name_of));
      require(accepts(*parameter, value),
              std::string(key).append(" cannot be '").append(value).append("'; it must be ") +
                  allowed_values(*parameter));
      values_[key] = value;
    }
  }

  [[nodiscard]] const std::string& name() const { return algorithm_->name; }
  [[nodiscard]] bool paper() const { return paper_; }
  [[nodiscard]] const std::string& word(const std::string& key) const { return values_.at(key); }
  [[nodiscard]] bool is(const std::string& key, std::string_view value) const { return word(key) == value; }

  /// `automatic` is the value of "auto".
  [[nodiscard]] double real(const std::string& key, double automatic = 0) const {
    return parse_real(word(key)).value_or(automatic);
  }
  [[nodiscard]] std::size_t whole(const std::string& key, std::size_t automatic = 0) const {
    return static_cast<std::size_t>(real(key, static_cast<double>(automatic)));
  }

  /// The limits of `options`, with the defaults that `RoutingOptions` describes.
  template <class Solution>
  [[nodiscard]] BudgetOptions limits(const RoutingOptions<Solution>& options, std::size_t cities) const {
    BudgetOptions limits{options.seconds, options.iterations, options.seed, options.threads, options.stop};
    if (paper_ && !limits.iterations) limits.iterations = algorithm_->paper_iterations;
    if (!limits.seconds && !limits.iterations)
      limits.seconds = default_seconds(cities) * (options.target || options.stagnation ? 60 : 1);
    return limits;
  }

  /// Refuses a run whose tables would pass 4 GB.
  void require_memory(double bytes, const std::string& remedy) const {
    require(bytes <= 4e9, "'" + name() + "' would need " + rounded_text(bytes / 1e9, 1) +
                              " GB with these settings, over its limit of 4 GB; " + remedy);
  }

 private:
  static bool accepts(const Parameter& parameter, const std::string& value) {
    if (value == "auto" && (parameter.tuned == value || parameter.paper == value)) return true;
    if (!parameter.words.empty())
      return std::find(parameter.words.begin(), parameter.words.end(), value) != parameter.words.end();
    const auto number = parse_real(value);
    return number && *number >= parameter.low && *number <= parameter.high &&
           (!parameter.whole || *number == std::floor(*number));
  }

  const Algorithm* algorithm_ = nullptr;
  bool paper_;
  std::map<std::string, std::string> values_;
};

}  // namespace detail
}  // namespace meta
