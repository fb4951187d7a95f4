// Stops whose costs come from a file of their own, and matrices with more than distances.
#include "meta/io.hpp"
#include "support.hpp"

namespace travel {

meta::Travel costs(const std::string& text) {
  return {meta::parse_instance(text, "t", {.format = meta::FileFormat::travel}), "t"};
}

meta::Instance join(const std::string& stops, const meta::Travel& travel, const meta::Rules& rules = {}) {
  return meta::parse_instance(stops, "f", {.rules = rules, .travel = travel});
}

/// The labels, the distances row by row, and the unit.
std::string spelt(const meta::Instance& instance) {
  std::string text;
  for (meta::City a = 0; a < instance.size(); ++a) text += instance.label(a) + "|";
  for (meta::City a = 0; a < instance.size(); ++a) {
    for (meta::City b = 0; b < instance.size(); ++b)
      text += a == b ? "" : meta::io::exact_text(instance.distance(a, b)) + " ";
  }
  return text + std::string(instance.unit());
}

bool warns(const meta::Instance& instance, const std::string& words) {
  return std::any_of(instance.warnings().begin(), instance.warnings().end(),
                     [&](const std::string& warning) { return warning.find(words) != std::string::npos; });
}

const std::string named = ",C,Old Mill,B,Spare\nC,0,5,6,1\nOld Mill,9,0,1,1\nB,2,3,0,1\nSpare,1,1,1,0\n";

TEST_CASE("travel costs are matched by name or id, else by order, in any form and unit") {
  const std::string stops = "id,name,demand\n7,Old Mill,0\n8,B,2\n9,C,3\n";
  for (const auto& [text, unit] : std::vector<std::pair<std::string, std::string>>{
           {named, ""},
           {"0,1,9\n3,0,2\n5,6,0\n", ""},
           {",0,1,2\n0,0,1,9\n1,3,0,2\n2,5,6,0\n", ""},
           {"km,9,8,7\n9,0,6,5\n8,2,0,3\n7,9,1,0\n", "km"},
           {"Driving times in seconds\n,OLD MILL,b,c\nOLD MILL,0,60,540\nb,180,0,120\nc,300,360,0\n", "min"},
           {";Old Mill;B;C\nOld Mill;0:00;0:01;0:09\nB;0:03;0:00;0:02\nC;0:05;0:06;0:00\n", "min"},
           {"from,to,minutes\nB,C,2\nC,B,6\nB,Old Mill,3\nOld Mill,B,1\nOld Mill,C,9\nC,Old Mill,5\n", "min"},
           {"origin,destination,distance,duration_s\n8,9,1,120\n9,8,1,360\n8,7,1,180\n7,8,1,60\n7,9,1,540\n9,"
            "7,1,300\n",
            "min"},
           {"mm:ss;Old Mill;B;C\nOld Mill;0:00;1:00;9:00\nB;3:00;0:00;2:00\nC;5:00;6:00;0:00\n", "min"},
           {"from,to,duration\n8,9,2 min\n9,8,6 min\n8,7,3 min\n7,8,1 min\n7,9,9 min\n9,7,PT5M\n", "min"},
           {"from,to,to_lat,to_lon,min\n8,9,7,8,2\n9,8,7,8,6\n8,7,7,8,3\n7,8,7,8,1\n7,9,7,8,9\n9,7,7,8,5\n",
            "min"},
           {"from,to,dist_m\n2,3,2000\n3,2,6000\n2,1,3000\n1,2,1000\n1,3,9000\n3,1,5000\n", "km"}}) {
    CAPTURE(text);
    const auto instance = join(stops, costs(text), {.capacity = 9});
    CHECK(spelt(instance) == "Old Mill|B|C|1 9 3 2 5 6 " + unit);
    CHECK(instance.demand(2) == 3);
  }
}

TEST_CASE("stops need no coordinates, numbers or header") {
  for (const char* stops : {"Old Mill\nB\nC\n", "Customer\nOld Mill\nB\nC\n",
                            "Monday\nwho;opens;closes\nOld Mill;8:00;9:00\nB;;\nC;8:00;9:00\n",
                            "name,weight,from,to\nOld Mill,1,8,9\nB,2,9,10\nC,3,9,11\n",
                            "name,x,y\nOld Mill,0,0\nB,1,1\nC,2,5\n"}) {
    CAPTURE(std::string(stops));
    CHECK(spelt(join(stops, costs(named))) == "Old Mill|B|C|1 9 3 2 5 6 ");
  }
  const auto numbered =
      join("EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n2 0 0\n1 5 5\n", costs(",1,2\n1,0,7\n2,4,0\n"));
  CHECK((spelt(numbered) == "2|1|4 7 " && numbered.location(1) == meta::Point{5, 5}));
}

TEST_CASE("a stop that the travel costs lack, or cannot tell from another, is refused by name") {
  CHECK_FAILS(join("name\nOld Mil\nB\n", costs(named)),
              "t: it lacks the stop 'Old Mil'; did you mean 'Old Mill'?");
  CHECK_FAILS(join("name\nX\nB\nY\n", costs(named)), "the stops 'X' and 'Y'");
  CHECK_FAILS(join("name\nA\nB\nC\nD\n", costs("0,1,9\n3,0,2\n5,6,0\n")), "by order it lacks 'D'");
  CHECK_FAILS(join("name,x,y\nB,0,0\nB,1,1\n", costs(named)), "stands for two stops");
  CHECK(spelt(join("name,x,y\nB,0,0\nB,0,0\nC,1,1\n", costs(named))) == "B|B|C|0 2 0 2 6 6 ");
  const auto sparse = join("name\nA\nB\nC\n", costs("from,to,km\nA,B,1\nB,A,2\nB,C,3\nC,A,4\n"));
  CHECK((spelt(sparse) == "A|B|C|1 inf 2 3 4 inf km" && warns(sparse, "2 ordered pairs")));
}

TEST_CASE("a match, a direction or a limit's unit that could be another is warned of") {
  const auto twice = join("seq,id,name\n1,1,D\n2,3,A\n3,2,B\n", costs(",1,2,3\n1,0,1,9\n2,3,0,2\n3,5,6,0\n"));
  CHECK((spelt(twice) == "D|A|B|9 1 5 6 3 2 " && warns(twice, "by 'id', but 'seq' fits too")));
  CHECK(warns(join("name\nA\nB\n", costs("to\\from,A,B\nA,0,1\nB,2,0\n")), "transpose"));
  CHECK(warns(join("name\nA\nB\n", costs("seconds,A,B\nA,0,1\nB,2,0\n"), {.max_length = 3600}),
              "--max-length was taken in min"));
}

TEST_CASE("locations check the order of the stops and their way to a road") {
  meta::Travel road = costs("0,1,9\n3,0,2\n5,6,0\n");
  road.locations = {{8, 47}, {8.1, 47}, {8.2, 47.005}};
  road.off_road = {2, 2, 556};
  CHECK(warns(join("name,lat,lon\nA,47,8\nB,47,8.1\nC,47,8.2\n", road), "'C' (556 m) is far from any road"));
  CHECK_FAILS(join("name,lat,lon\nA,47,8\nC,47,8.2\nB,47,8.1\n", road),
              "from 'C', which is nearest to place 3");
  CHECK_FAILS(join("name,y,x\nA,47,8\nC,47,8.2\nB,47,8.1\n", road), "nearest to place 3");
  CHECK_FAILS(join("name,lat,lon\nA,8,47\nB,8.1,47\nC,8.2,47\n", road), "longitude first");
  CHECK_FAILS(join("name,lat,lon\nA,47,8\nNew,46,7\nB,47,8.1\nC,47,8.2\n", road), "by location 'New'");
  CHECK(join("name\nA\nB\nC\n", road).location(1) == meta::Point{8.1, 47});
}

TEST_CASE("travel and the clock agree on their unit, or a warning says what was taken") {
  const std::string stops = "name,earliest,latest,service\nA,8:00,,0\nB,8:00,9:00,5\n";
  const auto arrival = [&](const std::string& corner, meta::Rules rules, const std::string& warning) {
    rules.windows = true;
    const auto instance = join(stops, costs(corner + ",A,B\nA,0,30\nB,30,0\n"), rules);
    CHECK((warning.empty() ? instance.warnings().empty() : warns(instance, warning)));
    return meta::timetables(instance, {{0, 1}}, {.rules = rules}).at(0).at(2).at(5);
  };
  CHECK(arrival("minutes", {}, "") == "8:30");
  CHECK(arrival("", {}, "were taken as minutes") == "8:30");
  CHECK(arrival("minutes", {.speed = 10}, "--speed has no effect") == "8:30");
  CHECK(arrival("km", {.speed = 120}, "") == "8:15");
  arrival("km", {}, "a minute for each km");
  CHECK(warns(join(stops, costs("km,A,B\nA,0,30\nB,30,0\n")), "added to distances in km"));
}

TEST_CASE("a matrix keeps its names beside other columns, which serve the rules") {
  for (const char* text : {"name,demand,H,A,B\nH,0,0,30,40\nA,3,30,0,50\nB,4,40,50,0\n",
                           "stop,H,A,B,latest,load\nH,0,30,40\nA,30,0,50,9:00,3\nB,40,50,0,9:30,4\n",
                           "name,code,qty,H,A,B\nH,5,0,0,30,40\nA,6,3,30,0,50\nB,7,4,40,50,0\n"}) {
    CAPTURE(std::string(text));
    const auto instance = meta::parse_instance(text, "f", {.rules = meta::Rules{.capacity = 9}});
    CHECK((spelt(instance) == "H|A|B|30 40 30 50 40 50 " && instance.demand(2) == 4));
  }
  CHECK(meta::parse_instance("name,floor,H,A,B\nH,1,0,30,40\nA,3,30,0,50\nB,4,40,50,0\n").label(1) == "A");
}

TEST_CASE("a spreadsheet's error is no missing road in silence") {
  for (const char* text :
       {",A,B,C\nA,0,#N/A,4\nB,3,0,5\nC,4,5,0\n", "from,to,km\nA,B,#N/A\nB,C,1\nA,C,1\n"}) {
    CHECK(warns(meta::parse_instance(text, "f"), "f:2: the error '#N/A' was taken as no road"));
    CHECK(!warns(meta::parse_instance(text, "f", {.no_road = "#N/A"}), "#N/A"));
  }
  CHECK_FAILS(meta::parse_instance(",A,B\nA,0,0:30\nB,30,0\n", "f"), "f:3: this row has a bare number");
}

}  // namespace travel
