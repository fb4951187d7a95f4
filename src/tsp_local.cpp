// The methods that work on one tour.
#include "meta/tsp/detail/named/local.hpp"
