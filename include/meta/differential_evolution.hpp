// `DifferentialEvolution` with the real vectors that it searches.
#pragma once

#include "meta/continuous/differential_evolution.hpp"
#include "meta/policy/real_vector.hpp"
