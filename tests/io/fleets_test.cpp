// Rules in tables and in the benchmarks' formats, and routes under rules in files.
#include "meta/io.hpp"
#include "ruled_cases.hpp"

namespace {

meta::Instance read_for(const std::string& text, const meta::Rules& rules) {
  return meta::parse_instance(text, "f", {.rules = rules});
}

/// A depot and three stops, 5, 10 and 15 from it on a line.
std::string vehicle_file(const std::string& keywords, const std::string& sections = "") {
  return keywords +
         "DIMENSION : 4\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 10\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 6 "
         "8\n4 9 12\n"
         "DEMAND_SECTION\n1 0\n2 6\n3 4\n4 5\n" +
         sections + "DEPOT_SECTION\n1\n-1\nEOF\n";
}

bool says(const std::string& text, const std::string& words) { return text.find(words) != std::string::npos; }

}  // namespace

TEST_CASE("a time is read in every way of writing it") {
  for (const char* time :
       {"810", "13:30", "13:30:00", "13h30", "1:30 PM", "1:30pm", "01:30:00\u202fPM", "\"810,0\""}) {
    CAPTURE(time);
    const auto instance =
        read_for(std::string("x,y,Closing time\n0,0,\n1,1,") + time + "\n", {.windows = true, .speed = 1});
    CHECK(instance.window(0).latest == meta::forbidden);
    CHECK(instance.window(1).latest == 810);
    CHECK(instance.warnings().empty());
  }
  const auto day =
      read_for("x,y,earliest,latest,service\n0,0,12:15 AM,25h,0:05\n", {.windows = true, .speed = 1});
  CHECK(std::vector{day.window(0).earliest, day.window(0).latest, day.service(0)} ==
        std::vector{15.0, 1500.0, 5.0});
  for (const char* time : {"8:60", "8:5", "8:", "13:00 PM", "noon", "2025-02-30 8:00"})
    CHECK_FAILS(read_for(std::string("x,y,latest\n0,0,") + time + "\n", {.windows = true}), "f:2: latest '");
  CHECK_FAILS(read_for("x,y,earliest,latest\n0,0,22:00,2:00\n", {.windows = true}),
              "f:2: latest '2:00' is before");
}

TEST_CASE("a window is found under everyday headings") {
  for (const char* columns :
       {"Open until,Open from\n0,0,12:00,8:00", "Earliest delivery time,Deadline\n0,0,8:00,12:00",
        "opens,closes\n0,0,8:00,12:00", "Opening hours\n0,0,8:00 – 12:00", "time_window\n0,0,480-720"}) {
    CAPTURE(std::string(columns));
    const auto instance = read_for(std::string("x,y,") + columns + "\n", {.windows = true, .speed = 1});
    CHECK((instance.window(0).earliest == 480 && instance.window(0).latest == 720 &&
           instance.warnings().empty()));
  }
  CHECK_FAILS(read_for("x,y,Opening hours\n0,0,8:00-12:00 14:00-18:00\n", {.windows = true}),
              "f:2: earliest '8:00-12:00 14");
}

TEST_CASE("times whose unit is in doubt are warned of") {
  CHECK(says(read_for("x,y,earliest,latest\n0,0,8,9:30\n", {.windows = true, .speed = 9}).warnings().at(0),
             "'8' was taken as hours"));
  CHECK(says(read_for("x,y,earliest,latest\n0,0,0,17\n", {.windows = true, .speed = 9}).warnings().at(0),
             "'17' was taken as minutes"));
  CHECK(says(read_for("x,y,latest\n0,0,9:30\n", {.windows = true}).warnings().at(0), "--speed"));
}

TEST_CASE("a fault in a rule's column matters only to that rule") {
  const std::string text = "name,x,y,demand,latest,after\nH,0,0,high,900,\nA,3,4,2,soon,Nobody\n";
  const auto unasked = read_for(text, {});
  CHECK(unasked.warnings().empty());
  CHECK(says(unasked.description(),
             "not used: columns 'demand' (needs --capacity), 'latest' (needs --windows) and 'after'"));
  CHECK(meta::parse_instance(text).warnings().size() == 3);
  CHECK(!meta::parse_instance(text).has_demands());
  CHECK_FAILS(read_for(text, {.capacity = 1}), "f:2: demand 'high' is not a number");
  CHECK_FAILS(read_for(text, {.windows = true}), "f:3: latest 'soon'");
  CHECK_FAILS(read_for(text, {.precedence = true}), "f:3: after: no city is labelled 'Nobody'");
  CHECK_FAILS(read_for("x,y,floor\n0,0,1\n", {.capacity = 1}), "--capacity needs a column 'demand'");
  CHECK_FAILS(read_for("x,y,load,quantity\n0,0,1,2\n", {.capacity = 1}),
              "'load' and 'quantity' have the same meaning");
}

TEST_CASE("demands keep to the table's decimal mark") {
  CHECK(meta::parse_instance("x;y;Load (kg)\n0;0;2,5\n1;1;1.500\n").demand(1) == 1500);
  CHECK(meta::parse_instance("x,y,demand\n0.5,0,\"1,500\"\n").demand(0) == 1500);
  CHECK(meta::parse_instance("x,y,demand\n0,0,\n1,1,2.5\n").demand(1) == 2.5);
}

TEST_CASE("the column after names cities by label or id, one or several") {
  using Pairs = std::vector<meta::Edge>;
  CHECK(meta::parse_instance(
            "name,x,y,after\n\"A, Up\",0,0,-\nB,1,0,\"A, Up\"\nC,2,0,\"A, Up; B\"\nD,3,0,\"B,C\"\n")
            .precedences() == Pairs{{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}});
  CHECK(meta::parse_instance("id,x,y,after\n7,0,0,9.0\n9,1,0,\n").precedences() == Pairs{{1, 0}});
  CHECK(meta::parse_instance("x,y,after\n0,0,\n1,0,1\n").precedences() == Pairs{{0, 1}});
  CHECK_FAILS(read_for("name,x,y,after\nA,0,0,\nA,1,0,\nB,2,0,A\n", {.precedence = true}),
              "both labelled 'A'");
  CHECK_FAILS(read_for("name,x,y,after\nA,0,0,A\n", {.precedence = true}), "after itself");
}

TEST_CASE("a vehicle-routing file brings its rules") {
  const auto judged = [](const std::string& text,
                         const char* solution = "Route #1: 1\nRoute #2: 2 3\nCost 40\n") {
    const auto instance = meta::parse_instance(text, "f");
    return meta::evaluate(instance, meta::parse_routes(instance, solution));
  };
  const std::string cvrp = "TYPE : CVRP\n";
  CHECK(judged(vehicle_file(cvrp)).cost == 40);
  CHECK(judged(vehicle_file(""), "Authors : 2\nSolution\nRoute 1 : 1\nRoute  2 : 2 3\nRoute 3 :\n").cost ==
        40);
  CHECK(judged(vehicle_file("TYPE : OVRP\n")).cost == 20);
  CHECK(judged(vehicle_file(cvrp + "SCALE : 10\n")).cost == 400);
  CHECK(says(judged(vehicle_file(cvrp), "Route #1: 1 2 3\n").fault, "capacity of 10 at '4'"));
  CHECK_FAILS(judged(vehicle_file(cvrp + "VEHICLES : 1\n")), "at most 1");
  CHECK(says(judged(vehicle_file(cvrp + "DISTANCE : 29\n")).fault, "greatest length"));
  const auto served = judged(vehicle_file(cvrp + "DISTANCE : 34\nSERVICE_TIME : 2\n"));
  CHECK((served.cost == 40 && served.fault.empty()));
  CHECK(!judged(vehicle_file(cvrp + "DISTANCE : 33\nSERVICE_TIME : 2\n")).fault.empty());
  const std::string windows = "TIME_WINDOW_SECTION\n1 0 99\n2 0 5\n3 20 30\n4 0 26\n";
  CHECK(judged(vehicle_file("TYPE : VRPTW\nSERVICE_TIME : 1\n", windows)).fault.empty());
  CHECK(says(judged(vehicle_file("TYPE : VRPTW\nSERVICE_TIME : 2\n", windows)).fault, "'4' late"));
  CHECK_FAILS(judged(vehicle_file("TYPE : VRPTW\n")), "TIME_WINDOW_SECTION is missing");
  CHECK_FAILS(judged(vehicle_file("TYPE : VRPTW\n", "TIME_WINDOW_SECTION\n2 0 5\n3 0 9\n")), "lacks city 4");
  CHECK_FAILS(judged(vehicle_file(cvrp, "4 1\n")), "f:15: DEMAND_SECTION has city 4 a second time");
}

TEST_CASE("Solomon's format") {
  const std::string head =
      "R1\n\nVEHICLE\nNUMBER     CAPACITY\n  2         9\n\nCUSTOMER\n"
      "CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME\n \n 0 0 0 0 0 99 0\n 1 "
      "1 1 4 10 20 5\n";
  const auto instance = meta::parse_instance(head + " 2 2 2 5 0 16 5\n");
  CHECK((instance.name() == "R1" && instance.label(0) == "0" && meta::route_count(instance) == 2));
  CHECK(meta::evaluate(instance, {{0, 2, 1}}).cost == doctest::Approx(4 * std::sqrt(2)));
  CHECK(meta::evaluate(instance, {{0, 2, 1}}).fault.empty());
  CHECK(says(meta::evaluate(instance, {{0, 1, 2}}).fault, "'2' late"));
  CHECK_FAILS(meta::parse_instance(head + " 2 2 2 5 0\n", "f"), "f:12: a customer needs");
}

TEST_CASE("a sequential-ordering file is a path with precedences") {
  for (const char* count : {"4\n", ""}) {
    const auto instance =
        meta::parse_instance(std::string("TYPE: SOP\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: "
                                         "EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n") +
                             count + "0 1 2 1000000\n-1 0 -1 4\n-1 8 0 16\n-1 -1 -1 0\nEOF\n");
    const auto kept = meta::evaluate(instance, {{0, 2, 1, 3}});
    CHECK((kept.cost == 14 && kept.fault.empty()));
    CHECK(says(meta::evaluate(instance, {{0, 1, 2, 3}}).fault, "'2' must come after '3'"));
  }
}

TEST_CASE("routes under rules are read back from every file that the library writes") {
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    CAPTURE(seed);
    testing::RuledCase problem(seed);
    problem.instance.set_default_shape(problem.shape);
    std::size_t count = 0;
    problem.for_each_candidate([&](const meta::Routes& routes, auto /*cost*/) {
      if (count++ % 97 != seed % 5) return;
      for (const auto write : {meta::to_tsplib_tour, meta::to_vrplib_solution})
        CHECK(meta::parse_routes(problem.instance, write(problem.instance, routes, {})) == routes);
      CHECK(meta::parse_routes(problem.instance, meta::to_csv(problem.instance, routes)) == routes);
    });
  }
}

TEST_CASE("a salesman whose depot is the common end keeps that end") {
  auto instance = meta::parse_instance("x,y\n0,0\n1,0\n2,0\n");
  instance.set_default_shape({.depots = {0, 1}, .end = 1, .as_needed = true});
  CHECK(meta::parse_routes(instance, "2 3 2\n") == meta::Routes{{1, 2, 1}});
}

TEST_CASE("the CSV and the report give loads and times") {
  const auto instance =
      meta::parse_instance("name,x,y,demand,service,earliest,latest\nH,0,0,,,8:00,\n<A>,6,8,3,5,8:30,9:00\n");
  const meta::Shape shape{.rules = {.capacity = 5, .windows = true, .speed = 30}};
  CHECK(
      meta::to_csv(instance, {{0, 1}}, shape) ==
      "route,stop,number,name,x,y,leg,running,load,arrival,waiting,departure,arrival_clock,departure_clock\n"
      "1,0,1,H,0,0,0,0,0,480,0,480,8:00,8:00\n1,1,2,<A>,6,8,10,10,3,500,10,515,8:20,8:35\n"
      "1,2,1,H,0,0,10,20,3,535,0,535,8:55,8:55\n");
  CHECK(meta::timetables(instance, {{0, 1}}, shape).at(0).at(2) ==
        std::vector<std::string>{"1", "<A>", "10", "10", "3", "8:30-9:00", "8:20", "0:10", "8:35"});
  const std::string page = meta::to_html(instance, {{0, 1}}, shape, {});
  CHECK((says(page, ">8:20<") && !says(page, "<A>")));
}

TEST_CASE("node 1 is the default depot wherever its line stands") {
  const auto instance = meta::parse_instance(
      "EDGE_WEIGHT_TYPE: EUC_2D\nSERVICE_TIME: 1\nNODE_COORD_SECTION\n2 30 0\n3 60 0\n1 0 0\n4 90 0\n");
  const meta::Shape two{.salesmen = 2, .objective = meta::Objective::total};
  const meta::Routes routes{{2, 0}, {2, 1, 3}};
  CHECK(meta::evaluate(instance, routes, two).cost == 60 + 180 + 3);
  CHECK(meta::parse_routes(instance, meta::to_vrplib_solution(instance, routes, two)) == routes);
  CHECK(meta::evaluate(instance, {{3, 1, 0, 2}}, {.open = true}).cost == 90 + 3);  // A path is still free.
  CHECK(meta::parse_routes(instance, "Route #1: 1 2\nRoute #2: 3\n") == meta::Routes{{0, 1, 2}, {0, 3}});
}

TEST_CASE("a vehicle-routing file is judged by its sections") {
  for (const std::string type : {"VRP", "HFVRP", "TSP"}) {
    const auto instance = meta::parse_instance(vehicle_file("TYPE : " + type + "\n"), "f");
    CHECK(instance.default_shape().rules.capacity == 10);
    CHECK(says(instance.warnings().at(0), "f:1: TYPE '" + type + "'"));
  }
  const std::string windows = "TIME_WINDOW_SECTION\n1 0 99\n2 0 5\n3 20 30\n4 0 26\n";
  CHECK(meta::parse_instance(vehicle_file("TYPE : SDVRPTW\n", windows)).window(2).earliest == 20);
  CHECK_FAILS(meta::parse_instance(vehicle_file("TYPE : VRPB\n", "BACKHAUL_SECTION\n2\n")), "BACKHAUL");
}

TEST_CASE("a list where one value belongs is refused, unless its values are alike or replaced") {
  const auto with = [](const std::string& capacity) {
    std::string text = vehicle_file("");
    return text.replace(text.find("CAPACITY : 10"), 13, capacity);
  };
  for (const char* list :
       {"CAPACITY : 6 2", "CAPACITY : 6, 2", "CAPACITY : 1,000", "CAPACITY_SECTION\n1 6\n2 2"}) {
    CHECK_FAILS(meta::parse_instance(with(list)), "CAPACITY");
    CHECK(read_for(with(list), {.capacity = 7}).default_shape().rules.capacity == 7);
  }
  for (const char* one : {"CAPACITY : 6 6", "CAPACITY : 6 (2 vans)", "CAPACITY_SECTION\n1 6\n2 6"})
    CHECK(meta::parse_instance(with(one)).default_shape().rules.capacity == 6);
  CHECK_FAILS(meta::parse_instance(vehicle_file("DISTANCE : 30 40\n")), "several values");
}

TEST_CASE("DISTANCE counts service on open routes too, and a greatest length replaces it") {
  const std::string text = vehicle_file("DISTANCE : 18\nSERVICE_TIME : 2\n");
  const meta::Routes routes{{0, 1}, {0, 2, 3}};  // The second ends after 15 and two services.
  CHECK(!meta::evaluate(meta::parse_instance(text), routes, {.open = true}).fault.empty());
  for (const auto& [limit, open, kept] :
       {std::tuple{19, true, true}, {18, true, false}, {34, false, true}, {33, false, false}}) {
    const meta::Rules rules{.max_length = limit};
    CHECK(meta::evaluate(read_for(text, rules), routes, {.open = open, .rules = rules}).fault.empty() ==
          kept);
  }
}

TEST_CASE("cities whose distances are replaced keep their places, and minutes need no speed") {
  auto instance = meta::parse_instance("name,lat,lon,earliest,latest\nH,47,8,8:00,\nA,47.5,8.25,,9:00\n");
  instance.set_distances(meta::DistanceMatrix{{0, 20}, {35, 0}});
  instance.set_unit("min");
  const meta::Shape shape{.rules = {.windows = true}};
  CHECK(says(meta::to_csv(instance, {{0, 1}}, shape), "A,47.5,8.25,20,20,500,0,500,8:20,8:20\n"));
  CHECK(says(meta::to_gpx(instance, {{0, 1}}), "<desc>55 min</desc>"));
  CHECK_FAILS(instance.set_distances(meta::DistanceMatrix::Zero(3, 3)), "for each city");
}
