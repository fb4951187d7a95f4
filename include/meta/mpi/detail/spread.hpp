// A problem whose batches are dealt out among MPI ranks. Rank 0 searches, and the others serve it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <exception>
#include <functional>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include "meta/core/detail/memo.hpp"
#include "meta/mpi/channel.hpp"

namespace meta::detail {

template <Problem P>
class Spread {
  using Solution = SolutionOf<P>;
  using Cost = CostOf<P>;

 public:
  static constexpr bool thread_safe = is_thread_safe<Held<P>>();

  Spread(P problem, const Channel& channel) : problem_(std::move(problem)), channel_(&channel) {}

  [[nodiscard]] const Held<P>& viewed_problem() const { return problem_; }
  Solution random_solution(Random& random) const { return problem_.random_solution(random); }
  [[nodiscard]] Cost cost(const Solution& solution) const { return problem_.cost(solution); }
  [[nodiscard]] std::size_t batch_size() const { return channel_->ranks() * batch_width(problem_, Budget()); }

  [[nodiscard]] std::vector<Cost> costs(std::vector<Solution> solutions) const {
    if (solutions.empty()) return {};
    channel_->share(0, solutions);
    std::exception_ptr own_error;
    const Bytes replies = channel_->gather(reply(solutions, own_error));
    if (own_error) std::rethrow_exception(own_error);
    std::vector<Cost> all;
    std::span<const std::byte> rest(replies);
    for (std::size_t rank = 0; rank < channel_->ranks(); ++rank) {
      std::string error;
      std::vector<Cost> part;
      unpack(rest, error, part);
      if (!error.empty()) throw std::runtime_error(error);
      all.insert(all.end(), part.begin(), part.end());
    }
    return all;
  }

  /// On the other ranks, until rank 0 calls `dismiss`.
  void serve() const {
    for (std::vector<Solution> solutions; channel_->share(0, solutions), !solutions.empty();) {
      std::exception_ptr reported;
      static_cast<void>(channel_->gather(reply(solutions, reported)));
    }
  }

  void dismiss() const {
    std::vector<Solution> none;
    channel_->share(0, none);
  }

 private:
  // The text of an error, and the costs of this rank's part.
  Bytes reply(const std::vector<Solution>& solutions, std::exception_ptr& error) const {
    const auto border = [&](std::size_t rank) {
      return solutions.begin() + static_cast<std::ptrdiff_t>(solutions.size() * rank / channel_->ranks());
    };
    const std::vector<Solution> part(border(channel_->rank()), border(channel_->rank() + 1));
    std::vector<Cost> costs;
    std::string text;
    try {
      if constexpr (EvaluatesBatches<Held<P>>) {
        if (!part.empty()) {
          for (const auto& cost : checked_costs(problem_, part)) costs.push_back(cost);
        }
      } else {
        for (const Solution& solution : part) costs.push_back(problem_.cost(solution));
      }
    } catch (const std::exception& caught) {
      error = std::current_exception(), text = caught.what();
    } catch (...) {
      error = std::current_exception(), text = "an exception of unknown type";
    }
    return packed(error ? "rank " + std::to_string(channel_->rank()) + ": " + text : text, costs);
  }

  Held<P> problem_;
  const Channel* channel_;
};

}  // namespace meta::detail
