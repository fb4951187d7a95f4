// The named algorithms for several salesmen, with their parameters.
#pragma once

#include <vector>

#include "meta/routing/parameters.hpp"

namespace meta::mtsp {

inline const std::vector<Algorithm>& algorithms() {
  using meta::detail::real_parameter;
  using meta::detail::whole_parameter;
  using meta::detail::word_parameter;
  const auto breeding = [](const char* mutation, const char* elite) {
    return std::vector{
        real_parameter("crossover_rate", "0.8", "0.8", 0, 1, "chance that a pair is crossed by STX"),
        real_parameter("mutation_rate", "0.01", mutation, 0, 1,
                       "chance of each of n/2 mutations, at the start"),
        real_parameter("elite", "0.1", elite, 0, 1, "share of best members that are kept"),
        whole_parameter("tournament", "2", "5", 1, 1e6, "members in a tournament"),
        word_parameter("improver", "annealing", "climbing", {"annealing", "climbing"},
                       "a short ruin-and-recreate run on every solution, or the paper's climbing on a few"),
        whole_parameter("annealing_steps", "20", "20", 1, 1e9, "moves for each city in such a run"),
    };
  };
  static const std::vector<Algorithm> catalogue{
      {"auto",
       "ruin and recreate with Lin-Kernighan, restarts and threads",
       "a stage of some thousand moves",
       {},
       {}},
      {"ruin-recreate",
       "one run of annealing over string removal, from a split tour",
       "a temperature step",
       {},
       {real_parameter("start_temperature", "1", "", 0, 1e6, "in mean second-neighbour distances"),
        real_parameter("end_temperature", "0.01", "", 0, 1e6, "in the same unit"),
        whole_parameter("moves_per_step", "100", "", 1, 1e9, "moves at each temperature"),
        whole_parameter("cycles", "1", "", 1, 1e6, "times that the schedule runs"),
        whole_parameter("strings", "4", "", 1, 100, "most strings removed in a move"),
        whole_parameter("string_length", "8", "", 1, 1000, "most cities in a string"),
        whole_parameter("neighbours", "8", "", 1, 20, "neighbours beside which a city may go back"),
        real_parameter("exchange_share", "0.5", "", 0, 1, "share of reversals and tail or segment exchanges"),
        real_parameter("far_first", "0.3", "", 0, 1,
                       "share of moves that put the farthest cities back first"),
        real_parameter("softness", "10", "", 1e-3, 1e9, "of the smooth maximum, in temperatures"),
        real_parameter("tidiness", "0.02", "", 0, 1e3, "weight of the total length")}},
      {"gahc", "genetic algorithm with hill climbing (Vlad and Lupu)", "a generation", 1000,
       meta::detail::joined({{whole_parameter("population", "12", "100000", 2, 1e8, "members"),
                              whole_parameter("patience", "0", "50", 0, 1e12,
                                              "stop after this many generations without a new best; 0 never"),
                              whole_parameter("climbing_steps", "5", "5", 0, 1e9, "most moves in one climb")},
                             breeding("0.05", "0.01")})},
      {"aco-ga", "ants whose solutions pass through the genetic algorithm (Vlad and Lupu)",
       "a colony of ants", 100,
       meta::detail::joined(
           {{whole_parameter("ants", "10", "5000", 2, 1e8, "ants in an iteration"),
             real_parameter("alpha", "0.75", "0.75", 0, 100, "exponent of pheromone at the start"),
             real_parameter("final_alpha", "2.25", "2.25", 0, 100, "and at the end"),
             real_parameter("beta", "5", "2.25", 0, 100, "exponent of 1/distance at the start"),
             real_parameter("final_beta", "3", "0.75", 0, 100, "and at the end"),
             real_parameter("evaporation", "0.3", "0.05", 0, 1, "share of pheromone lost in an iteration"),
             real_parameter("shortest_share", "0.99", "0.99", 0, 1,
                            "chance that the shortest route takes the next city"),
             whole_parameter("period", "2", "5", 1, 1e9,
                             "iterations between two runs of the genetic algorithm"),
             whole_parameter("generations", "10", "50", 0, 1e9, "in one such run"),
             whole_parameter("two_opt_steps", "0", "10", 0, 1e9, "most 2-opt moves on each ant"),
             whole_parameter("climbing_period", "10", "10", 1, 1e9,
                             "iterations between climbs of the best ant and a random 1%"),
             whole_parameter("climbing_steps", "10", "10", 0, 1e9, "most moves in one climb")},
            breeding("0.001", "0.02")})},
  };
  return catalogue;
}

}  // namespace meta::mtsp
