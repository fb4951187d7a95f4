// The replacement rule of `PricedAssembly`. It sets the price of the population's edge entropy, and lowers it
// geometrically over a number of generations, or over the time that is left.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "meta/tsp/entropy_replacement.hpp"

namespace meta::tsp {

/// All that one parent takes from another, as an edit.
struct PricedChild {
  EaxChild edit;
  double bid = 0;  ///< While there is no price: what a good cycle would pay for entropy, or 0.
};

/// Applies each child to its parent, keeps the census, and steers the price.
class PriceCooling {
 public:
  using EaxMember = Member<EaxTour, double>;

  /// The price falls to 0 in `generations`; with `fit_time`, in fewer if the time limit needs it.
  explicit PriceCooling(std::size_t generations = 40, bool fit_time = false)
      : generations_(generations), fit_time_(fit_time) {}

  void validate() const { detail::require(generations_ > 0, "generations must be at least 1"); }

  void start(const std::vector<EaxMember>& population) {
    census_.reset(population.front().solution.order.size(), population.size());
    for (const auto& member : population) census_.count(member.solution, true);
    first_entropy_ = census_.entropy(population.size());
    run_ = {};
  }

  /// A good guest would take over a population that is still varied.
  [[nodiscard]] bool admits() const { return run_.second_stage; }

  void exchange(const EaxMember& leaving, const EaxMember& joining) {
    census_.count(leaving.solution, false);
    census_.count(joining.solution, true);
  }

  bool operator()(std::vector<EaxMember>& population, std::vector<PricedChild>& children, const Brood& brood,
                  const Budget& budget) {
    const auto gains = [&](std::size_t i) { return brood.born[i] != 0 && children[i].edit.gain > 0; };
    editors_.resize(budget.threads());
    // The first task keeps the census, while the others change the tours.
    budget.parallel_for(1 + children.size(), [&](std::size_t task, std::size_t worker) {
      for (std::size_t i = 0; task == 0 && i < children.size(); ++i) {
        if (gains(i)) census_.count(children[i].edit);
      }
      if (task == 0 || !gains(task - 1)) return;
      EaxMember& parent = population[brood.parents[task - 1]];
      editors_[worker].value.apply(parent.solution, children[task - 1].edit);
      parent.cost -= children[task - 1].edit.gain;
    });
    const double best = std::min_element(population.begin(), population.end(), detail::ByCost{})->cost;
    const bool improved = best < std::exchange(run_.best, best);
    if (!run_.first_price) run_.first_price = median_bid(children);
    const double variety = first_entropy_ > 0 ? census_.entropy(population.size()) / first_entropy_ : 0;
    cool(variety, budget);
    run_.idle = improved || run_.progress < 1 ? 0 : run_.idle + 1;
    return run_.idle < idle_generations;
  }

  /// What an edit must gain for each unit of entropy that it costs. The first generation has none.
  [[nodiscard]] std::optional<double> price() const {
    if (!run_.first_price) return std::nullopt;
    return run_.progress < 1 ? *run_.first_price * std::pow(last_price, run_.progress) : 0;
  }
  /// In the second stage children take sets of AB-cycles as well as single ones.
  [[nodiscard]] bool second_stage() const { return run_.second_stage; }
  [[nodiscard]] const detail::EdgeCensus& census() const { return census_; }

 private:
  static constexpr double last_price = 0.005;           // Of the first; a lower one holds nothing back.
  static constexpr double second_stage_progress = 0.8;  // By then single cycles have given what they can,
  static constexpr double second_stage_variety = 0.3;  // or when this share of the founders' entropy is left.
  static constexpr double spent_variety = 0.03;        // There is nothing left to save.
  static constexpr std::size_t idle_generations = 3;   // At no price, they end the run.
  static constexpr double usable_time = 0.9;           // The rest is for the generations at no price.

  struct Run {
    std::optional<double> first_price;
    std::optional<double> first_seconds;  // What was left after the first generation.
    double progress = 0;
    double best = forbidden;
    std::size_t idle = 0;
    bool second_stage = false;
  };

  static double median_bid(const std::vector<PricedChild>& children) {
    std::vector<double> bids{0};
    for (const PricedChild& child : children) {
      if (child.bid > 0) bids.push_back(child.bid);
    }
    std::sort(bids.begin(), bids.end());
    return bids[bids.size() / 2];
  }

  void cool(double variety, const Budget& budget) {
    run_.progress += 1 / static_cast<double>(generations_);
    if (fit_time_ && budget.options().seconds) {
      if (!run_.first_seconds) run_.first_seconds = budget.seconds_left() + 1e-9;
      run_.progress =
          std::max(run_.progress, (1 - budget.seconds_left() / *run_.first_seconds) / usable_time);
    }
    if (variety < spent_variety) run_.progress = 1;
    run_.second_stage =
        run_.second_stage || variety < second_stage_variety || run_.progress >= second_stage_progress;
  }

  std::size_t generations_;
  bool fit_time_;
  detail::EdgeCensus census_;
  double first_entropy_ = 0;
  Run run_;
  std::vector<detail::Padded<detail::TourEditor>> editors_;
};

}  // namespace meta::tsp
