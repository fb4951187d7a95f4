// Routes as other solvers and people write them, routes read against a changed file, and what outputs keep.
#include "instances.hpp"
#include "meta/io.hpp"

namespace {

meta::Instance five_towns() {
  return meta::parse_instance("name,x,y\nE,0,0\nOld B,4,0\n\"D, Up\",9,1\nA,8,7\nC,1,6\n");
}

}  // namespace

TEST_CASE("one tour in every form") {
  for (const char* text : {"1 3 2 5 4", "1,3,2,5,4,1\n", "0 2 1 4 3\n", "5\n0 2 1\n4 3\n", "5\n1 3 2 5 4\n",
                           "5 5\n0 2 9\n2 1 5\n1 4 7\n4 3 7\n3 0 11\n", "E\nD, Up\nOld B\nC\nA\n",
                           "E > D, Up > Old B >\n  C > A > E\n", "E,\"D, Up\",Old B,C,A\n",
                           "City;kg\nE;1\nD, Up;1\nOld B;2\nC;1\nA;1\n", "x,y\n0,0\n9,1\n4,0\n1,6\n8,7\n"}) {
    CAPTURE(text);
    CHECK(meta::parse_routes(five_towns(), text) == meta::Routes{{0, 2, 1, 4, 3}});
  }
  CHECK_FAILS(meta::parse_routes(five_towns(), "E\nOld C\n", "t"),
              "t:2: no city is labelled 'Old C'; did you mean 'Old B'?");
}

TEST_CASE("two routes in every form") {
  auto instance = five_towns();
  const std::string copies = "TYPE : TOUR\nDIMENSION : 6\nTOUR_SECTION\n3\n1\n2\n5\n6\n4\n-1\nEOF\n";
  CHECK_FAILS(meta::parse_routes(instance, copies), "--salesmen 2");
  instance.set_default_shape({.salesmen = 2});
  for (const std::string& text : std::vector<std::string>{
           copies, "t, Cost: 0_40\nThe 2 salesmen:\n1 2 5 1 (#2)  Cost: 17\n1 4 3 1 (#2)  Cost: 26\n",
           "The objective is:\n26\nRoute 0: 0-1-4-0\nRoute 1: 0-3-2-0\n", "1 2 5 1 4 3 1\n",
           "E\nOld B\nC\n-1\nE\nA\nD, Up\n"}) {
    CAPTURE(text);
    CHECK(meta::parse_routes(instance, text) == meta::Routes{{0, 1, 4}, {0, 3, 2}});
  }
}

TEST_CASE("a route keeps its cities when their file is sorted anew") {
  for (std::uint64_t seed = 1; seed <= 60; ++seed) {
    CAPTURE(seed);
    meta::Random random(seed);
    std::vector<std::string> rows;  // With different names, with names that repeat, or with none.
    for (std::size_t i = 0; i < 8; ++i)
      rows.push_back((seed % 3 == 0 ? "" : "=n" + std::to_string(seed % 3 == 1 ? i : i / 3) + ",") +
                     std::to_string(i * i) + "," + std::to_string(random.below(90)) + "\n");
    const auto read = [&](const meta::Permutation& order) {
      std::string text = seed % 3 == 0 ? "x,y\n" : "name,x,y\n";
      for (const auto row : order) text += rows[row];
      return meta::parse_instance(text);
    };
    const auto order = meta::random_permutation(8, random);
    const meta::Routes written{{0, 3, 5, 1}, {0, 7, 2, 6, 4}};
    meta::Routes found =
        meta::parse_routes(read(order), meta::to_csv(read(meta::identity_permutation(8)), written, {2}));
    for (meta::Route& route : found) {
      for (meta::City& city : route) city = order[city];
    }
    CHECK(found == written);
  }
}

TEST_CASE("outputs keep small longitudes, heights and the places passed") {
  const auto has = [](const std::string& text, const char* part) {
    return text.find(part) != std::string::npos;
  };
  const auto london = meta::parse_instance("lat,lon\n51.5045123,-0.0865487\n51.6,0.0000012\n");
  CHECK(has(meta::to_geojson(london, {{0, 1}}), "[-0.0865487,51.5045123]"));
  CHECK(has(meta::to_gpx(london, {{0, 1}}), "lat=\"51.6\" lon=\"0.0000012\""));
  for (const std::string east : {"180", "179.99999999", "-180.00000001"})
    CHECK(has(meta::to_gpx(meta::parse_instance("lat,lon\n1," + east + "\n"), {{0}}), "lon=\"-180\""));
  CHECK(has(meta::to_csv(meta::parse_instance("x,y,z\n0,0,0\n0,3,4\n"), {{0, 1}}),
            "x,y,z,leg,running\n1,0,1,1,0,0,0,0,0\n1,1,2,2,0,3,4,5,5\n"));
  const auto line = meta::parse_instance("from,to,km\na,b,1\nb,c,1\nc,d,1\n");
  CHECK(has(meta::to_csv(line, {{0, 1, 2, 3}}), "a,3,6,c > b\n"));
  const auto apart = meta::parse_instance("from,to,km\na,b,1\nc,d,1\n");
  CHECK(has(meta::evaluate(apart, {{0, 1, 2, 3}}).fault, "'c' and 'd' cannot be reached from 'a'"));
}

TEST_CASE("a convergence plot is filled by its curve and has several ticks, however short the run") {
  for (const double start : {1e-4, 0.03, 0.3, 0.8}) {
    CAPTURE(start);
    meta::Trial trial;
    trial.record(start / 100, 9000);
    for (int step = 0; step <= 10; ++step) trial.record(start + (0.89 - start) * step / 10, 104 - 0.4 * step);
    trial.seconds = 0.9;
    const meta::detail::Window window({{"run", {trial}}}, 60);
    CHECK(window.first == doctest::Approx(start).epsilon(0.05).scale(0));
    CHECK((window.low == 100 && window.high > 103 && window.high <= 104 && !window.shows_bound));
    CHECK(meta::detail::time_ticks(window.first, window.last).size() >= 3);
  }
}

TEST_CASE("a map shows each route's direction, the order of its stops and a legend") {
  const auto instance = meta::parse_instance("name,x,y\nH,0,0\nA,100,0\nB,100,100\nC,0,100\n");
  const auto drawn = [&](const meta::Routes& routes, const std::string& kind) {
    const std::string svg = meta::to_svg(instance, routes, {.salesmen = 2, .open = true});
    std::vector<std::string> found;
    for (std::size_t at = 0; (at = svg.find("class=\"" + kind, at + 1)) != std::string::npos;)
      found.push_back(svg.substr(at, svg.find('<', at) - at));
    return found;
  };
  const meta::Routes routes{{0, 1, 2}, {0, 3}};
  // H is drawn at (40, 960) and A at (960, 960), so the tip of the first arrow lies right of its base.
  CHECK(drawn(routes, "arrows").at(0).find("M597 960L587 963.75L587 956.25Z") != std::string::npos);
  CHECK(drawn({{0, 2, 1}, {0, 3}}, "arrows").at(0).find("M960 597L956.25 587") != std::string::npos);
  const auto numbers = drawn(routes, "order");
  REQUIRE(numbers.size() == 3);
  CHECK((numbers[1].ends_with(">2") && numbers[1].find("x=\"954\" y=\"53\"") != std::string::npos));
  CHECK(drawn(routes, "legend").at(1).ends_with(">Route 2: 100"));
}
