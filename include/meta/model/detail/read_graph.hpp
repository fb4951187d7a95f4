// Who read which cell when it was last computed, in both directions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "meta/model/detail/lists.hpp"
#include "meta/model/detail/view.hpp"

namespace meta::detail {

/// The kinds of reader, which each cell lists apart.
enum class ReaderKind : std::uint8_t { constraint, cost, computed };

class ReadGraph {
 public:
  /// One end of a read: the cell or reader at the other end, and the read's place in that one's list.
  struct Link {
    std::uint32_t other;
    std::uint32_t place;
  };

  ReadGraph(std::size_t cells, std::size_t readers) : readers_(3 * cells), reads_(readers), cells_(cells) {}

  [[nodiscard]] std::span<const Link> readers(std::uint32_t cell, ReaderKind role) const {
    return readers_[list(cell, role)];
  }
  [[nodiscard]] std::span<const Link> reads(std::uint32_t reader) const { return reads_[reader]; }

  /// The first reads of each reader; `connect` follows them all.
  void begin(std::uint32_t reader, std::span<const Cell> cells) {
    reads_.reserve(reader, cells.size());
    for (const Cell cell : cells) reads_.push(reader, {static_cast<std::uint32_t>(cell), 0});
  }

  template <class RoleOf>
  void connect(std::uint32_t readers, RoleOf role_of) {
    std::vector<std::uint32_t> counts(3 * cells_);
    for (std::uint32_t reader = 0; reader < readers; ++reader) {
      for (const Link& read : reads_[reader]) ++counts[list(read.other, role_of(reader))];
    }
    readers_.reserve_all(counts);
    for (std::uint32_t reader = 0; reader < readers; ++reader) {
      std::uint32_t place = 0;
      for (Link& read : reads_[reader])
        read.place = readers_.push(list(read.other, role_of(reader)), {reader, place++});
    }
  }

  [[nodiscard]] bool has_read(std::uint32_t reader, std::span<const Cell> cells) const {
    const auto old = reads_[reader];
    return old.size() == cells.size() && shared(old, cells) == cells.size();
  }

  void replace(std::uint32_t reader, ReaderKind role, std::span<const Cell> cells) {
    const auto old = reads_[reader];
    const std::size_t kept = shared(old, cells);
    for (std::size_t place = kept; place < old.size(); ++place) {
      const Link moved = readers_.remove(list(old[place].other, role), old[place].place);
      reads_[moved.other][moved.place].place = old[place].place;
    }
    reads_.shorten(reader, kept);
    for (auto place = static_cast<std::uint32_t>(kept); place < cells.size(); ++place) {
      const auto cell = static_cast<std::uint32_t>(cells[place]);
      reads_.push(reader, {cell, readers_.push(list(cell, role), {reader, place})});
    }
  }

 private:
  static std::size_t list(std::uint32_t cell, ReaderKind role) {
    return 3 * std::size_t{cell} + static_cast<std::size_t>(role);
  }

  static std::size_t shared(std::span<const Link> old, std::span<const Cell> cells) {
    std::size_t count = 0;
    while (count < old.size() && count < cells.size() && Cell{old[count].other} == cells[count]) ++count;
    return count;
  }

  PackedLists<Link> readers_;
  PackedLists<Link> reads_;
  std::size_t cells_;
};

}  // namespace meta::detail
