// Edge assembly crossover (Nagata and Kobayashi, 2013) for routes. A parent takes each AB-cycle that lowers
// a smooth maximum of its lengths by more than the entropy that the cycle costs is worth.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "meta/core/detail/ranking.hpp"
#include "meta/mtsp/detail/assembly/tail_finder.hpp"
#include "meta/mtsp/detail/smooth_maximum.hpp"
#include "meta/tsp/detail/eax/eax_cycles.hpp"

namespace meta::mtsp::detail {

/// What a generation goes by.
struct AssemblyTerms {
  const EdgeCensus* census;  // Of the edges between stops.
  double price;              // Of entropy.
  double smoothing;
  std::size_t blocks;  // The sets of AB-cycles that are tried for each pair.
};

class RouteCrossover {
 public:
  /// No terminal is a candidate in `graph`.
  RouteCrossover(const Fleet& fleet, const Graph& graph)
      : fleet_(&fleet), routes_(fleet), joins_(graph), tails_(graph) {}

  /// The parent with what it has taken, and those edits in order.
  struct Child {
    Itinerary itinerary;
    std::vector<TourEdit> edits{};
  };

  /// Without edits, the child is empty.
  Child operator()(const Itinerary& parent, const Itinerary& mate, const AssemblyTerms& terms,
                   Random& random) {
    terms_ = terms;
    routes_.load(parent);
    link_mate(mate, random);
    cycles_.trace(routes_.tour, mate_, max_eax_nodes, random);
    Child child;
    if (cycles_.count() < 2) return child;  // The only child would be the mate itself.
    list_offers(random);
    joins_.update(routes_.tour.links);
    energy_ = energy(routes_.lengths());
    for (const Offer& offer : offers_) {
      if (take(offer)) child.edits.push_back(trial_);
    }
    if (!child.edits.empty()) child.itinerary = routes_.itinerary();
    return child;
  }

 private:
  static constexpr double slack = 0.3;  // In spacings: so much added length may be made up for by balance.
  static constexpr double least_loss_share = 0.7;  // A repair may win back some of an offer's entropy.
  static constexpr double total_weight = 0.005;
  static constexpr double rounding = 1e-12;

  struct Offer {
    double gain;
    double loss;
    std::size_t first;  // Its cycles, in `chosen_`.
    std::size_t count;
  };

  struct End {
    City city;
    SmallNode node;
  };

  [[nodiscard]] double energy(const std::vector<double>& lengths) const {
    return static_cast<double>(lengths.size()) * smooth_maximum(lengths, terms_.smoothing, total_weight);
  }

  [[nodiscard]] double loss() const {
    double sum = 0;
    for (const bool up : {false, true}) {
      for (const NodePair edge : up ? trial_.added : trial_.removed)
        sum += routes_.is_terminal(edge.high) ? 0 : terms_.census->loss(edge, up);
    }
    return std::max(0.0, sum);
  }

  // The mate's routes end at the parent's terminals wherever they can, and else at any of the right city.
  void link_mate(const Itinerary& mate, Random& random) {
    auto& links = mate_.links;
    links.assign(fleet_->metric.size(), {no_small_node, no_small_node});
    const auto link = [&](SmallNode stop, SmallNode terminal) {
      links[stop].replace(no_small_node, terminal);
      links[terminal] = {stop, terminal};
    };
    loose_.clear();
    for (City route = 0; route < fleet_->routes(); ++route) {
      const Route& stops = mate.stops[route];
      const auto at = [&](std::size_t i) {
        return i < stops.size() ? static_cast<SmallNode>(stops[i]) : no_small_node;
      };
      for (std::size_t i = 0; i < stops.size(); ++i) links[stops[i]] = NodePair::of(at(i - 1), at(i + 1));
      for (const End end : {End{fleet_->metric.city(fleet_->start(route)), at(0)},
                            End{fleet_->metric.city(fleet_->end(route)), at(stops.size() - 1)}}) {
        const auto fits = [&](SmallNode node) {
          return routes_.is_terminal(node) && links[node].low == no_small_node &&
                 fleet_->metric.city(node) == end.city;
        };
        const auto [low, high] = routes_.tour.links[end.node];
        fits(low) ? link(end.node, low) : fits(high) ? link(end.node, high) : loose_.push_back(end);
      }
    }
    random.shuffle(loose_);
    for (auto terminal = static_cast<SmallNode>(fleet_->stops); !loose_.empty(); ++terminal) {
      if (links[terminal].low != no_small_node) continue;
      std::swap(*std::ranges::find(loose_, fleet_->metric.city(terminal), &End::city), loose_.back());
      link(loose_.back().node, terminal);
      loose_.pop_back();
    }
  }

  void list_offers(Random& random) {
    offers_.clear();
    chosen_.clear();
    gains_.resize(cycles_.count());
    const auto offer = [&](std::span<const std::uint32_t> cycles) {
      double gain = 0;
      for (const auto cycle : cycles) gain += gains_[cycle];
      if (gain + slack * fleet_->spacing <= 0) return;
      cycles_.to_edit(cycles, gain, trial_);
      const double lost = loss();
      if (gain + slack * fleet_->spacing <= terms_.price * lost) return;
      offers_.push_back({gain, lost, chosen_.size(), cycles.size()});
      chosen_.insert(chosen_.end(), cycles.begin(), cycles.end());
    };
    for (std::uint32_t cycle = 0; cycle < cycles_.count(); ++cycle) {
      gains_[cycle] = cycles_.gain(cycle, fleet_->metric);
      offer({&cycle, 1});
    }
    if (terms_.blocks > 0) {
      blocks_.for_each_block(cycles_, routes_.tour, terms_.blocks, random, [&](const auto& block) {
        if (block.size() > 1 && block.size() < cycles_.count()) offer(block);
      });
    }
    sort_by(offers_, [](const Offer& listed) { return -listed.gain / (listed.loss + rounding); });
  }

  bool take(const Offer& offer) {
    cycles_.to_edit(std::span(chosen_).subspan(offer.first, offer.count), offer.gain, trial_);
    if (!trial_.fits(routes_.tour.links)) return false;
    joins_.relink(routes_.tour.links, trial_.removed, trial_.added);
    routes_.trace(trial_.removed);
    const double needed = least_loss_share * terms_.price * offer.loss;
    const bool whole = join_subtours(needed - slack * fleet_->spacing);
    if (whole && (pays() || (trial_.gain > terms_.price * offer.loss && exchange_tails(needed) && pays()))) {
      routes_.keep();
      energy_ = energy(routes_.lengths());
      return true;
    }
    joins_.relink(routes_.tour.links, trial_.added, trial_.removed);
    return false;
  }

  bool pays() {
    return !trial_.removed.empty() && routes_.traced_lengths(lengths_) &&
           energy(lengths_) + terms_.price * loss() < energy_ - rounding * std::abs(energy_);
  }

  bool make(const Join& join) {
    if (join.a == no_small_node) return false;
    joins_.make(join, routes_.tour.links, trial_);
    routes_.trace(trial_.removed);
    return !trial_.removed.empty();
  }

  bool join_subtours(double needed) {
    const auto& components = routes_.components();
    while (components.back().closed) {
      if (trial_.gain <= needed) return false;
      routes_.list(std::ranges::min(
                       components, {},
                       [](const auto& component) { return std::pair(!component.closed, component.size); }),
                   subtour_);
      if (!make(joins_.cheapest(subtour_, trial_.gain - needed))) return false;
    }
    return true;
  }

  // A cycle between two routes mostly crosses them over, and a second crossing may undo the harm.
  bool exchange_tails(double needed) {
    const auto& paths = routes_.components();
    if (paths.size() < 2) return false;
    const auto by = [](double sign) {
      return [sign](const auto& path) { return std::pair(path.route != no_city, sign * path.length); };
    };
    const auto shortest = std::ranges::min(paths, {}, by(1));
    const auto longest = std::ranges::min(paths, {}, by(-1));
    const auto [least, most] = std::ranges::minmax(routes_.lengths());
    return shortest.first != longest.first &&
           make(tails_.best(routes_, {shortest, longest}, trial_.removed, trial_.gain - needed,
                            terms_.smoothing, most - least));
  }

  const Fleet* fleet_;
  AssemblyTerms terms_{};
  EditedRoutes routes_;
  EaxTour mate_;  // Only its links.
  JoinFinder joins_;
  TailFinder tails_;
  AlternatingCycles cycles_;
  BlockChooser blocks_;
  std::vector<End> loose_;     // Of the mate's routes, those that have no terminal yet.
  std::vector<double> gains_;  // Of each cycle.
  std::vector<Offer> offers_;
  std::vector<std::uint32_t> chosen_;
  TourEdit trial_;
  EditedRoutes::Path subtour_;
  std::vector<double> lengths_;
  double energy_ = 0;
};

}  // namespace meta::mtsp::detail
