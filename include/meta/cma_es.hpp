// `CmaEs` with the real vectors that it searches.
#pragma once

#include "meta/continuous/cma_es.hpp"
#include "meta/policy/real_vector.hpp"
