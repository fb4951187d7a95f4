// The error for fixed edges, ends and rules that no routes can keep.
#pragma once

#include <stdexcept>

#include "meta/routing/instance.hpp"

namespace meta {

/// The instance's own constraints rule out every solution.
class Infeasible : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace meta
