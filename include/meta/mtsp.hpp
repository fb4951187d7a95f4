// The min-max multiple TSP: `mtsp::solve`, and the policies behind its named algorithms.
#pragma once

#include "meta/mtsp/solve.hpp"
#include "meta/tsp.hpp"
