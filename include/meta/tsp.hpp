// The travelling salesman problem: `tsp::solve` and lower bounds. The typed methods are in `tsp/methods.hpp`.
#pragma once

#include "meta/routing/bounds.hpp"
#include "meta/routing/evaluate.hpp"
#include "meta/routing/instance.hpp"
#include "meta/routing/roads.hpp"
#include "meta/tsp/solve.hpp"
