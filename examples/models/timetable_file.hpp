// Reads a curriculum-based timetabling instance of ITC-2007, track 3 (Di Gaspero, McCollum and Schaerf).
#pragma once

#include <algorithm>
#include <map>
#include <string>
#include <vector>

#include "input.hpp"

struct Faculty {
  struct Course {
    std::string name;
    int least_days, students;
    Ints groups;  ///< Who cannot be in two places at once: its teacher and its curricula.
    Ints closed;  ///< 1 for each period in which it cannot be held.
  };
  struct Room {
    std::string name;
    int seats;
  };

  int days = 0, daily = 0;  ///< Periods in a day.
  int curricula = 0;        ///< They are the first of the groups.
  int groups = 0;
  List<Course> courses;
  List<Room> rooms;
  Ints course_of;  ///< Each lecture.
};

inline Faculty read_faculty(Input& input) {
  const auto expect = [&](const std::string& label) {
    if (const std::string word = input.word(); word != label)
      input.fail("expected '" + label + "', not '" + word + "'");
  };
  const auto figure = [&](const std::string& label, int low) {
    return expect(label), input.number(low, 10'000'000);
  };
  Faculty faculty;
  const auto course = [&]() -> Faculty::Course& {
    const std::string name = input.word();
    const auto found = std::ranges::find(faculty.courses, name, &Faculty::Course::name);
    if (found == faculty.courses.end()) input.fail("there is no course '" + name + "'");
    return *found;
  };
  expect("Name:"), input.word();
  const int courses = figure("Courses:", 1), rooms = figure("Rooms:", 1);
  faculty.days = figure("Days:", 1), faculty.daily = figure("Periods_per_day:", 1);
  faculty.groups = faculty.curricula = figure("Curricula:", 0);
  const int closures = figure("Constraints:", 0);
  expect("COURSES:");
  std::map<std::string, int> teachers;
  for (int index = 0; index < courses; ++index) {
    const std::string name = input.word();
    const auto [teacher, is_new] = teachers.try_emplace(input.word(), faculty.groups);
    faculty.groups += is_new;
    for (int left = input.number(1, faculty.days * faculty.daily); left > 0; --left)
      faculty.course_of.push_back(index);
    faculty.courses.push_back(
        {name, input.number(), input.number(), Ints(1, teacher->second), Ints(faculty.days * faculty.daily)});
  }
  expect("ROOMS:");
  for (int index = 0; index < rooms; ++index) faculty.rooms.push_back({input.word(), input.number()});
  expect("CURRICULA:");
  for (int curriculum = 0; curriculum < faculty.curricula; ++curriculum) {
    input.word();
    for (int left = input.number(); left > 0; --left) course().groups.push_back(curriculum);
  }
  expect("UNAVAILABILITY_CONSTRAINTS:");
  for (int index = 0; index < closures; ++index) {
    Ints& closed = course().closed;
    const int day = input.number(0, faculty.days - 1);
    closed[day * faculty.daily + input.number(0, faculty.daily - 1)] = 1;
  }
  expect("END.");
  input.end();
  return faculty;
}
