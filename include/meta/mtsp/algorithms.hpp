// `mtsp::algorithms()`: the named algorithms for several salesmen, with their parameters.
#pragma once

#include "meta/mtsp/solve.hpp"
