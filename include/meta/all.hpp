// Everything but MPI.
#pragma once

#include "meta/annealing.hpp"
#include "meta/ant_colony.hpp"
#include "meta/check.hpp"
#include "meta/experiment.hpp"
#include "meta/genetic.hpp"
#include "meta/hill_climbing.hpp"
#include "meta/hybrid.hpp"
#include "meta/io.hpp"
#include "meta/islands.hpp"
#include "meta/iterated_local_search.hpp"
#include "meta/mtsp.hpp"
#include "meta/particle_swarm.hpp"
#include "meta/tabu.hpp"
#include "meta/tsp.hpp"
#include "meta/version.hpp"
