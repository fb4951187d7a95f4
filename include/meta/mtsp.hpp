// The min-max multiple TSP: `mtsp::solve`. The typed methods are in `mtsp/methods.hpp`.
#pragma once

#include "meta/mtsp/solve.hpp"
#include "meta/tsp.hpp"
