// The values that each variable of a model may take.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "meta/core/random.hpp"
#include "meta/model/detail/families.hpp"

namespace meta::detail {

/// A family of variables.
struct Group : Family {
  enum class Kind : std::uint8_t { choice, integer, order };

  Kind kind = Kind::choice;
  int low = 0;
  int high = 0;
  std::vector<std::uint32_t>
      unpinned;  ///< Of an order: how often each item stands at a place that is not pinned.

  /// The length of the last index, along which blocks lie.
  [[nodiscard]] std::uint32_t row_length() const { return shape.size(shape.rank - 1); }
};

class Domains {
 public:
  [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(all_.size()); }
  [[nodiscard]] const std::vector<Group>& groups() const { return groups_; }
  [[nodiscard]] std::uint32_t group_index(std::uint32_t variable) const { return all_[variable].group; }
  [[nodiscard]] const Group& group(std::uint32_t variable) const { return groups_[all_[variable].group]; }

  [[nodiscard]] std::string label(std::uint32_t variable) const {
    return group(variable).label_of(variable - group(variable).first);
  }

  void add(Group group) {
    if (group.low == group.high) std::ranges::fill(group.unpinned, 0U);
    all_.resize(all_.size() + group.shape.count(),
                {group.low, group.high, static_cast<std::uint32_t>(groups_.size())});
    groups_.push_back(std::move(group));
  }

  [[nodiscard]] bool pinned(std::uint32_t variable) const {
    return all_[variable].low == all_[variable].high;
  }

  [[nodiscard]] std::uint64_t count(std::uint32_t variable) const {
    const Domain& own = all_[variable];
    return own.listed > 0 ? own.listed : static_cast<std::uint64_t>(std::int64_t{own.high} - own.low) + 1;
  }

  [[nodiscard]] bool has_gaps(std::uint32_t variable) const { return all_[variable].listed > 0; }

  /// The values rise with `place`, which is below `count(variable)`.
  [[nodiscard]] int value(std::uint32_t variable, std::uint64_t place) const {
    const Domain& own = all_[variable];
    return own.listed > 0 ? lists_[own.list + place]
                          : static_cast<int>(own.low + static_cast<std::int64_t>(place));
  }

  [[nodiscard]] int draw(std::uint32_t variable, Random& random) const {
    return value(variable, random.below(count(variable)));
  }

  [[nodiscard]] bool allows(std::uint32_t variable, std::int64_t value) const {
    const Domain& own = all_[variable];
    if (value < own.low || value > own.high) return false;
    return own.listed == 0 || bits_[own.bits + static_cast<std::size_t>(value - own.low)];
  }

  void pin(std::uint32_t variable, int value) {
    Group& own = groups_[all_[variable].group];
    if (pinned(variable) && allows(variable, value)) return;
    const bool order = own.kind == Group::Kind::order;
    if (!allows(variable, value) || (order && own.unpinned[static_cast<std::size_t>(value)] == 0)) {
      throw InputError("cannot pin " + label(variable) + " to " + std::to_string(value) + ": " +
                       (pinned(variable)          ? "its only value is " + std::to_string(all_[variable].low)
                        : allows(variable, value) ? "the order has no such item left"
                                                  : "that value is not allowed"));
    }
    if (order) --own.unpinned[static_cast<std::size_t>(value)];
    narrow(variable, {value});
  }

  /// Gives `plan` its pins, and allowed values for others, with few changes. Its values are within their
  /// ranges.
  void conform(Plan& plan) const {
    for (const Group& own : groups_) {
      std::vector<std::uint32_t> left = own.unpinned;
      std::vector<std::uint32_t> open;
      for (std::uint32_t variable = own.first; variable < own.first + own.shape.count(); ++variable) {
        if (!allows(variable, plan[variable])) plan[variable] = value(variable, 0);
        if (own.kind != Group::Kind::order || pinned(variable)) continue;
        std::uint32_t& stock = left[static_cast<std::size_t>(plan[variable])];
        stock > 0 ? void(--stock) : open.push_back(variable);
      }
      std::size_t item = 0;
      for (const std::uint32_t variable : open) {
        while (left[item] == 0) ++item;
        --left[item];
        plan[variable] = static_cast<int>(item);
      }
    }
  }

  [[nodiscard]] Plan draw_plan(Random& random) const {
    Plan plan(size());
    for (const Group& own : groups_) {
      std::vector<int> items;
      for (std::size_t item = 0; item < own.unpinned.size(); ++item)
        items.insert(items.end(), own.unpinned[item], static_cast<int>(item));
      random.shuffle(items);
      auto next = items.begin();
      for (std::uint32_t variable = own.first; variable < own.first + own.shape.count(); ++variable)
        plan[variable] =
            own.kind != Group::Kind::order || pinned(variable) ? draw(variable, random) : *next++;
    }
    return plan;
  }

  /// Throws unless `plan` has a value within its family's range for each variable, and each order its items.
  void validate(const Plan& plan) const {
    if (plan.size() != size()) {
      throw InputError("the plan has " + std::to_string(plan.size()) + " values, but the model " +
                       std::to_string(size()) + " variables");
    }
    for (const Group& own : groups_) {
      std::vector<std::uint32_t> left = own.unpinned;
      const std::uint32_t end = own.first + own.shape.count();
      for (std::uint32_t variable = own.first; variable < end && !left.empty(); ++variable)
        left[static_cast<std::size_t>(value(variable, 0))] += pinned(variable) ? 1U : 0U;
      for (std::uint32_t variable = own.first; variable < end; ++variable) {
        const int given = plan[variable];
        const bool within = given >= own.low && given <= own.high;
        if (within && (left.empty() || left[static_cast<std::size_t>(given)]-- > 0)) continue;
        throw InputError(
            "the plan gives " + label(variable) + " the value " + std::to_string(given) +
            (within ? ", which the order does not hold so often"
                    : ", which is not from " + std::to_string(own.low) + " to " + std::to_string(own.high)));
      }
    }
  }

  /// `values` rise, and are not empty.
  void narrow(std::uint32_t variable, const std::vector<int>& values) {
    Domain& own = all_[variable];
    own = {values.front(), values.back(), own.group};
    const std::uint64_t width = count(variable);
    if (values.size() == width) return;
    own.listed = static_cast<std::uint32_t>(values.size());
    own.list = lists_.size();
    own.bits = bits_.size();
    lists_.insert(lists_.end(), values.begin(), values.end());
    bits_.resize(bits_.size() + width);
    for (const int value : values)
      bits_[own.bits + static_cast<std::size_t>(std::int64_t{value} - own.low)] = true;
  }

 private:
  struct Domain {
    int low = 0;
    int high = 0;
    std::uint32_t group = 0;
    std::uint32_t listed = 0;  // Or 0 if the whole range is allowed.
    std::size_t list = 0;
    std::size_t bits = 0;
  };

  std::vector<Group> groups_;
  std::vector<Domain> all_;
  std::vector<int> lists_;
  std::vector<bool> bits_;
};

}  // namespace meta::detail
