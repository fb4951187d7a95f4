// What a heading says of its column. This is the one place where words are given a meaning.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>

#include "meta/io/detail/numbers.hpp"
#include "meta/io/detail/roles.hpp"
#include "meta/io/detail/units.hpp"

namespace meta::detail {

inline Part part_named(const Words& words) {
  if (words.has(" deg degree degrees d graus grados grad ")) return Part::degrees;
  if (words.has(" min mins minute minutes minutos minuten m ")) return Part::minutes;
  if (words.has(" sec secs second seconds seg segundos sek sekunden ")) return Part::seconds;
  return words.has(" dir direction hem hemi hemisphere hemisferio ref ns ew ") ? Part::side : Part::degrees;
}

/// The words for what rules need. They are matched in any order.
namespace lexicon {

inline constexpr std::string_view earliest = " earliest ready release fruhestens fruehestens ";
inline constexpr std::string_view latest =
    " latest due deadline cutoff close closed closes closing shuts spatestens spaetestens schliesst "
    "fermeture cierre chiusura ";
inline constexpr std::string_view window =
    " open opens opening window windows tw slot zeitfenster offnet offnungszeit offnungszeiten ouverture "
    "creneau apertura ventana janela ";
// These name one end of something, which need not be a window.
inline constexpr std::string_view start =
    " start starts begin begins from after lower von ab beginn debut desde inicio dalle ";
inline constexpr std::string_view end =
    " end ends finish to until till before by max upper bis ende fin fim hasta alle ";
inline constexpr std::string_view time =
    " time times zeit uhrzeit uhr tijd hora horario heure tiempo tempo temps ";
inline constexpr std::string_view duration = " duration dur dauer duree duracion duracao durata ";
inline constexpr std::string_view service =
    " service svc dwell unload unloading offload loading handling setup stay onsite standzeit entladen "
    "entlade abladen ablade lade verweil aufenthalt servicio servico sosta ";
inline constexpr std::string_view visit =
    " stop visit site job task tasks work load delivery deliver pickup drop arrival arrive appointment "
    "available availability halte stopp besuchs liefer ";
inline constexpr std::string_view journey =
    " travel drive driving transit trip wait waiting break lunch pause blocked unavailable lead total fahr "
    "fahrt warte ";
inline constexpr std::string_view demand =
    " demand demands load loads payload quantity qty demanda demande bedarf menge cantidad quantite "
    "quantidade ";
inline constexpr std::string_view goods =
    " weight kg kgs lb lbs ton tons tonnes volume vol cbm litres liters pallet pallets crates boxes parcel "
    "parcels package packages cartons cases units pieces pcs items passengers gewicht paletten pakete colis "
    "poids peso ";
inline constexpr std::string_view after =
    " after predecessor predecessors follow follows depends prerequisite vorganger ";
inline constexpr std::string_view other_figures = " date day datetime timestamp eta amount size capacity ";
// What no column can say, though a plan would depend on it.
inline constexpr std::string_view unsupported = " depot before precedes successor successors skill skills ";
// As the last word, these make a number no measure.
inline constexpr std::string_view label =
    " id no nr number ref code type level class name note notes status zone area bay dock floor priority "
    "rating fee cost price charge zip postcode plz phone ";
inline constexpr std::string_view filler =
    " of on at in per not no than earlier later is count the mm hh ss ";
inline constexpr std::string_view heads = " time zeit tijd dauer gewicht menge ";

inline bool knows(std::string_view word) {
  const auto lists = {earliest, latest,  window, start, end,   time,   duration,     service,
                      visit,    journey, demand, goods, after, filler, other_figures};
  return std::any_of(lists.begin(), lists.end(), [&](auto list) { return is_listed(list, word); }) ||
         std::any_of(units.begin(), units.end(),
                     [&](const Unit& unit) { return is_listed(unit.words, word); });
}

inline Words words_of(std::string_view heading) {
  Words words(heading);
  words.split_compounds(knows, heads);
  return words;
}

}  // namespace lexicon

/// The last unit that a heading names, or null. A lone letter counts only at the end, and "min" not in front.
inline const Unit* unit_in(std::string_view heading, bool lengths = false) {
  const Words words = lexicon::words_of(heading);
  if (words.has(" min mins ") && words.has(" sec secs ")) return unit_named("mmss");
  if (words.has(" mm "))
    return words.has(" h hh ") ? unit_named("hhmm") : words.has(" ss ") ? unit_named("mmss") : nullptr;
  const bool of_time = !lengths || words.has(lexicon::time) || words.has(lexicon::duration);
  for (std::size_t i = words.size(); i-- > 0;) {
    const bool last = i + 1 == words.size();
    if (!last && (words[i].size() == 1 || (i == 0 && words[i] == "min"))) continue;
    if (words[i] == "m" && !of_time) return unit_named("m");
    for (const Unit& unit : units) {
      const bool wanted = unit.kind == Unit::Kind::time || lengths == (unit.kind == Unit::Kind::length);
      if (wanted && is_listed(unit.words, words[i]) && words[i] != "day") return &unit;
    }
  }
  return nullptr;
}

/// How well a column suits a rule. Of several, the best is used.
enum class Fit {
  whole,     // The heading is a usual one, or has only words that are known.
  telling,   // It has a telling word among others.
  loose,     // Its word, such as "from" or "weight", has other uses too.
  contents,  // Only the cells tell, or that there is no other.
  none
};

struct RuleMeaning {
  Role role = Role::other;
  Fit fit = Fit::none;
  bool measure = false;  // The heading speaks of a time, a duration or a load, with a role or without.
  bool paired = false;   // It names one end of a window, in words that expect another.
  bool foreign = false;  // It names something that no rule takes, whatever the cells look like.
};

/// What a heading means in a table of stops. `clocks` says that the cells are times of day.
inline RuleMeaning rule_meaning_of(std::string_view heading, bool clocks = false) {
  namespace is = lexicon;
  if (parse_real(heading)) return {};
  const Words words = is::words_of(heading);
  if (words.size() == 0) return {};
  const Words unbracketed = is::words_of(heading.substr(0, heading.find_first_of("([")));
  const std::string last = unbracketed.size() > 0 ? unbracketed[unbracketed.size() - 1] : words[0];
  if ((is_listed(is::label, last) || heading.ends_with('#')) && !words.has(is::after))
    return {.foreign = true};
  Fit fit = Fit::whole;
  for (std::size_t i = 0; i < words.size(); ++i) fit = is::knows(words[i]) ? fit : Fit::telling;
  const Unit* const unit = unit_in(heading);
  const bool timed = words.has(is::time) || unit != nullptr;
  const bool lasting = words.has(is::duration) || (unit != nullptr && unit->kind == Unit::Kind::time);
  const bool loaded = words.has(is::demand) || words.has(is::goods);
  if (words.has(is::journey) && !loaded) return {.measure = true, .foreign = true};
  if (words.has(is::after) && !clocks && !timed && !words.has(is::window) && !words.has(" not "))
    return {Role::after, fit};

  const bool negated = words.has(" not no ");
  if ((negated || words.has(" closed ")) && words.has(" from to until till "))
    return {.measure = true, .foreign = true};
  if (words.has(is::earliest) || (negated && words.has(" before earlier ")))
    return {Role::earliest, fit, true};
  if (words.has(is::latest) || (negated && words.has(" after later "))) return {Role::latest, fit, true};
  const bool ends = words.has(is::end) || (clocks && words.has(" stop ") && words.has(is::time));
  const bool starts =
      words.has(is::start) || (words[0] == "min" && words.size() > 1 && !words.has(is::service));
  if (words.has(is::window) ||
      ((starts || ends) && !words.has(is::duration) && !words.has(is::demand) && !words.has(is::goods) &&
       (clocks || !words.has(" max min ") || words.has(is::time)))) {
    const bool placed = words.has(is::window) || timed || words.has(is::service) ||
                        (words.has(is::visit) && !words.has(" stop site "));
    if (placed || clocks || fit == Fit::whole)
      return {ends && !starts ? Role::latest : Role::earliest, placed ? fit : Fit::loose, true, true};
  }
  if (words.has(is::other_figures) && !loaded)
    return words.has(" amount size ") ? RuleMeaning{Role::demand, Fit::contents, true}
                                      : RuleMeaning{.measure = true};
  // The last word says what a thing is: "service bonus" may be no service.
  const Fit headed = is::knows(last) || is_digit(last.front()) || timed || lasting ? fit : Fit::loose;
  if (words.has(is::service) && !loaded) return {Role::service, headed, true};
  if (words.has(is::visit) && (lasting || words.has(" length ")))
    return {Role::service, lasting ? fit : Fit::loose, true};
  if (lasting || (timed && words.has(is::visit)) || words.joined() == "onsite")
    return {Role::service, Fit::loose, true};
  if (timed) return {.measure = true};
  if (words.has(is::demand)) return {Role::demand, words.has(" max min ") ? Fit::loose : headed, true};
  if (loaded || words.joined().ends_with("m3")) return {Role::demand, Fit::loose, true};
  if (words.joined() == "delivery") return {Role::demand, Fit::contents, true};
  return {.measure = words.joined() == "pickup"};
}

struct Meaning {
  Role role = Role::other;
  Trust trust = Trust::none;
};

/// Whatever the heading's case, accents, punctuation or unit in brackets.
inline Meaning meaning_of(std::string_view heading) {
  if (parse_real(heading)) return {};  // A large matrix has thousands in its first row.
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
  const RuleMeaning rule = rule_meaning_of(heading);
  const bool ruled = rule.fit <= Fit::telling;
  for (const Vocabulary& entry : vocabulary) {
    if (!is_listed(entry.words, whole) && !words.has(entry.words)) continue;
    if (ruled && entry.role >= Role::weight) break;
    return with_part(entry.role, Trust::likely);
  }
  if (ruled) return {rule.role, Trust::likely};
  if (words.size() == 2 && words.has(" city town place stop node point vertex ")) {
    if (words.has(" 1 a ")) return {Role::from, Trust::likely};
    if (words.has(" 2 b ")) return {Role::to, Trust::likely};
  }
  return {};
}

/// Of several columns that could name the stops, the least comes first: "name", then a word for the stop,
/// then one for its town, then any other.
inline int name_rank(std::string_view heading) {
  const Words words(heading);
  const std::string whole = words.joined();
  if (is_listed(" name label nome nombre nom ", whole)) return 0;
  if (words.has(" stop customer client cliente kunde store shop site company title ") ||
      is_listed(" stopname customername ", whole))
    return 1;
  return is_listed(" city cityname town place cidade ciudad ville stadt municipio ", whole) ? 2 : 3;
}

}  // namespace meta::detail
