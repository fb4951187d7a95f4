// Edge assembly crossover in which a parent takes many AB-cycles at once: each that gains more than the
// entropy that it costs is worth. `EdgeAssembly` keeps one of all that it traces, and needs ten times as
// many generations.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "meta/tsp/detail/eax/eax_cycles.hpp"
#include "meta/tsp/detail/eax/eax_repair.hpp"
#include "meta/tsp/price_cooling.hpp"

namespace meta::tsp {

/// A crossover for `GeneticAlgorithm` on an `EaxProblem`, with `PriceCooling` as the replacement rule.
/// Beside any other, entropy has no price, and a child takes every cycle that gains.
class PricedAssembly {
 public:
  using Offspring = PricedChild;

  /// In the second stage, `blocks` sets of AB-cycles are tried for each pair.
  template <class Start>
  explicit PricedAssembly(const EaxProblem<Start>& problem, std::size_t blocks = 20)
      : graph_(problem.graph()), block_count_(blocks), joiner_(*graph_) {}

  void follow(const detail::EaxReplacement& replacement) {
    census_ = &replacement.census();
    price_ = replacement.price();
    second_stage_ = replacement.second_stage();
  }

  void operator()(const EaxTour& a, const EaxTour& b, PricedChild& child, Random& random) {
    child = {};
    cycles_.trace(a, b, detail::max_eax_nodes, random);
    child.edit.parents_differ = cycles_.count() > 0;
    if (cycles_.count() < 2) return;  // The only child would be B itself.
    list_offers(a, random);
    if (!price_ && !offers_.empty()) {
      const auto paying =
          std::find_if(offers_.begin(), offers_.end(), [](const Offer& offer) { return offer.loss > 0; });
      if (paying != offers_.end()) child.bid = paying[(offers_.end() - paying) / bidding_part].rate;
      offers_.erase(paying, offers_.end());
    }
    take_offers(a, child.edit);
  }

 private:
  // The best sixth of the gaining cycles set the first price.
  static constexpr std::ptrdiff_t bidding_part = 6;
  // Joining subtours may win back some of an offer's entropy.
  static constexpr double least_loss_share = 0.7;

  struct Offer {
    double rate;  // Its gain for each unit of loss.
    double gain;
    double loss;
    std::size_t first;  // Its cycles, in `chosen_`.
    std::size_t count;
  };

  [[nodiscard]] double price() const { return price_.value_or(0); }
  [[nodiscard]] double loss_of_trial() const {
    return census_ == nullptr ? 0 : std::max(0.0, census_->loss(trial_));
  }

  void offer(std::span<const std::uint32_t> cycles) {
    double gain = 0;
    for (const auto cycle : cycles) gain += gains_[cycle];
    if (gain <= 0) return;
    cycles_.to_edit(cycles, gain, trial_);
    const double loss = loss_of_trial();
    if (gain <= price() * loss) return;
    offers_.push_back({loss > 0 ? gain / loss : forbidden, gain, loss, chosen_.size(), cycles.size()});
    chosen_.insert(chosen_.end(), cycles.begin(), cycles.end());
  }

  void list_offers(const EaxTour& a, Random& random) {
    offers_.clear();
    chosen_.clear();
    gains_.resize(cycles_.count());
    for (std::uint32_t cycle = 0; cycle < cycles_.count(); ++cycle) {
      gains_[cycle] = cycles_.gain(cycle, graph_->metric);
      offer({&cycle, 1});
    }
    if (second_stage_) {
      blocks_.for_each_block(cycles_, a, block_count_, random, [&](const auto& block) {
        if (block.size() > 1 && block.size() < cycles_.count()) offer(block);
      });
    }
    std::sort(offers_.begin(), offers_.end(), [](const Offer& x, const Offer& y) {
      return x.rate != y.rate ? x.rate > y.rate : x.first < y.first;
    });
  }

  void take_offers(const EaxTour& a, EaxChild& edit) {
    if (offers_.empty()) return;
    joiner_.prepare(tour_ = a);
    for (const Offer& offer : offers_) {
      cycles_.to_edit(std::span(chosen_).subspan(offer.first, offer.count), offer.gain, trial_);
      // An earlier offer, or the joins that it needed, may have taken some of the trial's edges.
      if (!trial_.fits(tour_.links) || !joiner_.repair(trial_, least_loss_share * price() * offer.loss))
        continue;
      if (trial_.gain <= price() * loss_of_trial()) continue;
      editor_.apply(tour_, trial_);
      joiner_.follow(trial_);
      edit.gain += trial_.gain;
    }
    detail::for_each_difference(a.links, tour_.links, [&](detail::SmallNode node) {
      const auto list = [node](detail::NodePair own, detail::NodePair other, auto& edges) {
        for (const auto end : {own.low, own.high}) {
          if (node < end && !other.has(end)) edges.push_back({node, end});
        }
      };
      list(a.links[node], tour_.links[node], edit.removed);
      list(tour_.links[node], a.links[node], edit.added);
    });
  }

  detail::SharedGraph graph_;
  std::size_t block_count_;
  const detail::EdgeCensus* census_ = nullptr;  // The replacement's, for one generation.
  std::optional<double> price_ = 0;
  bool second_stage_ = false;
  detail::AlternatingCycles cycles_;
  detail::BlockChooser blocks_;
  detail::SubtourJoiner joiner_;
  detail::TourEditor editor_;
  std::vector<double> gains_;  // Of each cycle.
  std::vector<Offer> offers_;
  std::vector<std::uint32_t> chosen_;
  EaxChild trial_;
  EaxTour tour_;  // A with the offers taken so far.
};

}  // namespace meta::tsp
