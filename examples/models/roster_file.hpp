// Reads a nurse rostering instance in the format of Curtois and Qu (2014).
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "input.hpp"

struct Ward {
  struct Shift {
    std::string name;
    int minutes;
    Ints bars;  ///< 1 for each shift that may not follow it.
  };
  struct Person {
    std::string name;
    Ints most;  ///< Of each shift.
    int most_minutes, least_minutes, longest_run, shortest_run, shortest_rest, most_weekends;
    Ints off;  ///< 1 for each day off.
  };
  struct Request {
    int person, day, shift, weight;
    bool wanted;
  };
  struct Cover {
    int day, shift, wanted, under, over;
  };

  int days = 0;
  List<Shift> shifts = List<Shift>(1, {"-", 0, Ints()});  ///< The first is rest.
  List<Person> staff;
  List<Request> requests;
  List<Cover> covers;
};

inline std::vector<std::string> split(const std::string& text, char mark) {
  std::vector<std::string> parts;
  std::istringstream all(text);
  for (std::string part; std::getline(all, part, mark);) parts.push_back(part);
  return parts;
}

inline Ward read_ward(Input& input) {
  Ward ward;
  std::vector<std::string> row;
  List<std::string> followers(1);
  const auto field = [&](std::size_t index) { return index < row.size() ? row[index] : ""; };
  const auto number = [&](std::size_t index) { return input.parse(field(index)); };
  const auto day = [&](std::size_t index) { return input.parse(field(index), 0, ward.days - 1); };
  const auto named = [&](const auto& all, const std::string& name) {
    const auto found = std::ranges::find_if(all, [&](const auto& one) { return one.name == name; });
    if (found == all.end()) input.fail("'" + name + "' has not been declared");
    return static_cast<int>(found - all.begin());
  };
  for (std::string text, section; input.line(text);) {
    if (text.empty() || text.starts_with('#')) continue;
    row = split(text, ',');
    if (text.starts_with("SECTION_")) {
      section = text.substr(8);
    } else if (section == "HORIZON" && ward.days == 0) {
      ward.days = input.parse(text, 1);
    } else if (section == "SHIFTS" && ward.staff.empty()) {
      ward.shifts.push_back({row[0], number(1), Ints()});
      followers.push_back(field(2));
    } else if (section == "STAFF" && ward.days > 0) {
      Ints most(ward.shifts.size(), ward.days);
      for (const auto& limit : split(field(1), '|'))
        most[named(ward.shifts, limit.substr(0, limit.find('=')))] =
            input.parse(limit.substr(limit.find('=') + 1));
      ward.staff.push_back(
          {row[0], most, number(2), number(3), number(4), number(5), number(6), number(7), Ints(ward.days)});
    } else if (section == "DAYS_OFF") {
      for (std::size_t index = 1; index < row.size(); ++index)
        ward.staff[named(ward.staff, row[0])].off[day(index)] = 1;
    } else if (section == "SHIFT_ON_REQUESTS" || section == "SHIFT_OFF_REQUESTS") {
      ward.requests.push_back({named(ward.staff, row[0]), day(1), named(ward.shifts, field(2)), number(3),
                               section == "SHIFT_ON_REQUESTS"});
    } else if (section == "COVER") {
      ward.covers.push_back({day(0), named(ward.shifts, field(1)), number(2), number(3), number(4)});
    } else {
      input.fail("this line belongs to no known section, or its section is out of order");
    }
  }
  if (ward.staff.empty()) input.fail("the file has no staff");
  for (int shift = 0; shift < ward.shifts.size(); ++shift) {
    ward.shifts[shift].bars = Ints(ward.shifts.size());
    for (const auto& next : split(followers[shift], '|'))
      ward.shifts[shift].bars[named(ward.shifts, next)] = 1;
  }
  return ward;
}
