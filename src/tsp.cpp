// `tsp::solve` with `auto`, `lk` and `eax`, and the lower bounds, which share most of their code with these.
#include "meta/routing/detail/lower_bounds.hpp"
#include "meta/tsp/detail/named/dispatch.hpp"
#include "meta/tsp/detail/named/fastest.hpp"
