// `mtsp::solve` and its methods.
#include "meta/mtsp/detail/named/dispatch.hpp"
