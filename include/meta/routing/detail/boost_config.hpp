// Comes before any header of Boost.
#pragma once

#include <version>

// Older versions of Boost use std::unary_function, which libc++ has dropped.
#if defined(_LIBCPP_VERSION)
#include <boost/config.hpp>
#if !defined(BOOST_NO_CXX98_FUNCTION_BASE)
#define BOOST_NO_CXX98_FUNCTION_BASE
#endif
#endif
