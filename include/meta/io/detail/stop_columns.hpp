// Decides which columns of a table of stops serve the rules, from their headings and what their cells hold.
// Once a run uses a rule, each column that looks like a time, a duration or a load is used or warned of.
#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "meta/io/detail/records.hpp"
#include "meta/io/detail/times.hpp"

namespace meta::detail {

class StopColumns {
 public:
  /// The columns of coordinates and names are in use already.
  explicit StopColumns(Records& records) : records_(records), columns_(records.columns()), facts_(none()) {
    survey();
    for (std::size_t i = 0; i < none(); ++i) judge(i);
    find_window_by_contents();
  }

  [[nodiscard]] std::size_t none() const { return columns_.size(); }
  [[nodiscard]] const RuleMeaning& meaning(std::size_t i) const { return facts_[i].meaning; }
  [[nodiscard]] bool is_given() const { return !records_.options().columns.empty(); }
  [[nodiscard]] bool holds_windows(std::size_t i) const {
    return facts_[i].filled > 0 && facts_[i].windows == facts_[i].filled;
  }

  /// The one best column for a role that fits at least so well, or `none()`.
  [[nodiscard]] std::size_t best(Role role, Fit least = Fit::contents) const {
    const auto rank = [&](std::size_t i) {
      const bool usual = columns_.at(i).role == role && columns_.at(i).trust <= Trust::usual;
      return std::tuple(facts_[i].filled == 0, !usual, meaning(i).fit);
    };
    std::vector<std::size_t> rivals;
    for (std::size_t i = 0; i < none(); ++i) {
      if (meaning(i).role != role || meaning(i).fit > least) continue;
      if (!rivals.empty() && rank(i) < rank(rivals.front())) rivals.clear();
      if (rivals.empty() || rank(i) == rank(rivals.front())) rivals.push_back(i);
    }
    if (rivals.size() > 1 && facts_[rivals.front()].filled > 0) {
      records_.source().fail("the columns " + columns_.named(rivals) + " have the same meaning, " +
                             std::string(name_of(role)) + "; name the one to use, as in " +
                             flag({{rivals.front(), std::string(name_of(role))}}));
    }
    return rivals.empty() ? none() : rivals.front();
  }

  /// As --columns says, or else the file's heading; null if neither does.
  [[nodiscard]] const Unit* unit(std::size_t i) const {
    if (i == none()) return nullptr;
    const Unit* const given = unit_in(columns_.at(i).heading);
    return given != nullptr ? given : unit_in(columns_.at(i).title);
  }

  /// A spare column of times of day, or `none()`.
  [[nodiscard]] std::size_t other_clocks(std::size_t besides) const {
    for (std::size_t i = 0; i < none(); ++i) {
      if (i != besides && facts_[i].free && holds_clocks(i) && meaning(i).role != Role::service &&
          facts_[i].dates < facts_[i].clocks)
        return i;
    }
    return none();
  }

  /// Notes that a column served, and in which unit.
  void use(std::size_t i, Role role, const std::string& unit = "") {
    if (i == none()) return;
    records_.use(i);
    served_[i] = {role, unit};
  }

  /// Adds a few words to the summary, and to the warning, about a column that is not used.
  void explain(std::size_t i, const std::string& reason) {
    if (i == none()) return;
    facts_[i].reason = reason;
    records_.explain_unused(i, reason);
  }

  /// With no column for a role, any other that holds numbers may be it.
  void miss(const std::string& what) {
    for (std::size_t i = 0; i < none(); ++i) {
      Facts& facts = facts_[i];
      if (facts.free && facts.numbers == facts.filled && !facts.meaning.measure && !facts.meaning.foreign &&
          facts.reason.empty() && columns_.at(i).role == Role::other)
        facts.reason = "perhaps " + what;
    }
  }

  /// The flag that gives the best columns their roles, with other words for some.
  [[nodiscard]] std::string flag(const std::map<std::size_t, std::string>& changed = {}) const {
    std::string text;
    std::map<Role, std::size_t> chosen;
    const auto rank = [&](std::size_t i) {
      return std::tuple(!changed.contains(i), !served_.contains(i), meaning(i).fit);
    };
    for (std::size_t i = 0; i < none(); ++i) {
      const auto [entry, fresh] = chosen.emplace(meaning(i).role, i);
      if (rank(i) < rank(entry->second)) entry->second = i;
    }
    for (std::size_t i = 0; i < none(); ++i) {
      const Role role = served_.contains(i)               ? served_.at(i).first
                        : records_.is_used(i)             ? columns_.at(i).role
                        : chosen.at(meaning(i).role) == i ? meaning(i).role
                                                          : Role::other;
      text.append(i == 0 ? "--columns " : ",").append(changed.contains(i) ? changed.at(i) : name_of(role));
    }
    return text;
  }

  /// "; 'Kunde' as name, 'Von' as earliest (h:mm)", or nothing.
  [[nodiscard]] std::string summary() const {
    std::string text;
    for (std::size_t i = 0; i < none(); ++i) {
      const bool ruled = served_.contains(i);
      const Role role = ruled ? served_.at(i).first : columns_.at(i).role;
      const bool evident = role < Role::name && (columns_.at(i).trust <= Trust::usual || !records_.headed());
      if (!records_.is_used(i) || role == Role::other || (!ruled && evident)) continue;
      text.append(text.empty() ? "; " : ", ");
      if (folded(columns_.at(i).title) != name_of(role))
        text.append(columns_.at(i).title.empty() ? "column " : "").append(columns_.named({i})).append(" as ");
      text.append(name_of(role));
      if (ruled && !served_.at(i).second.empty()) text.append(" (").append(served_.at(i).second).append(")");
    }
    return text;
  }

  /// Warns of the columns that were only guessed, and with `all` of each that a rule could have needed.
  void warn(bool all) const {
    std::vector<std::string> unused;
    for (std::size_t i = 0; i < none(); ++i) {
      const Facts& facts = facts_[i];
      if (served_.contains(i) &&
          (meaning(i).fit == Fit::contents || (meaning(i).fit == Fit::loose && !holds_clocks(i)))) {
        records_.source().warn("column " + columns_.named({i}) + " was taken as " +
                               std::string(name_of(served_.at(i).first)) + "; " + flag() + " confirms it");
      }
      if (all && served_.contains(i) && facts.filled == 0 && meaning(i).role != Role::service)
        records_.source().warn("column " + columns_.named({i}) + " is empty, so it limits nothing");
      const bool suspect = facts.clocks > 0 || facts.qualifiers == facts.filled ||
                           (facts.figures > 0 && (facts.meaning.measure || facts.times > 0)) ||
                           !facts.reason.empty();
      if (facts.free && !served_.contains(i) && facts.filled > 0 && ((all && suspect) || facts.misleads))
        unused.push_back(columns_.named({i}) + (facts.reason.empty() ? "" : " (" + facts.reason + ")"));
    }
    if (unused.empty()) return;
    records_.source().warn((unused.size() > 1 ? "the columns " : "the column ") +
                           enumeration(unused, unused.size()) + (unused.size() > 1 ? " look" : " looks") +
                           " like a time, a load or a rule, and " + (unused.size() > 1 ? "were" : "was") +
                           " not used; --columns gives each a role, or skip");
  }

 private:
  static constexpr double longest_service = 240;  // In minutes; most later clocks are times of day.

  // Counts of cells.
  struct Facts {
    RuleMeaning meaning;
    bool free = false;
    bool misleads = false;  // A usual heading over cells that do not suit it.
    std::string reason;
    std::size_t filled = 0;
    std::size_t figures = 0;  // Numbers, times, and errors or formulas in their place.
    std::size_t numbers = 0;
    std::size_t qualifiers = 0;  // Words that say how another column's times are meant.
    std::size_t times = 0;
    std::size_t clocks = 0;
    std::size_t early = 0;  // Clocks that could be durations.
    std::size_t dates = 0;  // Without a time.
    std::size_t windows = 0;
  };

  [[nodiscard]] bool holds_clocks(std::size_t i) const { return 2 * facts_[i].clocks > facts_[i].filled; }

  // The first filled cells of each column are judged, however far down they are.
  void survey() {
    constexpr std::size_t enough = 300;
    for (std::size_t i = 0; i < none(); ++i) {
      const Column& column = columns_.at(i);
      const bool skipped = is_given() && folded(column.heading) == "skip";
      facts_[i].free =
          !skipped && (!records_.is_used(i) || (column.role == Role::id && column.trust == Trust::guessed));
    }
    if (std::none_of(facts_.begin(), facts_.end(), [](const Facts& facts) { return facts.free; })) return;
    records_.for_each([&](const Record& record) {
      for (std::size_t i = 0; i < none(); ++i) {
        if (facts_[i].free && facts_[i].filled < enough && !record.cells[i].empty())
          count(facts_[i], record.cells[i]);
      }
    });
  }

  static void count(Facts& facts, std::string_view cell) {
    if (means_any_time(cell)) return;
    const auto time = parse_time(cell);
    const bool clock = is_time_of_day(cell);
    ++facts.filled;
    facts.figures +=
        time || std::string_view("0123456789+-.[(#=").find(cell.front()) != std::string_view::npos ||
                means_forbidden(cell)
            ? 1U
            : 0U;
    facts.numbers += looks_numeric(cell) ? 1U : 0U;
    facts.qualifiers += qualifies_time(cell) ? 1U : 0U;
    facts.times += time ? 1U : 0U;
    facts.clocks += clock ? 1U : 0U;
    facts.early += clock && parse_duration(cell).value_or(minutes_a_day) < longest_service ? 1U : 0U;
    facts.dates += time && time->whole_day ? 1U : 0U;
    facts.windows += split_window(cell) ? 1U : 0U;
  }

  void judge(std::size_t i) {
    Facts& facts = facts_[i];
    if (!facts.free) return;
    const Column& column = columns_.at(i);
    const bool of_day = holds_clocks(i) && 2 * facts.early < facts.clocks;
    RuleMeaning& meaning = facts.meaning = rule_meaning_of(column.heading, of_day && !is_given());
    if (is_given()) {
      meaning = {meaning.role, meaning.role == Role::other ? Fit::none : Fit::whole,
                 meaning.measure || rule_meaning_of(column.title).measure};
      return;
    }
    const bool usual = column.role == meaning.role && column.trust <= Trust::usual;
    const bool wordy = facts.filled > 0 && facts.figures == 0 && meaning.role != Role::after;
    if (wordy && meaning.role == Role::service && usual) {
      facts.misleads = true;
      explain(i, "it holds text");
    }
    const bool not_durations =
        meaning.role == Role::service && (wordy || (of_day && !usual) || holds_windows(i));
    if (not_durations || (wordy && !usual)) meaning = {.measure = meaning.measure};
    if (meaning.role == Role::other && !meaning.foreign && Words(column.heading).has(lexicon::unsupported))
      facts.reason = Words(column.heading).has(" depot ") ? "--depot names the depot" : "not supported";
    if (!holds_windows(i) || (meaning.foreign && meaning.measure)) return;
    if (meaning.role == Role::latest) meaning.role = Role::earliest;
    if (meaning.role == Role::other && (meaning.measure || facts.clocks > 0))
      meaning = {Role::earliest, meaning.measure ? Fit::loose : Fit::contents, true};
  }

  // If no heading tells a window's ends apart, exactly two columns of times of day are those.
  void find_window_by_contents() {
    std::vector<std::size_t> clocks;
    std::vector<std::size_t> headed;
    for (std::size_t i = 0; i < none() && !is_given(); ++i) {
      if (meaning(i).role == Role::latest || (meaning(i).role == Role::earliest && holds_windows(i))) return;
      if (meaning(i).role == Role::earliest) headed.push_back(i);
      if (facts_[i].free && meaning(i).role == Role::other && !meaning(i).foreign && holds_clocks(i) &&
          facts_[i].dates == 0 && 2 * facts_[i].early < facts_[i].clocks)
        clocks.push_back(i);
    }
    const auto sided = [&](std::size_t i) {
      const Words words = lexicon::words_of(columns_.at(i).heading);
      return words.has(lexicon::earliest) || words.has(lexicon::start) || !words.has(" tw window slot ");
    };
    const bool spans =
        headed.size() == 1 && clocks == std::vector{headed[0] + 1} && columns_.at(clocks[0]).heading.empty();
    if (!headed.empty()) clocks = spans ? std::vector{headed[0], clocks[0]} : headed;
    if (clocks.size() != 2 || std::any_of(headed.begin(), headed.end(), sided)) return;
    facts_[clocks[0]].meaning = {Role::earliest, Fit::contents, true, true};
    facts_[clocks[1]].meaning = {Role::latest, Fit::contents, true, true};
  }

  Records& records_;
  const Columns& columns_;
  std::vector<Facts> facts_;
  std::map<std::size_t, std::pair<Role, std::string>> served_;  // With the unit.
};

}  // namespace meta::detail
