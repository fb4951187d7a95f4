// All that the library takes from a compiler beyond standard C++, each with a standard fallback. Defining
// `METAHEURISTICS_NO_EXTENSIONS` in every file of a program forces the fallbacks, which are what MSVC gets.
#pragma once

#include <cstdint>

// GCC's and Clang's vector types, builtins and inline assembly.
#if defined(__GNUC__) && !defined(METAHEURISTICS_NO_EXTENSIONS)
#define METAHEURISTICS_GNU
#endif

// MinGW's GCC does not align the stack for vectors of more than 16 bytes.
#if defined(METAHEURISTICS_GNU) && defined(__x86_64__) && (!defined(_WIN32) || defined(__clang__))
#define METAHEURISTICS_AVX
#endif

#if (defined(__unix__) || defined(__APPLE__)) && !defined(METAHEURISTICS_NO_EXTENSIONS)
#define METAHEURISTICS_POSIX
#endif

// Attributes, for use inside [[ ]].
#if defined(METAHEURISTICS_GNU)
#define METAHEURISTICS_ALWAYS_INLINE gnu::always_inline
#define METAHEURISTICS_NEVER_INLINE gnu::noinline
#define METAHEURISTICS_UNROLL_FOUR _Pragma("GCC unroll 4")
#else
#define METAHEURISTICS_ALWAYS_INLINE
#define METAHEURISTICS_NEVER_INLINE
#define METAHEURISTICS_UNROLL_FOUR
#endif

namespace meta::detail {

/// The upper 64 bits of the product.
constexpr std::uint64_t high_product(std::uint64_t one, std::uint64_t other) {
#if defined(METAHEURISTICS_GNU) && defined(__SIZEOF_INT128__)
  __extension__ using Wide = unsigned __int128;
  return static_cast<std::uint64_t>((static_cast<Wide>(one) * other) >> 64U);
#else
  constexpr std::uint64_t low = 0xffffffffU;
  const std::uint64_t first = (one >> 32U) * (other & low) + (((one & low) * (other & low)) >> 32U);
  const std::uint64_t second = (one & low) * (other >> 32U) + (first & low);
  return (one >> 32U) * (other >> 32U) + (first >> 32U) + (second >> 32U);
#endif
}

/// A product that is rounded before it is used. A compiler may otherwise fuse it with an addition, which
/// moves a distance that lies on a tie to the other whole number. The empty assembly emits no instruction.
[[METAHEURISTICS_ALWAYS_INLINE]] inline double product(double one, double other) {
#if defined(METAHEURISTICS_GNU) && defined(__SSE2_MATH__)
  double result = one * other;
  asm("" : "+x"(result));
#elif defined(METAHEURISTICS_GNU) && defined(__aarch64__)
  double result = one * other;
  asm("" : "+w"(result));
#else
  const volatile double result = one * other;
#endif
  return result;
}

}  // namespace meta::detail
