// Ants, swarms and genetic algorithms on tours.
#include "meta/tsp/detail/named/population.hpp"
