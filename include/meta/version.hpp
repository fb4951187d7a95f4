// The library's version; the build reads it from here. The macros avoid range-v3's META_ prefix.
#pragma once

#define METAHEURISTICS_VERSION_MAJOR 1
#define METAHEURISTICS_VERSION_MINOR 0
#define METAHEURISTICS_VERSION_PATCH 0
