// State a problem as variables and many small terms, and call `meta::minimise(model, {.seconds = 5})`.
// It needs the standard library alone.
#pragma once

#include "meta/minimise.hpp"
#include "meta/model/check.hpp"
#include "meta/model/moves.hpp"
#include "meta/model/problem.hpp"
