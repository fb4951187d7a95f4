// Refusals in place of the readers whose libraries were not found when the command was built.
#include "readers.hpp"

namespace command {
namespace {

[[noreturn, maybe_unused]] void lacks(const Input& input, const std::string& library,
                                      const std::string& use) {
  input.fail("this meta-tsp was built without " + library + ", which it needs for " + use +
             "; save the table as CSV in UTF-8, or install " + library + " and build again");
}

}  // namespace

#if defined(WITHOUT_PUGIXML)
meta::Instance read_map(const std::string& /*text*/, const Input& input) {
  lacks(input, "pugixml", "GPX and KML");
}

Stops read_gpx_routes(const std::string& /*text*/, const Input& input) { lacks(input, "pugixml", "GPX"); }

meta::Instance read_workbook(const Parts& /*parts*/, const Input& input) {
  lacks(input, "pugixml", "workbooks");
}
#endif

#if defined(WITHOUT_LIBZIP)
meta::Instance read_archive(const std::string& /*bytes*/, const Input& input) {
  lacks(input, "libzip", "workbooks and KMZ");
}
#endif

#if defined(WITHOUT_ICONV)
std::string transcode(std::string /*bytes*/, const std::string& encoding, const Input& input) {
  lacks(input, "iconv", "the encoding '" + encoding + "'");
}
#endif

}  // namespace command
