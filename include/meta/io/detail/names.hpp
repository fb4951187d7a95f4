// The cells that name a table's cities, as their labels and ids.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "meta/io/detail/table.hpp"
#include "meta/routing/instance.hpp"

namespace meta::detail {

/// Either list may be empty. A city whose cell is empty is named by its position. A number is labelled as its
/// sheet shows it, and is also the city's id if it has no other.
inline void set_names(Instance& instance, const Source& source, const Cells& labels, const Cells& ids) {
  const auto texts = [&](const Cells& cells, bool shown) {
    std::vector<std::string> names;
    names.reserve(cells.size());
    for (const std::string_view cell : cells) {
      names.push_back(cell.empty() ? std::to_string(names.size() + 1)
                                   : std::string(shown ? source.shown(cell) : cell));
    }
    return names;
  };
  const auto is_styled = [&](std::string_view cell) { return source.shown(cell) != cell; };
  if (!labels.empty()) instance.set_labels(texts(labels, true));
  if (!ids.empty() || std::any_of(labels.begin(), labels.end(), is_styled))
    instance.set_ids(texts(ids.empty() ? labels : ids, false));
}

}  // namespace meta::detail
