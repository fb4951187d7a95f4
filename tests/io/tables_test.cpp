// The table reader's one rule: all is used or reported, a guess is warned of, and a refusal names its cause.
#include "instances.hpp"
#include "meta/io.hpp"

namespace {

bool mentions(const std::string& text, const std::string& words) {
  return text.find(words) != std::string::npos;
}

std::string warnings_of(const std::string& text, const meta::ReadOptions& options = {}) {
  const auto instance = meta::parse_instance(text, "f", options);
  std::string all;
  for (const std::string& warning : instance.warnings()) all += warning + "\n";
  return all;
}

/// The labels, and then the distances row by row.
std::string spelt_out(const std::string& text, const meta::ReadOptions& options = {}) {
  std::string result;
  const std::string error = testing::error_of([&] {
    const auto instance = meta::parse_instance(text, "f", options);
    for (meta::City a = 0; a < instance.size(); ++a) result += instance.label(a) + "|";
    for (meta::City a = 0; a < instance.size(); ++a) {
      for (meta::City b = 0; b < instance.size(); ++b)
        result += a == b ? "" : " " + meta::io::exact_text(instance.distance(a, b));
    }
  });
  return result.empty() ? error : result;
}

}  // namespace

TEST_CASE("one place is found in every way of writing degrees") {
  for (const char* text :
       {"name,decimalLatitude,decimalLongitude\nA,-12.51,-0.5\n",
        "Имя;Широта;Долгота\nA;-12,51;-0,5\n",
        "名称,经度,纬度\nA,-0.5,-12.51\n",
        "Naam\tBreedtegraad\tLengtegraad\nA\t-12.51\t-0.5\n",
        "Nazwa;Szerokość geograficzna;Długość geograficzna\nA;-12,51;-0,5\n",
        "name,lat,lon\nA,12°30′36″S,0°30′W\n",
        "name,lat,lon\nA,\"12° 30' 36\"\" S\",W 0 30.0\n",
        "name,lat,lon\nA,-12:30:36,-0:30:00\n",
        "name,lat,lon\nA,12d30m36sS,0d30m0sW\n",
        "A;0°30′W;12°30,6′S\n",
        "name,lat,NS,lon,EW\nA,12.51,S,0.5,W\n",
        "name,lat,h,lon,h\nA,12.51,south,0.5,west\n",
        "name,lat_deg,lat_min,lon_deg,lon_min\nA,-12,30.6,-0,30\n",
        "name,lat,min,sec,lon,min,sec\nA,-12,30,36,0,-30,0\n",
        "LatD, LatM, LatS, NS, LonD, LonM, LonS, EW, City\n12, 30, 36, S, 0, 30, 0, W, A\n",
        "A,12,30,36,S,0,30,0,W\n",
        "name,coordinates\nA,\"-12.51, -0.5\"\n",
        "name;lon, lat\nA;(-0.5, -12.51)\n",
        "WKT,name\nPOINT (-0.5 -12.51),A\n",
        "A\t12°30′36″S 0°30′W\n",
        "name,Latitude S,Longitude W\nA,12.51,0.5\n",
        "name,Latitude,,,,Longitude,,,\nA,12,30,36,S,0,30,0,W\n",
        "nome;latitude;longitude\nA;12º30'36\"S;0º30'O\n",
        "Kunde;GPS\nA;-12,51 -0,5\n",
        "name,lat,lon,lat_min,lon_min\nA,-12.51,-0.5,-13,-1\n"}) {
    CAPTURE(text);
    std::optional<meta::Instance> read;
    const std::string error = testing::error_of([&] { read = meta::parse_instance(text); });
    CHECK_MESSAGE((read && read->geographic() && read->label(0) == "A" &&
                   testing::close(read->location(0).y, -12.51) && testing::close(read->location(0).x, -0.5)),
                  error);
  }
}

TEST_CASE("names are kept, and ids beside them") {
  for (const char* text :
       {"No,Customer,x,y\n7,Old Mill,0,0\n9,Old Quay,3,4\n", "Old Mill 0 0\nOld Quay 3 4\n",
        "0 0 Old Mill\n3 4 Old Quay\n", "kind,x,y,address\nshop,0,0,Old Mill\nshop,3,4,Old Quay\n",
        "km,Old Mill,Old Quay\n,0,5\n,5,0\n", ",Old Mill,Old Quay\n0,0,5\n1,5,0\n"}) {
    CHECK(spelt_out(text) == "Old Mill|Old Quay| 5 5");
  }
  CHECK(spelt_out("Stop 1 0 0\nStop 2 3 4\n") == "Stop 1|Stop 2| 5 5");
  const auto instance = meta::parse_instance("No,Customer,x,y\n7,Mill,0,0\n9,São Paulo,3,4\n");
  CHECK(instance.find("9") == 1);
  CHECK(meta::parse_routes(instance, "TOUR_SECTION\n9 7 -1\n") == meta::Routes{{1, 0}});
  for (const char* slip : {"sao paulo", "Sao Paolo", "Paulo"})
    CHECK_FAILS(instance.find(slip), "did you mean 'São Paulo'?");
  CHECK_FAILS(instance.find("Reykjavik"), "the first is 'Mill'");
}

TEST_CASE("lists of pairs, and triangles that lack their diagonal") {
  for (const char* text :
       {"p,q,metres,seconds\nA,B,3,9\nA,C,4,8\nB,C,5,7\n",
        "origin_id,dest_id,time_s,dist_m\nA,B,9,3\nA,C,8,4\nB,C,7,5\n", "A B 3 9\nA C 4 8\nB C 5 7\n",
        "from_name,to_name,from_lat,from_lon,to_lat,to_lon,km\nA,B,1,1,2,2,3\nA,C,1,1,3,3,4\nB,C,2,2,3,3,5\n",
        "3 3\nA B 3\nA C 4\nB C 5\n", ",A,B\nB,3,\nC,4,5\n", "A,B,C\n3\n4,5\n", "A,B,C\n3,4\n5\n",
        "A,B,C\n,3,4\n,,5\n", ",A,B,C\nB,3\nC,4,5\n", ",B,C\nA,3,4\nB,,5\n", ",B,C\nA,3,4\nB,5\n",
        ",A,B,C\nA,,3,4\nB,,,5\n", "A B\nB 3\nC 4 5\n", ",A,B,C\nA,0,3,4\nB,NA,0,5\nC,NA,NA,0\n",
        "3 3\nA 0 3 4\nB 3 0 5\nC 4 5 0\n"}) {
    CAPTURE(text);
    CHECK(spelt_out(text) == "A|B|C| 3 4 3 5 4 5");
  }
  CHECK(spelt_out("a,b,c\n1,2,3\n2,1,3\n1,3,4\n3,1,4\n2,3,5\n3,2,5\n") == "1|2|3| 3 4 3 5 4 5");
  CHECK(spelt_out("source,target,cost,reverse_cost\nA,B,1,7\nB,C,2,-1\nA,C,-1,3\n") == "A|B|C| 1 3 5 2 3 4");
  CHECK(spelt_out("B,3\nC,4,5\n") == "(unnamed)|B|C| 3 4 3 5 4 5");
  CHECK(spelt_out("stop,next,metres,secs\nA,B,3,9\nB,C,4,8\n") == "A|B|C| 3 7 3 4 7 4");
  CHECK(spelt_out("A,B,C\n3\n4,5\n6,7,8\n").starts_with("A|B|C|(unnamed)| 3 4 6"));
  CHECK(spelt_out(",a,b\nB,3\nC,4,5\n") == "a|B|C| 3 4 3 5 4 5");
  CHECK(spelt_out(",c,b,a\nA,4,3,0\nB,5,0,3\nC,0,5,4\n") == "A|B|C| 3 4 3 5 4 5");
  CHECK(spelt_out("from,to,km\n1,2.0,3\n2,3.0,4\n") == "1|2.0|3.0| 3 7 3 4 7 4");
  for (const std::string twin : {"FÉRN", "Fern.", "Ｆｅｒｎ"})
    CHECK(
        mentions(warnings_of("from,to,km\nFern,b,1\nb," + twin + ",1\n"), "f:3: '" + twin + "' and 'Fern'"));
  const std::string detour = "from,to,km\nA,B,1\nB,C,1\nA,C,9\n";
  CHECK(spelt_out(detour, {.format = meta::FileFormat::matrix}) == "A|B|C| 1 9 1 1 9 1");
  CHECK(meta::parse_instance(detour).via(2, 0) == meta::Route{1});
  CHECK(meta::parse_instance(detour).via(0, 1).empty());
}

TEST_CASE("what stands for no road") {
  const auto matrix = [](const std::string& gap) {
    return ",A,B,C\nA,0," + gap + ",4\nB,3,0,5\nC,4," + gap + ",0\n";
  };
  for (const char* word : {"null", "NaN", "N/A", "inf"})
    CHECK(spelt_out(matrix(word)) == "A|B|C| inf 4 3 5 4 inf");
  for (const char* word : {"-1", "0", "9999", "x", ""})
    CHECK(spelt_out(matrix(word), {.no_road = word}) == "A|B|C| inf 4 3 5 4 inf");
  for (const char* word : {"-1", "x", ""}) CHECK(mentions(spelt_out(matrix(word)), "--no-road"));
  CHECK(mentions(warnings_of(matrix("0")), "--no-road 0"));
}

TEST_CASE("a guess is warned of, and its flag ends the warning") {
  struct Guess {
    std::string text;
    std::string flag;
    meta::ReadOptions settled;
  };
  for (const Guess& guess : std::vector<Guess>{
           {"who,postcode,parcels\na,80331,12\nb,10115,34\nc,5,5\n",
            "--columns name,x,y",
            {.columns = {"name", "x", "y"}}},
           {"from,to,time,distance\na,b,1,2\n",
            "--columns from,to,skip,weight",
            {.columns = {"from", "to", "skip", "weight"}}},
           {"name,where\na,\"47.3, 8.5\"\n", "--columns name,latlon", {.columns = {"name", "latlon"}}},
           {"x,y\n8.5413,47.3712\n7.4474,46.9481\n", "--columns lon,lat", {.columns = {"lon", "lat"}}},
           {"0,1\n120,340\n860,90\n", "--header", {.header = true}},
           {"3 2\n120 340\n860 90\n5 5\n", "--header", {.header = false}},
           {"2\n1 1\n2 7\n9 3\n", "--header", {.header = true}},
           {"x;y\n1,500;2\n7;3\n", "--decimal comma", {.decimal = meta::Decimal::comma}},
           {"from,to,km\nA,B,1\nB,C,1\nA,C,9\n", "--format matrix", {.format = meta::FileFormat::roads}},
           {"EDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0.1 0.1\n2 0.3 0.2\n",
            "--distances exact",
            {.exact_distances = true}}}) {
    CAPTURE(guess.text);
    CHECK(mentions(warnings_of(guess.text), guess.flag));
    CHECK(warnings_of(guess.text, guess.settled).empty());
  }
  CHECK(meta::parse_instance("0,1\n120,340\n860,90\n", "f", {.header = true}).size() == 2);
  CHECK(mentions(warnings_of("name,x,y\nS\xe3o,1,2\n"), "--encoding"));
}

TEST_CASE("the description lists every column and line that was not used") {
  const auto description = [](const std::string& text) { return meta::parse_instance(text).description(); };
  CHECK(description("Monday\nvan 2\nname,x,y,boxes,kg\na,0,0,1,\n# b,1,1\nc,2,2,1,5\n")
            .ends_with("not used: columns 'boxes' and 'kg'; lines 1-2 and 5"));
  CHECK(description("id,city,A,B\n0,A,0,1\n1,B,1,0\n").ends_with("not used: column 'id'"));
  CHECK(description("3\na 0 0\nb 1 1\nc 5 2\n").ends_with("spaces, UTF-8"));
  CHECK(description("EDGE_WEIGHT_TYPE: EUC_2D\nSALESMAN: 2\nNODE_COORD_SECTION\n1 0 0\nEOF\n2 1 1\n")
            .ends_with("not used: lines 2 and 6"));
}

TEST_CASE("a refusal names the true cause") {
  for (const auto& [text, words] : std::vector<std::pair<std::string, std::string>>{
           {"8\n1 3\n8 9\n4 7\n", "f:1: this line counts 8, but 3 cities follow"},
           {"name,p,q\na,-21.13,-44.25\nb,-20.75,-42.87\nc,-2.5,-4.1\n",
            "the headings 'p' and 'q' do not say"},
           {"name,age,kg,cm\na,9,2,3\nb,4,5,6\n", "('age', 'kg' and 'cm')"},
           {"lat,lon\n8°32′E,47°22′N\n", "f:2: a longitude is E or W"},
           {"8 2\n1 1 3\n2 8 9\n3 4 7\n4 0 0\n", "f:1: this line counts 8"},
           {"src,dst\n1,2\n2,3\n3,1\n", "none holds their lengths"},
           {"lat,lon\n47°72′N,8°E\n", "f:2: latitude"},
           {"{\"durations\": [[0]]}", "this is JSON"},
           {"{\"type\": \"FeatureCollection\"}", "this is GeoJSON"},
           {"<?xml version=\"1.0\"?>\n<gpx/>", "this is GPX"},
           {"<kml></kml>", "this is KML"},
           {"PK\3\4", ".xlsx"},
           {"own EUC_2D 9 2\n1 0 0\n2 1 1\n3 2 2\n", "but 3 follow"}}) {
    CHECK_MESSAGE(mentions(spelt_out(text), words), spelt_out(text));
  }
}

TEST_CASE("LKH's distances and keywords, and the min-max benchmarks") {
  const auto with = [](const std::string& type, const std::string& rows) {
    return "EDGE_WEIGHT_TYPE: " + type + "\nNODE_COORD_SECTION\n" + rows;
  };
  CHECK(spelt_out(with("FLOOR_2D", "1 0 0\n2 2 2\n")) == "1|2| 2 2");
  CHECK(spelt_out(with("EXACT_2D", "1 0 0\n2 1.5 2\n")) == "1|2| 2.5 2.5");
  CHECK(spelt_out(with("GEOM", "1 0 10\n2 1 10\n")) ==
        "1|2| 111324 111324");  // A degree of a sphere of 6378388 m, rounded up.
  const auto served = meta::parse_instance("SERVICE_TIME: 4\n" +
                                           with("EUC_2D", "1 0 0\n2 3 4\n3 0 9\nDEPOT_SECTION\n2\n-1\n"));
  CHECK(std::array{served.service(0), served.service(1), served.service(2)} == std::array{4.0, 0.0, 4.0});
  CHECK(mentions(warnings_of("SALESMAN: 2\n" + with("EUC_2D", "1 0 0\n")), "f:1: the keyword 'SALESMAN'"));
  const auto drawn = meta::parse_instance(
      "DIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: "
      "UPPER_ROW\nEDGE_WEIGHT_SECTION\n7\nDISPLAY_DATA_SECTION\n2 5 6\n1 3 4\n");
  CHECK(drawn.location(0) == meta::Point{3, 4});
  for (const std::string head : {"own EUC_2D 4 2\n\n", "own EUC_2D 3 2\n", "own EUC_2D 2\n"}) {
    const auto instance =
        meta::parse_instance(head + "1 0 0\n2 1.5 2\n3 9 9\n4 7 7\n", "f", {.exact_distances = true});
    CHECK((instance.size() == 4 && instance.default_shape().salesmen == 2 && instance.distance(0, 1) == 2.5));
  }
}

TEST_CASE("short decimals are read as the standard library reads them") {
  meta::Random random(1);
  std::size_t different = 0;
  for (int draw = 0; draw < 5000; ++draw) {
    const std::string text =
        std::to_string(random.below(10'000'000)) + "." + std::to_string(random.below(100'000'000));
    different += meta::io::parse_real(text) != std::stod(text) ? 1U : 0U;
  }
  CHECK(different == 0);
}

TEST_CASE("a sheet's numbers keep their values, and as names read as they are shown") {
  meta::io::Sheet sheet({"own"});
  for (const char* heading : {"name", "x", "y"}) sheet.add(heading);
  for (const auto& [number, shown, text] : {std::tuple{7, "C-007", "2,5"}, {3, "", "1.125"}}) {
    sheet.end_row();
    sheet.add_number(number, shown);
    sheet.add_number(1.125);
    sheet.add(text);
  }
  sheet.end_row();
  sheet.add("# only a remark");
  sheet.end_row();
  for (const char* cell : {"# 5 Main\r\nSt", "0", "0,5"}) sheet.add(cell);
  const auto instance = std::move(sheet).read("f");
  CHECK(std::vector(instance.points().begin(), instance.points().end()) ==
        std::vector<meta::Point>{{1.125, 2.5}, {1.125, 1125}, {0, 0.5}});
  CHECK((instance.label(0) == "C-007" && instance.find("7") == 0 && instance.label(2) == "# 5 Main St"));
  CHECK(instance.description().ends_with("not used: line 4"));
}
