// Instances, weights, candidate lists, spanning trees, bounds and roads.

#include "instances.hpp"
#include "meta/routing/bounds.hpp"
#include "meta/routing/detail/candidates.hpp"
#include "meta/routing/detail/disjoint_sets.hpp"
#include "meta/routing/detail/tree_finder.hpp"
#include "meta/routing/roads.hpp"

// After the library, which makes Boost 1.74 work with libc++.
#include <boost/graph/adjacency_list.hpp>

using testing::Kind;
using testing::make_instance;

namespace {

double prim(const meta::Instance& instance) {
  std::vector<double> nearest(instance.size(), meta::forbidden);
  meta::Route outside = meta::identity_permutation(instance.size());
  double length = 0;
  while (outside.size() > 1) {
    const meta::City joined = outside.back();
    outside.pop_back();
    for (const auto city : outside)
      nearest[city] =
          std::min({nearest[city], instance.distance(joined, city), instance.distance(city, joined)});
    std::iter_swap(outside.end() - 1, std::min_element(outside.begin(), outside.end(), [&](auto a, auto b) {
                     return nearest[a] < nearest[b];
                   }));
    length += nearest[outside.back()];
  }
  return length;
}

}  // namespace

TEST_CASE("search weights are the true distances, to the stated error") {
  for (const Kind kind : testing::all_kinds()) {
    for (const std::size_t size : {20U, kind < Kind::matrix ? 2100U : 60U}) {
      CAPTURE(kind);
      const auto instance = make_instance(kind, size, 1);
      const meta::detail::Metric metric(instance, meta::identity_permutation(size));
      meta::Random random;
      double worst = 0;
      for (int draw = 0; draw < 5000; ++draw) {
        const auto a = static_cast<meta::City>(random.below(size));
        const auto b = static_cast<meta::City>(random.below(size));
        worst = a == b ? worst : std::max(worst, std::abs(metric(a, b) - instance.distance(a, b)));
      }
      CHECK(worst <= metric.error());
    }
  }
}

TEST_CASE("known distances") {
  using enum meta::Distance;
  CHECK(meta::distance_between({0, 0}, {0, 90}, great_circle) == doctest::Approx(10007.557));
  CHECK(meta::distance_between({179, 0}, {-179, 0}, great_circle) == doctest::Approx(222.39));
  CHECK(meta::distance_between({0, 0}, {0, 2.5}, rounded_euclidean) == 3);
  CHECK(meta::distance_between({0, 0, 0}, {1, -7.2, 3}, rounded_maximum) == 7);
  CHECK(meta::distance_between({359, 0, 0}, {1, 1, 0}, tsplib_xray1) == 200);
}

TEST_CASE("candidate lists hold the nearest neighbour and lead out of every cluster") {
  const auto instance = make_instance(Kind::clusters, 900, 1);
  const meta::detail::Metric metric(instance, meta::identity_permutation(900));
  const auto candidates = meta::detail::nearby_candidates(metric, 8, meta::Budget());
  meta::detail::DisjointSets sets(900);
  int pieces = 900;
  for (meta::City city = 0; city < 900; ++city) {
    meta::City nearest = city == 0 ? 1 : 0;
    for (meta::City other = 0; other < 900; ++other)
      nearest = other != city && instance.distance(city, other) < instance.distance(city, nearest) ? other
                                                                                                   : nearest;
    CHECK(std::count(candidates[city].begin(), candidates[city].end(), nearest) == 1);
    for (const auto other : candidates[city]) pieces -= sets.unite(city, other) ? 1 : 0;
  }
  CHECK(pieces == 1);
}

TEST_CASE("the spanning tree is as short as Prim's") {
  for (const Kind kind : testing::all_kinds()) {
    for (const std::size_t size : {1U, 2U, 300U}) {
      CAPTURE(kind);
      const auto instance = make_instance(kind, size, 2);
      const auto tree = meta::spanning_tree(instance);
      CHECK(tree.edges.size() == size - 1);
      CHECK(testing::close(tree.length, prim(instance)));
    }
  }
}

TEST_CASE("the tree search under potentials misses no edge of the complete graph") {
  for (const Kind kind : {Kind::clusters, Kind::globe, Kind::geo, Kind::att, Kind::manhattan}) {
    const auto instance = make_instance(kind, 200, 3);
    const meta::detail::Metric metric(instance, meta::identity_permutation(200));
    meta::Random random;
    std::vector<double> potential(200);
    for (double& value : potential) value = random.below(400);
    const auto shifted = meta::Instance::from_function(
        200, [&](auto a, auto b) { return metric(a, b) + potential[a] + potential[b]; });
    double length = 0;
    for (const auto edge :
         meta::detail::TreeFinder(metric)(potential, 0, meta::Budget()).value_or(std::vector<meta::Edge>()))
      length += shifted.distance(edge.from, edge.to);
    CHECK(testing::close(length, prim(shifted)));
  }
}

TEST_CASE("no bound is above the brute-force optimum, and Held-Karp is near it") {
  for (const Kind kind : testing::all_kinds()) {
    CAPTURE(kind);
    auto instance = make_instance(kind, 7, 4);
    const double optimum = testing::brute_force(instance);
    const double held_karp = meta::lower_bounds(instance).held_karp.value_or(-1);
    CHECK(held_karp <= optimum * (1 + 1e-12));
    if (kind != Kind::clusters) CHECK(held_karp >= 0.9 * optimum);
    if (kind != Kind::tiny) instance.set_service({5, 0, 100, 3, 0, 0, 9});
    for (const meta::Shape& shape : std::vector<meta::Shape>{{},
                                                             {.open = true},
                                                             {.depots = {0, 0}},
                                                             {.depots = {1, 4}},
                                                             {.depots = {2, 2, 3}, .open = true},
                                                             {.depots = {0, 0}, .end = 5}}) {
      CHECK(meta::lower_bounds(instance, {.shape = shape}).best() <=
            testing::brute_force(instance, shape) * (1 + 1e-12));
    }
  }
}

TEST_CASE("roads are closed by shortest paths") {
  boost::adjacency_list<boost::vecS, boost::vecS, boost::undirectedS, boost::no_property,
                        boost::property<boost::edge_weight_t, int>>
      roads(5);
  for (const auto& [from, to, length] : {std::tuple{0U, 1U, 2}, {1U, 2U, 3}, {0U, 2U, 9}, {2U, 3U, 1}})
    add_edge(from, to, length, roads);
  const auto all = meta::instance_from_roads(roads);
  CHECK(all.symmetric());
  CHECK(all.distance(3, 0) == 6);
  CHECK(all.distance(0, 4) == meta::forbidden);
  CHECK(meta::instance_from_roads(roads, {2, 0}).distance(0, 1) == 5);
}

TEST_CASE("bad instances, shapes and routes are refused with the place named") {
  CHECK_FAILS(meta::Instance::from_points({}), "no cities");
  CHECK_FAILS(meta::Instance::from_points({{0, 0}, {NAN, 1}}), "point 1");
  CHECK_FAILS(meta::Instance::from_points({{0, 91}}, meta::Distance::great_circle), "latitude");
  CHECK_FAILS(meta::Instance::from_matrix(Eigen::MatrixXi::Constant(2, 2, -1)), "from city 0 to city 1");
  CHECK_FAILS(meta::Instance::from_matrix(Eigen::MatrixXf::Zero(2, 3)), "square");
  auto instance = make_instance(Kind::plane, 4, 1);
  instance.set_labels({"a", "b", "c", "c"});
  CHECK_FAILS(instance.find("c"), "cities 3 and 4");
  CHECK_FAILS(meta::evaluate(instance, {{0, 2, 3}}), "'b' is never visited");
  CHECK_FAILS(meta::evaluate(instance, {{0, 1, 1, 2, 3}}), "'b' a second time");
  CHECK_FAILS(meta::evaluate(instance, {{0, 1, 2, 9}}), "not in the instance");
  CHECK_FAILS(meta::evaluate(instance, {{0, 1, 2, 3}, {0}}, {.salesmen = 2}), "route 2 visits no city");
  CHECK_FAILS(meta::evaluate(instance, {{0, 1, 2, 3}}, {.end = 1}), "does not end at city 'b'");
  CHECK_FAILS(meta::evaluate(instance, {}, {.salesmen = 4}), "too many");
  CHECK_FAILS(meta::evaluate(instance, {}, {.salesmen = 3, .depots = {0, 1}}), "one each");
  instance.set_fixed_edges({{0, 2}});
  CHECK(meta::evaluate(instance, {{0, 1, 2, 3}}).fault.find("fixed edge from 'a' to 'c'") !=
        std::string::npos);
}
