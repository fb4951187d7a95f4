// Curriculum-based course timetabling (ITC-2007, track 3): a period and a room for each lecture.
#include <meta/model.hpp>

#include "timetable_file.hpp"

Answer solve(Input& input) {
  const Faculty faculty = read_faculty(input);
  const Ints& course_of = faculty.course_of;
  const auto& courses = faculty.courses;
  const int lectures = course_of.size(), rooms = faculty.rooms.size();
  const int days = faculty.days, daily = faculty.daily, periods = days * daily;

  meta::Model model;
  const auto period = model.choices(lectures, periods), room = model.choices(lectures, rooms);
  model.allow(period, [&](int l, int t) { return !courses[course_of[l]].closed[t]; });
  const auto place =
      model.values(lectures, [&](const auto& now, int l) { return now[period[l]] * rooms + now[room[l]]; });
  const auto booked = model.totals(place, periods * rooms, [](int /*l*/, int at, auto add) { add(at); });
  const auto busy = model.totals(period, {faculty.groups, periods}, [&](int l, int t, auto add) {
    for (const int group : courses[course_of[l]].groups) add({group, t});
  });
  const auto on_day = model.totals(period, {courses.size(), days}, [&](int l, int t, auto add) {
    add({course_of[l], t / daily});
  });
  const auto in_room = model.totals(room, {courses.size(), rooms}, [&](int l, int r, auto add) {
    add({course_of[l], r});
  });
  const auto used = [](const auto& now, const auto& counts) {
    int sum = 0;
    for (int index = 0; index < counts.size(); ++index) sum += now[counts[index]] > 0;
    return sum;
  };

  model.require("one lecture a room", booked.size(),
                [&](const auto& now, int at) { return now[booked[at]] - 1; });
  model.require("one lecture a group", {faculty.groups, periods},
                [&](const auto& now, int g, int t) { return now[busy[g][t]] - 1; });
  model.minimise("seats", lectures, [&](const auto& now, int l) {
    return std::max(0, courses[course_of[l]].students - faculty.rooms[now[room[l]]].seats);
  });
  model.minimise("too few days", courses.size(), [&](const auto& now, int c) {
    return 5 * std::max(0, courses[c].least_days - used(now, on_day[c]));
  });
  model.minimise("more rooms", courses.size(),
                 [&](const auto& now, int c) { return used(now, in_room[c]) - 1; });
  model.minimise("isolated", {faculty.curricula, periods}, [&](const auto& now, int g, int t) {
    const auto beside = [&](int other) {
      return other >= 0 && other / daily == t / daily && now[busy[g][other]] > 0;
    };
    return now[busy[g][t]] > 0 && !beside(t - 1) && !beside(t + 1) ? 2 : 0;
  });
  const auto result = meta::minimise(model, {.seconds = input.seconds, .seed = input.seed});

  const auto explanation = model.explain(result.best);
  List<std::string> held(periods);
  std::vector<int> places;
  for (int l = 0; l < lectures; ++l) {
    held[result.best[period[l]]] +=
        ' ' + courses[course_of[l]].name + " in " + faculty.rooms[result.best[room[l]]].name + ';';
    places.push_back(explanation[place[l]]);
  }
  for (int t = 0; t < periods; ++t)
    std::cout << "day " << t / daily << ", period " << t % daily << ':' << held[t] << '\n';
  std::cout << explanation;
  return {places, result.feasible};
}

int main(int count, char** words) { return run_example(count, words, solve); }
