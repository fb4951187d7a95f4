// The parser of times, and the columns that hold them.
#include "meta/io.hpp"
#include "support.hpp"

TEST_CASE("one parser reads times of day, dates and durations") {
  using meta::detail::parse_time;
  for (const char* cell :
       {"13:30", "13:30:00.000", "13h30", "1:30 PM", "1.30pm", "1:30 p.m.", "13:30 Uhr", "1330 hrs", "13.5 h",
        "13,5h", "810 min", "13 hours 30 mins", "PT13H30M", "48600s", "0 days 13:30:00"}) {
    CAPTURE(std::string(cell));
    CHECK(parse_time(cell).value_or(meta::detail::Time()).minutes == 810);
  }
  constexpr int day = 20'516;  // As `date -ud 2026-03-04 +%s` gives it, over 86,400.
  for (const char* cell : {"2026-03-04 13:30", "2026-03-04T13:30:00Z", "2026/3/4 1:30 PM", "4.3.2026, 13:30",
                           "04/03/26 13:30", "2026-03-04T13:30:00.000-05:00"}) {
    CAPTURE(std::string(cell));
    const auto time = parse_time(cell).value_or(meta::detail::Time());
    CHECK((time.minutes == 810 && time.date && (*time.date)[0] == day));
  }
  CHECK(parse_time("2026-03-04 13:30+0530")->zone == 330);
  for (const char* cell : {"810", "8:60", "8:5", "8:", "13:00 PM", "2026-02-30 8:00", "8:00-9:00", "5 kg",
                           "1,500 min", "30 min 1 h", "2026-03-04 8:00-9:00", "8:30 or so"}) {
    CAPTURE(std::string(cell));
    CHECK(!parse_time(cell));
  }
}
