// Finds the temperature at which a given share of the uphill moves that a search has lately seen would pass.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <vector>

namespace meta::detail {

/// Keeps the rises in bins of half an octave over the whole range of `double`, so no unit of cost is special.
class Thermometer {
 public:
  void record(double rise, double weight) {
    if (!(rise >= std::numeric_limits<double>::min() && rise <= largest_rise && weight > 0)) return;
    if (bins_.empty()) bins_.resize(bin_count);
    const auto index = static_cast<std::size_t>(std::bit_cast<std::uint64_t>(rise) >> 51U);
    bins_[index].count += weight;
    bins_[index].sum += weight * rise;
    count_ += weight;
    first_ = std::min(first_, index);
    end_ = std::max(end_, index + 1);
  }

  /// Multiplies the weight of all that was recorded by `kept`.
  void fade(double kept) {
    if (count_ < 1) return;  // Old news is better than none.
    count_ = 0;
    for (std::size_t index = first_; index < end_; ++index) {
      Bin& bin = bins_[index];
      bin = bin.count < negligible_count ? Bin{} : Bin{bin.count * kept, bin.sum * kept};
      count_ += bin.count;
    }
    while (first_ < end_ && bins_[first_].count == 0) ++first_;
    while (first_ < end_ && bins_[end_ - 1].count == 0) --end_;
  }

  /// The temperature at which the mean of exp(-rise / temperature) is `share`; 0 if no rise is known.
  [[nodiscard]] double temperature(double share) const {
    if (first_ >= end_) return 0;
    // Newton's method on the logarithm of that mean, which is convex in 1 / temperature. It starts on the
    // hot side, where the smallest rises alone pass often enough.
    double coldness = -std::log(std::sqrt(share)) / quantile(std::sqrt(share));
    for (int round = 0; round < 30; ++round) {
      double passing = 0;
      double slope = 0;
      for (std::size_t index = first_; index < end_; ++index) {
        const Bin& bin = bins_[index];
        if (bin.count == 0) continue;
        const double exponent = coldness * bin.sum / bin.count;
        if (exponent > 30 && passing > 0) break;
        const double chance = std::exp(-exponent);
        passing += chance * bin.count;
        slope += chance * bin.sum;
      }
      const double excess = std::log(passing / (share * count_));
      if (!(excess > 0.01)) break;
      coldness += excess * passing / slope;
    }
    return 1 / coldness;
  }

 private:
  struct Bin {
    double count = 0;
    double sum = 0;
  };

  static constexpr std::size_t bin_count = 4096;
  static constexpr double largest_rise = 1e290;  // Leaves room for sums.
  static constexpr double negligible_count = 1e-3;

  [[nodiscard]] double quantile(double share) const {
    std::size_t index = first_;
    for (double below = bins_[index].count; below < share * count_ && index + 1 < end_;)
      below += bins_[++index].count;
    return bins_[index].sum / bins_[index].count;
  }

  std::vector<Bin> bins_;
  std::size_t first_ = bin_count;
  std::size_t end_ = 0;
  double count_ = 0;
};

}  // namespace meta::detail
