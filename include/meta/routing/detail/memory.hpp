// The limit on what a method may allocate because of its settings.
#pragma once

#include <string>

#include "meta/core/error.hpp"
#include "meta/core/text.hpp"

namespace meta::detail {

inline void require_memory(const std::string& method, double bytes, const std::string& remedy) {
  require(bytes <= 4e9, "'" + method + "' would need " + rounded_text(bytes / 1e9, 1) +
                            " GB with these settings, over its limit of 4 GB; " + remedy);
}

}  // namespace meta::detail
