// `tsp::algorithms()`: the named algorithms for one salesman, with their parameters.
#pragma once

#include "meta/tsp/solve.hpp"
