#include "arguments.hpp"

#include <CLI/CLI.hpp>
#include <charconv>
#include <filesystem>
#include <map>

#include "console.hpp"
#include "meta/io/text.hpp"
#include "meta/version.hpp"

namespace command {
namespace {

constexpr const char* examples = R"(Examples:
  meta-tsp solve cities.csv
  meta-tsp solve cities.csv --time 10 --output route.csv --report route.html
  meta-tsp solve cities.csv --start Lisbon --end Riga --plot path.svg
  meta-tsp solve cities.csv --salesmen 4 --depot Lisbon --json
  meta-tsp solve deliveries.csv --salesmen auto --objective total --capacity 40 --windows --speed 30
  meta-tsp solve deliveries.xlsx --salesmen 3 --windows --travel osrm.json
  meta-tsp solve eil51.tsp --algorithm annealing --preset paper --set cooling=tanh
  meta-tsp eval cities.csv route.csv
  meta-tsp compare eil51.tsp --algorithm tabu --set tenure=5,20,50 --time 0.2

Exit status: 0 solved, 1 no feasible route found, 2 bad input or usage, 130 interrupted.)";

// CLI11's own conversions read "-1" as a huge unsigned number and accept "nan", so numbers come as text.
std::uint64_t count_from(const std::string& flag, const std::string& text, std::uint64_t least,
                         const std::string& other = "") {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  require(error == std::errc() && end == text.data() + text.size() && value >= least,
          flag + " must be " + other + "a whole number from " + std::to_string(least) + " on, not '" + text +
              "'");
  return value;
}

template <class Target>
void add_count(CLI::App& app, const std::string& flag, Target& target, std::uint64_t least,
               const std::string& help) {
  const auto read = [&target, flag, least](const std::string& text) {
    target = count_from(flag, text, least);
  };
  app.add_option_function<std::string>(flag, read, help)->type_name("N");
}

void add_real(CLI::App& app, const std::string& flag, std::optional<double>& target, const std::string& name,
              const std::string& help) {
  const auto read = [&target, flag](const std::string& text) {
    target = meta::io::parse_real(text);
    require(target && *target >= 0, flag + " must be a number that is not negative, not '" + text + "'");
  };
  app.add_option_function<std::string>(flag, read, help)->type_name(name);
}

template <class Value, class Target>
void add_choice(CLI::App& app, const std::string& flag, Target& target,
                const std::map<std::string, Value>& choices, const std::string& help) {
  std::string words;
  for (const auto& choice : choices) words += (words.empty() ? "" : "|") + choice.first;
  const auto read = [&target, flag, choices, words](const std::string& text) {
    require(choices.contains(text), flag + " must be " + words + ", not '" + text + "'");
    target = choices.at(text);
  };
  app.add_option_function<std::string>(flag, read, help)->type_name(words);
}

void add_shape_options(CLI::App& app, Arguments& given) {
  const auto read_salesmen = [&given](const std::string& text) {
    given.as_needed = text == "auto";
    if (!given.as_needed) given.salesmen = count_from("--salesmen", text, 1, "auto or ");
  };
  app.add_option_function<std::string>("--salesmen", read_salesmen, "Number of routes, or as many as pay")
      ->type_name("N|auto");
  add_choice<meta::Objective>(app, "--objective", given.objective,
                              {{"longest", meta::Objective::longest}, {"total", meta::Objective::total}},
                              "What is minimised (default: longest; total for vehicle-routing files)");
  app.add_option("--depot", given.depots,
                 "Where routes start; repeat it for one depot each (default: the first city)")
      ->type_name("CITY")
      ->allow_extra_args(false);
  app.add_flag("--open", given.open, "Do not return to the start");
  app.add_option_function<std::string>(
         "--start", [&](const std::string& city) { given.start = city; }, "The first city")
      ->type_name("CITY");
  app.add_option("--end", given.ends, "The last city; implies --open. Repeat it for an end for each depot")
      ->type_name("CITY")
      ->allow_extra_args(false);
}

void add_rule_options(CLI::App& app, meta::Rules& rules) {
  add_real(app, "--capacity", rules.capacity, "Q", "The most that the column 'demand' may sum to on a route");
  add_count(app, "--max-stops", rules.max_stops, 1, "The most stops on a route, besides its depot and end");
  add_real(app, "--max-length", rules.max_length, "L", "The greatest length of a route");
  app.add_flag("--windows", rules.windows, "Begin service between the columns 'earliest' and 'latest'");
  add_real(app, "--speed", rules.speed, "V",
           "Distance an hour; the times of --windows are then minutes or h:mm");
  app.add_flag("--precedence", rules.precedence,
               "The column 'after' names a city that comes earlier on the same route");
}

void add_travel_options(CLI::App& app, Arguments& given) {
  CLI::Option* const travel =
      app.add_option("--travel", given.travel,
                     "The costs between the stops: a matrix, a list of pairs or an OSRM table reply")
          ->type_name("FILE");
  std::map<std::string, std::string> units;
  for (const char* unit : {"s", "min", "h", "m", "km", "mi"}) units[unit] = unit;
  add_choice<std::string>(app, "--travel-unit", given.travel_unit, units,
                          "Their unit, if the file does not say");
  app.get_option("--travel-unit")->needs(travel);
  app.add_option("--travel-columns", given.travel_columns, "As --columns, for that file")
      ->type_name("NAMES")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->needs(travel);
  app.add_option("--travel-table", given.travel_table, "As --table, for that file")
      ->type_name("NAME")
      ->needs(travel);
}

void add_problem_options(CLI::App& app, Arguments& given) {
  using meta::FileFormat;
  app.add_option(
         "FILE", given.file,
         "Coordinates, distances or roads: TSPLIB, VRPLIB, CSV, .xlsx, JSON, GPX or KML; - is standard input")
      ->required()
      ->type_name("");
  add_shape_options(app, given);
  add_rule_options(app, given.rules);
  add_travel_options(app, given);
  add_choice<bool>(app, "--distances", given.reading.exact_distances, {{"exact", true}, {"rounded", false}},
                   "Whether TSPLIB's rounding applies (default: rounded)");
  add_choice<FileFormat>(app, "--format", given.reading.format,
                         {{"tsplib", FileFormat::tsplib},
                          {"coordinates", FileFormat::coordinates},
                          {"matrix", FileFormat::matrix},
                          {"roads", FileFormat::roads}},
                         "What the file holds, if that is ambiguous");
  app.add_option("--columns", given.reading.columns,
                 "Names for the table's columns, such as name,skip,lat,lon,service_h")
      ->type_name("NAMES")
      ->delimiter(',')
      ->allow_extra_args(false);
  add_choice<meta::Decimal>(app, "--decimal", given.reading.decimal,
                            {{"point", meta::Decimal::point}, {"comma", meta::Decimal::comma}},
                            "The decimal mark, if that is ambiguous");
  add_choice<meta::Traffic>(app, "--roads", given.reading.roads,
                            {{"one-way", meta::Traffic::one_way}, {"two-way", meta::Traffic::two_way}},
                            "What a road that is listed once allows");
  add_choice<bool>(app, "--header", given.reading.header, {{"yes", true}, {"no", false}},
                   "Whether the table begins with headings");
  app.add_option_function<std::string>(
         "--no-road", [&](const std::string& value) { given.reading.no_road = value; },
         "A distance that means no road, such as -1")
      ->type_name("VALUE");
  app.add_option("--encoding", given.encoding, "The file's encoding, such as windows-1251")
      ->type_name("NAME");
  app.add_option("--table", given.table,
                 "Which sheet of a workbook, member of a JSON file or folder of a KML file")
      ->type_name("NAME");
  app.add_flag("--json", given.json, "Print one JSON object");
}

void add_search_options(CLI::App& app, Arguments& given, bool several) {
  add_problem_options(app, given);
  app.add_option("--algorithm", given.algorithms,
                 several ? "Algorithms to compare, repeated or separated by commas"
                         : "See 'meta-tsp algorithms' (default: auto)")
      ->type_name("NAME")
      ->delimiter(',')
      ->allow_extra_args(false);
  add_choice<bool>(app, "--preset", given.paper, {{"paper", true}, {"tuned", false}},
                   "The method as published, or at its best (default: tuned)");
  app.add_option("--set", given.settings,
                 several ? "A parameter; values separated by commas make a grid"
                         : "A parameter of the algorithm; may be repeated")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  add_real(app, "--time", given.time, "SECONDS",
           several ? "Time for each run" : "Wall time for everything (default: from the size)");
  add_count(app, "--iterations", given.iterations, 0, "Stop after this many; the answer is then repeatable");
  add_real(app, "--target", given.target, "COST", "Stop at this cost or below");
  add_count(app, "--seed", given.seed, 0, several ? "The first seed (default: 1)" : "Default: 1");
  add_count(app, "--threads", given.threads, 1,
            several ? "Runs at a time, each on one thread (default: all cores)" : "Default: all cores");
  app.add_option("--initial", given.initial, "Start from these routes; the result is never worse")
      ->type_name("TOUR");
  app.add_option("--output", given.output,
                 several ? "Write every run as CSV"
                         : "Write the routes: .csv, .geojson, .gpx, under rules .sol, or else a TSPLIB tour")
      ->type_name("FILE");
  app.add_option("--plot", given.plot, several ? "Draw the box plots" : "Draw the routes")
      ->type_name("FILE.svg");
  app.add_option("--report", given.report, "Write a self-contained page")->type_name("FILE.html");
  app.add_flag("--quiet", given.quiet, "No live progress line");
  app.footer(examples);
}

/// The words in the order that CLI11 takes them, last first. Each KEY=VALUE in a run after --set gets a --set
/// of its own, so that the flag can stop at the file's name.
std::vector<std::string> prepared(const std::vector<std::string>& words) {
  std::vector<std::string> list;
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::string& word = words[i];
    const bool after_set = !list.empty() && (list.back().starts_with("--set=") ||
                                             (list.size() > 1 && list.end()[-2] == "--set"));
    std::error_code absent;
    if (after_set && !word.starts_with('-') && word.find('=') != std::string::npos &&
        !std::filesystem::exists(path_of(word), absent))
      list.emplace_back("--set");
    list.push_back(word);
  }
  return {list.rbegin(), list.rend()};
}

}  // namespace

std::variant<Arguments, std::string> parse_arguments(const std::vector<std::string>& words) {
  Arguments given;
  CLI::App app("Short tours and balanced routes through a set of cities.", "meta-tsp");
  const std::string version = "meta-tsp " + std::to_string(METAHEURISTICS_VERSION_MAJOR) + "." +
                              std::to_string(METAHEURISTICS_VERSION_MINOR) + "." +
                              std::to_string(METAHEURISTICS_VERSION_PATCH);
  app.set_version_flag("--version", version);
  app.footer(examples);
  app.require_subcommand(0, 1);
  add_search_options(*app.add_subcommand("solve", "Find short routes"), given, false);
  CLI::App& eval = *app.add_subcommand("eval", "Check routes against every rule, and cost them");
  add_problem_options(eval, given);
  eval.add_option("TOUR", given.tour,
                  "A list of names or numbers, LKH's or Concorde's tour, or any file that --output wrote")
      ->required()
      ->type_name("");
  CLI::App& bound = *app.add_subcommand("bound", "Lower bounds on the cost");
  add_problem_options(bound, given);
  add_real(bound, "--time", given.time, "SECONDS", "Wall time (default: at most 30)");
  CLI::App& compare = *app.add_subcommand("compare", "Many seeds of several algorithms or settings");
  add_search_options(compare, given, true);
  add_count(compare, "--seeds", given.seeds, 1, "Runs of each setting (default: 10)");
  CLI::App& algorithms = *app.add_subcommand("algorithms", "Names, parameters and defaults");
  algorithms.add_option("NAME", given.algorithms, "Show only these")->type_name("");
  algorithms.add_flag("--json", given.json, "Print JSON");
  try {
    app.parse(prepared(words));
  } catch (const CLI::CallForHelp&) {
    return app.help();
  } catch (const CLI::CallForVersion&) {
    return version + "\n";
  } catch (const CLI::ParseError& error) {
    throw meta::InputError(std::string(error.what()) + "; see 'meta-tsp --help'");
  }
  require(!app.get_subcommands().empty(),
          "give a command: solve, eval, bound, compare or algorithms; see 'meta-tsp --help'");
  given.command = app.get_subcommands().front()->get_name();
  given.reading.rules = given.rules;
  return given;
}

}  // namespace command
