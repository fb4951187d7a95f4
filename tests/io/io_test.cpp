// Files as people save them, malformed files, and routes written and read back.
#include <filesystem>
#include <random>

#include "instances.hpp"
#include "meta/io.hpp"

namespace {

const meta::Instance& four_points() {
  static const auto instance = meta::Instance::from_points({{0, 0}, {1.5, 0}, {1.5, -2}, {1200.25, 7}});
  return instance;
}

void check_reads_as(const std::string& text, const meta::Instance& expected,
                    const std::string& last_label = "4", const meta::ReadOptions& options = {}) {
  CAPTURE(text);
  std::optional<meta::Instance> read;
  const std::string error = testing::error_of([&] { read = meta::parse_instance(text, "f", options); });
  if (!read || read->size() != expected.size()) {
    FAIL_CHECK(error);
    return;
  }
  bool same = true;
  for (meta::City a = 0; a < expected.size(); ++a) {
    for (meta::City b = 0; b < expected.size(); ++b)
      same = same && read->distance(a, b) == expected.distance(a, b);
  }
  CHECK(same);
  CHECK(read->label(static_cast<meta::City>(expected.size() - 1)) == last_label);
}

meta::Instance four_by_four() {
  return meta::Instance::from_matrix(
      Eigen::Matrix4d{{0, 12, 13, 14}, {12, 0, 23, 24}, {13, 23, 0, 34}, {14, 24, 34, 0}});
}

std::string as_utf16(const std::string& ascii, bool big_endian) {
  std::string bytes;
  for (const char c : ascii) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

}  // namespace

TEST_CASE("coordinate tables read alike however they were saved") {
  const std::string clean = "x,y\n0,0\n1.5,0\n1.5,-2\n1200.25,7\n";
  for (const std::string& text : std::vector<std::string>{
           clean, "\xef\xbb\xbf" + clean, "\xff\xfe" + as_utf16(clean, false),
           "\xfe\xff" + as_utf16(clean, true), as_utf16(clean, false),
           "X;Y\r\n0;0\r\n1,5;0\r\n1,5;-2\r\n1.200,25;7", "x\ty\r0\t0\r1.5\t0\r1.5\t−2\r1,200.25\t7\r",
           "sep=|\nx|y\n0|0\n1.5|0\n1.5|-2\n1200.25|7\n",
           "\"x\",\"y\"\n\"0\",\"0\"\n\"1,5\",\"0\"\n\"1,5\",\"-2\"\n\"1 200,25\",\"7\"\n",
           " Y (m) , X (m) ,\n0, 0,\n\n0, 1.5,\n-2, +1.5,\n,,\n7, 1.20025e3,\n",
           "Depots, 2026\n\n# surveyed\nx,y,kg\n0,0,5\n# skipped 1, 2\n1.5,0\n1.5,-2,\n1200.25,7,1\n",
           "0 0\n1.5   0\n 1.5\t-2\n1200.25 7\nEOF\n", "0 0\n1,5 0\n1,5 -2\n1200,25 7\n",
           "4\n1 0 0\n2 1.5 0\n3 1.5 -2\n4 1200.25 7\n", "# y x\n0 0\n0 1.5\n-2 1.5\n7 1200.25\n",
           "a,b\n0,0\n1.5,0\n1.5,-2\n1200.25,7\n"}) {
    check_reads_as(text, four_points());
  }
  check_reads_as("y;Cidade;x\n0;a;0\n0;b;1,5\n-2;c;1,5\n7;S\xe3o \x80;1200,25\n", four_points(), "São €");
  check_reads_as("name,x,y\n\"#1\",0,0\nb,1.5,0\nc,1.5,-2\n\"A, \"\"B\"\"\nC\",1200.25,7\n", four_points(),
                 "A, \"B\"\nC");
  check_reads_as("name,x,y\n\xff,0,0\nb,1.5,0\nc,1.5,-2\nSão,1200.25,7\n", four_points(), "São");
  check_reads_as("Old Town 0 0\nb 1.5 0\nc 1.5 -2\nNew York City 1200.25 7\n", four_points(),
                 "New York City");
  check_reads_as("9,a,0,0\n3,b,0,1.5\n5,c,-2,1.5\n1,d,7,1200.25\n", four_points(), "d",
                 {.columns = {"skip", "name", "y", "x"}});
  check_reads_as("LNG,Lat\n10.5°W,3 S\n2,4\n",
                 meta::Instance::from_points({{-10.5, -3}, {2, 4}}, meta::Distance::great_circle), "2");
}

TEST_CASE("matrices read alike in every layout") {
  for (const char* text :
       {"0,12,13,14\n12,0,23,24\n13,23,0,34\n14,24,34,0\n",
        "1,2,3,4\n0,12,13,14\n12,0,23,24\n13,23,0,34\n14,24,34,0\n",
        "9999 12 13 14\n12 9999 23 24\n13 23 9999 34\n14 24 34 9999\n", "0\n12,0\n13,23,0\n14,24,34,0\n",
        "12\n13 23\n14 24 34\n", "0 12 13 14\n0 23 24\n0 34\n0\n", "12 13 14\n23 24\n34\n",
        ",12,13,14\n,,23,24\n,,,34\n,,,\n", "4\n0 12 13 14\n0 0 23 24\n0 0 0 34\n0 0 0 0\n",
        ",1,2,3,4\n1,0,12,13,14\n2,12,0,23,24\n3,13,23,0,34\n4,14,24,34,0\n"}) {
    check_reads_as(text, four_by_four());
  }
  for (const char* text :
       {"Distances\n\nkm;A;B;C;D\nA;-;12,0;13;14\nB;12;-;23;24\nC;13;23;-;34\nD;14;24;34;-\n",
        "A,B,C,D\n0,12,13,14\n12,0,23,24\n13,23,0,34\n14,24,34,0\n",
        "A,0,12,13,14\nB,12,0,23,24\nC,13,23,0,34\nD,14,24,34,0\n",
        "A B C D\nA 0 12 13 14\nB 12 0 23 24\nC 13 23 0 34\nD 14 24 34 0\n",
        ",A,B,C,D\nA\nB,12\nC,13,23\nD,14,24,34\n",
        "km,a,b,c,d\nA,0,12,13,14\nB,12,0,23,24\nC,13,23,0,34\nD,14,24,34,0\n",
        "D,C,B,A,city,note\n14,13,12,0,A,ok\n24,23,0,12,B,\n34,0,23,13,C,ok\n0,34,24,14,D,ok\n",
        ",D,C,B,A\nA,14,13,12,0\nB,24,23,0,12\nC,34,0,23,13\nD,0,34,24,14\n",
        "id,city,A,B,C,D\n0,A,1e8,12,13,14\n1,B,,1e8,23,24\n2,C,,,1e8,34\n3,D,,,,1e8\n",
        "from,to,weight\nA,B,12\nA,C,13\nA,D,14\nB,C,23\nB,D,24\nC,D,34\n"}) {
    const auto expected = std::string(text).starts_with("from")
                              ? meta::Instance::from_matrix(Eigen::Matrix4d{
                                    {0, 12, 13, 14}, {12, 0, 23, 24}, {13, 23, 0, 27}, {14, 24, 27, 0}})
                              : four_by_four();
    check_reads_as(text, expected, "D");
  }
  check_reads_as(",x,y\nx,0,5\ny,inf,0\n",
                 meta::Instance::from_matrix(Eigen::Matrix2d{{0, 5}, {meta::forbidden, 0}}), "y");
  check_reads_as("a,b,1\nb,c,2\nc,a,4\n",
                 meta::Instance::from_matrix(Eigen::Matrix3d{{0, 1, 3}, {6, 0, 2}, {4, 5, 0}}), "c",
                 {.roads = meta::Traffic::one_way});
}

TEST_CASE("headings that change what the numbers mean are honoured") {
  check_reads_as("from,to,km,oneway\na,b,1,yes\nb,c,2,no\nc,a,9,yes\n",
                 meta::Instance::from_matrix(Eigen::Matrix3d{{0, 1, 3}, {11, 0, 2}, {9, 2, 0}}), "c");
  const auto south =
      meta::parse_instance("No,Customer Name,Latitude (°S),Longitude (degrees west)\n7,a,19.5,43.5\n");
  CHECK(south.location(0) == meta::Point{-43.5, -19.5});
  CHECK(south.label(0) == "a");
  CHECK(meta::parse_instance("lat (WGS84),lon (WGS84)\n1,2\n").location(0) == meta::Point{2, 1});
  CHECK(meta::parse_instance(",A,B,C\nA,0,0,2\nB,0,0,3\nC,2,3,0\n").description().find("2 zeros") !=
        std::string::npos);
}

TEST_CASE("TSPLIB's layouts and keywords") {
  for (const auto& [format, weights] :
       std::map<std::string, std::string>{{"FULL_MATRIX", "0 12 13 14 12 0\n23 24 13 23 0 34 14 24 34 -1"},
                                          {"UPPER_ROW", "12 13 14 23 24 34"},
                                          {"LOWER_COL", "12 13 14 23 24 34"},
                                          {"LOWER_ROW", "12 13 23 14 24 34"},
                                          {"UPPER_COL", "12 13 23 14 24 34"},
                                          {"UPPER_DIAG_ROW", "0 12 13 14 0 23 24 0 34 0"},
                                          {"LOWER_DIAG_COL", "0 12 13 14 0 23 24 0 34 0"},
                                          {"LOWER_DIAG_ROW", "0 12 0 13 23 0 14 24 34 0"},
                                          {"UPPER_DIAG_COL", "0 12 0 13 23 0 14 24 34 0"}}) {
    check_reads_as(std::string("dimension: 4\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT:")
                       .append(format)
                       .append("\nEDGE_WEIGHT_SECTION\n")
                       .append(weights),
                   four_by_four());
  }
  const auto instance = meta::parse_instance(
      "NAME: n\nSALESMEN: 2\nEDGE_WEIGHT_TYPE: MAN_3D\nNODE_COORD_SECTION\n30 0 0 0\n10 1 2 3.4\n20 1 1 "
      "1\nDEPOT_SECTION\n10\n-1\n"
      "FIXED_EDGES_SECTION\n20 30\n-1\nSERVICE_TIME_SECTION\n20 7\nEOF\n");
  CHECK(instance.distance(0, 1) == 6);
  CHECK(instance.default_shape().salesmen == 2);
  CHECK(instance.default_shape().depots == std::vector<meta::City>{1});
  CHECK(instance.fixed_edges() == std::vector<meta::Edge>{{0, 2}});
  CHECK(instance.service(2) == 7);
  CHECK(meta::parse_routes(instance, "TOUR_SECTION\n10 20 30 -1\n") == meta::Routes{{1, 2, 0}});
}

TEST_CASE("malformed and ambiguous files are refused with line, cause and remedy") {
  const std::string head = "TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n";
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {" \n", "f: the file is empty"},
           {"x,y\n", "no cities"},
           {"PK\3\4", "save it as CSV"},
           {"x,y\n0,0\n\n1,two\n", "f:4: y 'two' is not a number"},
           {"x,y\n0,0\n1\n", "f:3: y is missing"},
           {"0,zero\n1,1\n2,5\n3,3\n4,1\n", "f:1:"},
           {"lat,lon\n0,0\n91,0\n", "f:3: latitude"},
           {"x,y\n0,0\n1,5,2,5\n", "f:3: there are 4 cells"},
           {"name,x,y\n\"a,0,0\nb,1,1\n\"c\",2,2\n", "f:2: a quote"},
           {"name,x,y\na,0,0\n#2 b,1,1\n", "f:3: '#2 b' could be"},
           {"x;y\n1,5;0\n2.5;1\n", "decimal"},
           {"x\ty\n1,500\t2\n7\t3\n", "--decimal"},
           {"x,y,lat,lon\n1,2,3,4\n", "--columns"},
           {"a,-21.13,-44.25\nb,-20.75,-42.87\nc,-22.42,-45.45\n", "--columns name,lat,lon"},
           {"5,1,2\n9,3,4\n2,6,1\n7,7,7\n", "--columns"},
           {"0,5\n5,0\n", "--format"},
           {"from,to,weight\na,b,1\nb,a,2\nb,c,1\n", "f:4: this road"},
           {",A,B,C\nA,0,1,2\nB,1,0,\nC,2,3,0\n", "f:3: the distance to 'C' is missing"},
           {",A,B,C\nA,0,1,2\nB,1,0,-3\nC,2,3,0\n", "f:3: the distance '-3'"},
           {",A,B,C\nA,0,1,2\nB,1,0,3\n", "matrix"},
           {"x,y,service\n0,0,-1\n", "f:2: service"},
           {",A,B,C,D\nB,1,0,4,9\nA,0,1,7,2\nC,7,4,0,3\nE,2,9,3,0\n", "--format matrix"},
           {",A,B,C,D\nB,0,1,4,9\nA,1,0,7,2\nC,7,4,0,3\nE,2,9,3,0\n", "f:5: the rows are in another order"},
           {"1 0 0 5\n2 10 0 3\n3 100 10 2\n4 0 100 7\n", "--format matrix"},
           {"0,1,2,3\n1,0,7,8\n2,7,0,9\n3,8,9,0\n", "corner"},
           {"name,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "f:4: 'Total' is the sum"},
           {",A,B,C,D\nA,0,1,2,3\nB,1,0,3,4\nC,2,3,0,5\nD,3,4,5,0\nTotal,6,8,10,12\n", "matrix"},
           {head + "1 0 0\n2 0\n", "f:6: a city needs"},
           {head + "1 0 0\n1 1 1\n", "f:6: the city number 1"},
           {head + "1 0 0\n2 0 nan\n", "f:6: 'nan'"},
           {head + "1 0 0\n", "DIMENSION is 2"},
           {head + "1 0 0\n2 1 1\nDEPOT_SECTION\n3\n", "f:8: there is no city 3"},
           {head + "1 0 0\n2 1 1\nPRIZE_SECTION\n", "f:7: 'PRIZE_SECTION'"},
           {"TYPE: HCP\nNODE_COORD_SECTION\n", "f:1: TYPE 'HCP' cannot be solved"},
           {"DIMENSION: 19999\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "
            "FULL_MATRIX\nEDGE_WEIGHT_SECTION\n1 2\n",
            "f:5: DIMENSION 19999 needs"}}) {
    CAPTURE(text);
    const std::string message = testing::error_of([&text = text] { meta::parse_instance(text, "f"); });
    CHECK_MESSAGE(message.find(words) != std::string::npos, message);
  }
}

TEST_CASE("routes read back from what was written, whatever the labels") {
  auto instance = testing::make_instance(testing::Kind::globe, 5, 1);
  for (const auto& labels : std::vector<std::vector<std::string>>{
           {"=1+1", "a,\"b\"\nc", "#x", "<svg>&", "\xff"}, {"50", "40", "3", "2", "1"}}) {
    instance.set_labels(labels);
    for (const auto& [routes, shape] : std::vector<std::pair<meta::Routes, meta::Shape>>{
             {{{3, 1, 0, 4, 2}}, {}}, {{{3, 1, 0, 4, 2}}, {.open = true}}, {{{0, 3}, {0, 2, 1, 4}}, {2}}}) {
      CHECK(meta::parse_routes(instance, meta::to_tsplib_tour(instance, routes, shape)) == routes);
      CHECK(meta::parse_routes(instance, meta::to_csv(instance, routes, shape)) == routes);
    }
  }
  CHECK_FAILS(meta::parse_routes(instance, "1\n2\n7\n", "t"), "t:3: the instance has no city number '7'");
}

TEST_CASE("a file is replaced whole, and a failure leaves nothing behind") {
  const auto folder =
      std::filesystem::temp_directory_path() / ("meta-test-" + std::to_string(std::random_device()()));
  std::filesystem::create_directory(folder);
  meta::check_writable(folder / "a");
  CHECK(std::filesystem::is_empty(folder));
  meta::replace_file(folder / "a", "one");
  std::error_code no_links;  // On Windows they take a privilege.
  std::filesystem::create_symlink("a", folder / "link", no_links);
  meta::replace_file(folder / (no_links ? "a" : "link"), "two");
  CHECK(meta::io::read_file(folder / "a") == "two");
  CHECK_FAILS(meta::check_writable(folder / "none" / "a"), "cannot write");
  CHECK_FAILS(meta::replace_file(folder, "x"), "cannot write");
  CHECK_FAILS(meta::read_instance(folder / "none"), "cannot read");
  CHECK(std::filesystem::remove_all(folder) == (no_links ? 2 : 3));
}

TEST_CASE("a map has the globe's proportions, and does not stretch across the antimeridian") {
  const auto layout = meta::detail::lay_out(
      meta::Instance::from_points({{179, 59.5}, {-179, 60.5}}, meta::Distance::great_circle), 100, 0);
  CHECK(layout.width == doctest::Approx(100));
  CHECK(layout.height == doctest::Approx(100));
  CHECK(layout.points[0].x < layout.points[1].x);
  CHECK(layout.points[0].y > layout.points[1].y);
}
