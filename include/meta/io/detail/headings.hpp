// What a heading says of its column. This is the one place where words are given a meaning.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "meta/io/detail/roles.hpp"

namespace meta::detail {

inline Part part_named(const Words& words) {
  if (words.has(" deg degree degrees d graus grados grad ")) return Part::degrees;
  if (words.has(" min mins minute minutes minutos minuten m ")) return Part::minutes;
  if (words.has(" sec secs second seconds seg segundos sek sekunden ")) return Part::seconds;
  return words.has(" dir direction hem hemi hemisphere hemisferio ref ns ew ") ? Part::side : Part::degrees;
}

/// Which side of a time window a heading speaks of, as in "Open until" or "Earliest delivery time".
inline Role window_side(const Words& words) {
  if (words.has(" earliest ")) return Role::earliest;
  if (words.has(" latest due deadline close closes closing ")) return Role::latest;
  if (!words.has(" open opens opening ready window tw ")) return Role::other;
  return words.has(" until till to end ") ? Role::latest : Role::earliest;
}

struct Meaning {
  Role role = Role::other;
  Trust trust = Trust::none;
};

/// Whatever the heading's case, accents, punctuation or unit in brackets.
inline Meaning meaning_of(std::string_view heading) {
  const Words words(heading);
  const std::string whole = Words(heading.substr(0, heading.find_first_of("(["))).joined();
  const auto with_part = [&](Role role, Trust trust) {
    const bool angle = role == Role::latitude || role == Role::longitude;
    return Meaning{angle ? part_of(role, part_named(words)) : role, trust};
  };
  for (const Vocabulary& entry : vocabulary) {
    if (is_listed(entry.usual, whole)) return with_part(entry.role, Trust::usual);
  }
  if (whole.ends_with("name")) return {Role::name, Trust::usual};
  const std::size_t latitude = words.find(" lat latitude ");
  const std::size_t longitude = words.find(" lon lng long longitude ");
  if (std::max(latitude, longitude) < words.size())
    return {latitude < longitude ? Role::lat_lon : Role::lon_lat, Trust::likely};
  const Role side = window_side(words);
  for (const Vocabulary& entry : vocabulary) {
    if (!is_listed(entry.words, whole) && !words.has(entry.words)) continue;
    const bool of_road = entry.role >= Role::weight && entry.role <= Role::to;
    return with_part(of_road && side != Role::other ? side : entry.role, Trust::likely);
  }
  if (side != Role::other) return {side, Trust::likely};
  if (words.size() == 2 && words.has(" city town place stop node point vertex ")) {
    if (words.has(" 1 a ")) return {Role::from, Trust::likely};
    if (words.has(" 2 b ")) return {Role::to, Trust::likely};
  }
  return {};
}

}  // namespace meta::detail
