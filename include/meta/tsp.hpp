// The travelling salesman problem: `tsp::solve`, lower bounds, and the policies behind the named algorithms.
#pragma once

#include "meta/routing/bounds.hpp"
#include "meta/routing/evaluate.hpp"
#include "meta/routing/instance.hpp"
#include "meta/routing/roads.hpp"
#include "meta/tsp/solve.hpp"
