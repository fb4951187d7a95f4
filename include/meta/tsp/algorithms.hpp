// The named algorithms for one salesman, with their parameters.
#pragma once

#include <vector>

#include "meta/routing/parameters.hpp"

namespace meta {
namespace detail {

inline Parameter improver_parameter() {
  return word_parameter("improver", "lk", "none", {"lk", "none"}, "Lin-Kernighan on every new tour");
}

inline std::vector<Parameter> ant_parameters(const char* paper_ants, const char* evaporation,
                                             const char* paper_evaporation) {
  return {
      whole_parameter("ants", "16", paper_ants, 1, 1e7, "ants in an iteration; auto is one for each city"),
      real_parameter("alpha", "1", "1", 0, 100, "exponent of pheromone"),
      real_parameter("beta", "2", "2", 0, 100, "exponent of 1/distance"),
      real_parameter("final_alpha", "auto", "auto", 0, 100, "alpha moves linearly to this; auto keeps it"),
      real_parameter("final_beta", "auto", "auto", 0, 100, "beta moves linearly to this; auto keeps it"),
      real_parameter("evaporation", evaporation, paper_evaporation, 0, 1, "rho"),
      whole_parameter("reset_after", "100", "0", 0, 1e12,
                      "wipe the trails after this many iterations without progress; 0 never"),
      word_parameter("trails", "candidates", "all", {"candidates", "all"}, "the edges that carry pheromone")};
}

inline std::vector<Parameter> colony_system_parameters() {
  return joined(
      {ant_parameters("20", "0.1", "0.1"),
       {real_parameter("q0", "0.98", "0.9", 0, 1, "chance of taking the most attractive city"),
        real_parameter("wear", "0.1", "0.1", 0, 1, "rho of the local update"), improver_parameter()}});
}

inline std::vector<Parameter> genetic_parameters() {
  return {whole_parameter("population", "30", "60", 2, 1e7, "members"),
          word_parameter("crossover", "partition", "order", {"partition", "order", "pmx"},
                         "how two tours make a child"),
          real_parameter("crossover_rate", "0.1", "0.6", 0, 1, "chance that a pair is crossed"),
          word_parameter("mutation", "blocks", "inversion", {"blocks", "inversion", "swap", "insertion"},
                         "blocks exchanges two short runs"),
          real_parameter("mutation_rate", "1", "0.03", 0, 1, "chance that a child mutates"),
          word_parameter("adaptive", "no", "no", {"no", "yes"},
                         "let the mutation rate follow the spread of costs"),
          word_parameter("selection", "everyone", "two-class",
                         {"everyone", "two-class", "tournament", "roulette"}, "how parents are chosen"),
          real_parameter("best_share", "0.6", "0.6", 0, 1,
                         "P: share of parents from the better half, in two-class selection"),
          whole_parameter("tournament", "3", "3", 1, 1e6, "members in a tournament"),
          word_parameter("replacement", "parent", "generational", {"parent", "generational"},
                         "whom a child replaces"),
          real_parameter("elite", "0", "0.01", 0, 1, "share of best members that are kept"),
          real_parameter("immigrants", "0", "0.05", 0, 1, "share of children replaced by random tours")};
}

inline std::vector<Algorithm> local_search_algorithms() {
  const Parameter segment = whole_parameter("segment", "3", "3", 0, 100, "longest segment that Or-opt moves");
  return {
      {"hill-climbing",
       "2-opt and Or-opt down to a local optimum",
       "a move",
       1'000'000'000,
       {word_parameter("moves", "or-opt", "2-opt", {"or-opt", "2-opt"},
                       "first improvement on candidate lists, or the best of all 2-opt moves"),
        segment,
        word_parameter("start", "greedy", "nearest-neighbour", {"greedy", "nearest-neighbour", "random"},
                       "the first tour")}},
      {"annealing",
       "simulated annealing (Allan and Brito da Silva)",
       "a temperature step",
       100'000,
       {word_parameter("moves", "or-opt", "swap", {"or-opt", "swap"},
                       "2-opt and Or-opt on candidate lists, or random swaps"),
        segment, whole_parameter("max_swaps", "1", "1", 1, 16, "most swaps in one move"),
        word_parameter("cooling", "geometric", "cosh", {"geometric", "cosh", "tanh"}, "the schedule"),
        real_parameter("start_temperature", "auto", "auto", 0, 1e300, "T0"),
        real_parameter("end_temperature", "auto", "0.001", 0, 1e300, "Tf"),
        whole_parameter("moves_per_step", "1000", "10", 1, 1e12, "moves at each temperature"),
        word_parameter("start", "greedy", "random", {"greedy", "nearest-neighbour", "random"},
                       "the first tour")}},
      {"tabu",
       "tabu search (Barros Neto and others)",
       "a move",
       1000,
       {word_parameter("moves", "or-opt", "2-opt", {"or-opt", "2-opt"},
                       "2-opt and Or-opt on candidate lists, or all 2-opt moves by vector scan"),
        segment,
        word_parameter("memory", "edges", "solutions", {"edges", "solutions"}, "what the tabu list holds"),
        whole_parameter("tenure", "10", "50", 0, 1e7, "length of the list"),
        whole_parameter("max_tenure", "auto", "auto", 0, 1e7,
                        "to which it grows in stagnation; auto is twice the tenure"),
        whole_parameter("patience", "200", "200", 0, 1e12, "iterations without a new best before it grows"),
        whole_parameter("restart_after", "60", "0", 0, 1e12,
                        "go back to the best after this many such iterations; 0 never"),
        whole_parameter("restart_moves", "1", "1", 0, 1e6, "random moves made then"),
        word_parameter("start", "greedy", "nearest-neighbour", {"greedy", "nearest-neighbour", "random"},
                       "the first tour")}},
      {"lk",
       "chained Lin-Kernighan with 2-opt and Or-opt steps",
       "a kick",
       {},
       {whole_parameter("depth", "20", "", 1, 50, "most steps in a move"),
        whole_parameter("or_depth", "2", "", 0, 50, "first steps that may be 3-opt"),
        whole_parameter("breadth", "3", "", 1, 8, "alternatives for the first step"),
        whole_parameter("walk", "auto", "", 1, 1e6, "fewest random steps between the cuts of a kick")}},
  };
}

inline std::vector<Algorithm> population_algorithms() {
  return {
      {"ant-system", "Ant System (Dorigo and others; settings of Barros Neto and others)", "a colony of ants",
       2000,
       joined({ant_parameters("auto", "0.5", "0.1"),
               {real_parameter("deposit", "1000", "1000", 1e-12, 1e12, "Q"), improver_parameter()}})},
      {"acs", "Ant Colony System (Dorigo and Gambardella)", "a colony of ants", 500,
       colony_system_parameters()},
      {"mmas", "MAX-MIN Ant System (Stützle and Hoos)", "a colony of ants", 2500,
       joined({ant_parameters("auto", "0.2", "0.02"),
               {whole_parameter("leader_period", "3", "10", 1, 1e9,
                                "the best since the last reset deposits this often"),
                real_parameter("floor", "0.5", "0.5", 0, 1e6, "the lowest trail is floor/n of the highest"),
                improver_parameter()}})},
      {"pso",
       "particle swarm (Barros Neto and others)",
       "a move of every particle",
       1'000'000,
       {whole_parameter("particles", "10", "50", 1, 1e7, "particles"),
        word_parameter("motion", "blocks", "swaps", {"blocks", "swaps"},
                       "copy runs of the guide, or swap cities to their place in it"),
        real_parameter("inertia", "0.6", "0.6", 0, 100, "w, for swaps"),
        real_parameter("c1", "2", "2", 0, 100, "pull of the particle's own best"),
        real_parameter("c2", "2", "2", 0, 100, "pull of the swarm's best"),
        whole_parameter("max_swaps", "20", "20", 0, 1e6, "toward each guide"),
        word_parameter("start", "nearest-neighbour", "random", {"nearest-neighbour", "random"},
                       "the first tours"),
        improver_parameter()}},
      {"genetic", "genetic algorithm", "a generation", 600,
       joined({genetic_parameters(),
               {word_parameter("start", "nearest-neighbour", "random", {"nearest-neighbour", "random"},
                               "the first tours"),
                improver_parameter()}})},
      {"acs-ga", "Ant Colony System that hands over to the genetic algorithm when it stagnates",
       "a colony of ants", 500,
       joined({colony_system_parameters(),
               genetic_parameters(),
               {whole_parameter("stagnation", "10", "20", 1, 1e12,
                                "iterations without a new best before the hand-over"),
                whole_parameter("generations", "30", "600", 0, 1e12, "most generations each time")}})},
      {"eax",
       "genetic algorithm with edge assembly crossover (Nagata and Kobayashi)",
       "a generation",
       {},
       {whole_parameter("population", "auto", "", 2, 1e4,
                        "members of each population; auto fits the time limit, or is 100"),
        whole_parameter("children", "30", "", 1, 1e4, "tried for each pair")}},
  };
}

}  // namespace detail

namespace tsp {

inline const std::vector<Algorithm>& algorithms() {
  static const std::vector<Algorithm> catalogue = [] {
    std::vector<Algorithm> all{{"auto",
                                "exact search, edge assembly or chained Lin-Kernighan, by size and time",
                                "a kick: with an iteration limit, auto is lk",
                                {},
                                {}},
                               {"nearest-neighbour",
                                "the best nearest-neighbour tour of all starts (Bellmore and Nemhauser)",
                                "a start",
                                max_cities,
                                {}}};
    for (const auto& group : {meta::detail::local_search_algorithms(), meta::detail::population_algorithms()})
      all.insert(all.end(), group.begin(), group.end());
    return all;
  }();
  return catalogue;
}

}  // namespace tsp
}  // namespace meta
