// Nurse rostering (Curtois and Qu, 2014): each person's rules must hold; cover and requests cost.
#include <iomanip>
#include <meta/model.hpp>

#include "roster_file.hpp"

Answer solve(Input& input) {
  const Ward ward = read_ward(input);
  const auto& staff = ward.staff;
  const int people = staff.size(), days = ward.days, kinds = ward.shifts.size();

  meta::Model model;
  const auto shift = model.choices({people, days}, kinds);  // 0 is rest.
  model.allow(shift,
              [&](int p, int d, int s) { return s == 0 || (!staff[p].off[d] && staff[p].most[s] > 0); });
  const auto on_duty = model.totals(shift, {days, kinds}, [](int /*p*/, int d, int s, auto add) {
    add({d, s});
  });
  const auto taken = model.totals(shift, {people, kinds}, [](int p, int /*d*/, int s, auto add) {
    add({p, s});
  });
  const auto minutes =
      model.totals(shift, people, [&](int p, int /*d*/, int s, auto add) { add(p, ward.shifts[s].minutes); });

  model.require("succession", {people, days - 1}, [&](const auto& now, int p, int d) {
    return ward.shifts[now[shift[p][d]]].bars[now[shift[p][d + 1]]];
  });
  // The run of work or of rest that begins on a day. One that touches an end of the horizon may be short.
  model.require("run", {people, days}, [&](const auto& now, int p, int d) {
    const auto works = [&](int day) { return now[shift[p][day]] > 0; };
    const bool work = works(d);
    if (d > 0 && works(d - 1) == work) return 0;
    int length = 1;
    while (d + length < days && (work || length < staff[p].shortest_rest) && works(d + length) == work)
      ++length;
    const int shortest = d == 0 || d + length == days ? 0
                         : work                       ? staff[p].shortest_run
                                                      : staff[p].shortest_rest;
    return std::max(shortest - length, work ? length - staff[p].longest_run : 0);
  });
  model.require("minutes", people, [&](const auto& now, int p) {
    const int worked = now[minutes[p]];
    return std::max(worked - staff[p].most_minutes, staff[p].least_minutes - worked);
  });
  model.require("shifts of a kind", {people, kinds},
                [&](const auto& now, int p, int s) { return now[taken[p][s]] - staff[p].most[s]; });
  model.require("weekends", people, [&](const auto& now, int p) {
    int worked = 0;
    for (int d = 5; d < days; d += 7) worked += now[shift[p][d]] || (d + 1 < days && now[shift[p][d + 1]]);
    return worked - staff[p].most_weekends;
  });
  model.minimise("cover", ward.covers.size(), [&](const auto& now, int index) {
    const auto& [d, s, wanted, under, over] = ward.covers[index];
    const int spare = now[on_duty[d][s]] - wanted;
    return std::max(spare * over, -spare * under);
  });
  model.minimise("request", ward.requests.size(), [&](const auto& now, int index) {
    const auto& [p, d, s, weight, wanted] = ward.requests[index];
    return (now[shift[p][d]] == s) == wanted ? 0 : weight;
  });
  const auto result = meta::minimise(model, {.seconds = input.seconds, .seed = input.seed});

  for (int p = 0; p < people; ++p) {
    std::cout << std::setw(4) << staff[p].name;
    for (int d = 0; d < days; ++d)
      std::cout << (d % 7 == 0 ? " |" : "") << std::setw(3) << ward.shifts[result.best[shift[p][d]]].name;
    std::cout << '\n';
  }
  std::cout << model.explain(result.best);
  return {result.best, result.feasible};
}

int main(int count, char** words) { return run_example(count, words, solve); }
