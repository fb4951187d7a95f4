// Run-time choice of vector instructions, so that a build without -march still gets them.
#pragma once

#include <type_traits>

namespace meta {

enum class InstructionSet { scalar, portable, avx2, avx512 };

/// The widest set that this processor runs.
inline InstructionSet widest_instruction_set() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq")) return InstructionSet::avx512;
  if (__builtin_cpu_supports("avx2")) return InstructionSet::avx2;
#endif
  return InstructionSet::portable;
}

namespace detail {

template <class Lane, unsigned Bytes>
struct VectorOf {
  using Type [[gnu::vector_size(Bytes)]] = Lane;
};

#if defined(__x86_64__)
template <class Kernel, class... Arguments>
[[gnu::target("avx512f,avx512dq")]] auto run_avx512(Arguments... arguments) {
  return Kernel::template run<64>(arguments...);
}

template <class Kernel, class... Arguments>
[[gnu::target("avx2")]] auto run_avx2(Arguments... arguments) {
  return Kernel::template run<32>(arguments...);
}
#endif

/// Calls `Kernel::run<vector bytes>`, which must be always_inline so that it is compiled for the set.
template <class Kernel, class... Arguments>
auto dispatch([[maybe_unused]] InstructionSet set, Arguments... arguments) {
#if defined(__x86_64__)
  if (set == InstructionSet::avx512) return run_avx512<Kernel>(arguments...);
  if (set == InstructionSet::avx2) return run_avx2<Kernel>(arguments...);
#endif
  return Kernel::template run<16>(arguments...);
}

}  // namespace detail
}  // namespace meta
