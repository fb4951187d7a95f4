// The errors that the library raises, and the checks that name the field at fault.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

namespace meta {

/// An option, parameter, instance or file that cannot be used. The message names the cause and place.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

namespace detail {

inline void require(bool holds, std::string_view message) {
  if (!holds) throw InputError(std::string(message));
}

inline void require_share(double value, std::string_view field) {
  if (!(value >= 0 && value <= 1)) throw InputError(std::string(field) + " must lie between 0 and 1");
}

inline void require_non_negative(double value, std::string_view field) {
  if (!(value >= 0 && value <= 1e308))
    throw InputError(std::string(field) + " must be finite and not negative");
}

/// Calls `action` and then `finish`, even if `action` throws.
template <class Action, class Finish>
void and_then(Action action, Finish finish) {
  try {
    action();
  } catch (...) {
    finish();
    throw;
  }
  finish();
}

/// Lets each policy that has a `validate()` member check its own fields.
template <class... Policies>
void validate_all(const Policies&... policies) {
  const auto validate = [](const auto& policy) {
    if constexpr (requires { policy.validate(); }) policy.validate();
  };
  (validate(policies), ...);
}

}  // namespace detail
}  // namespace meta
