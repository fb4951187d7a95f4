// Every named method for several salesmen, with its policies.
#pragma once

#include "meta/mtsp/methods/aco_ga.hpp"
#include "meta/mtsp/methods/fleet_annealing.hpp"
#include "meta/mtsp/methods/gahc.hpp"
#include "meta/mtsp/methods/race.hpp"
#include "meta/mtsp/methods/ruin_recreate.hpp"
#include "meta/mtsp/methods/staged_annealing.hpp"
