#pragma once

#include "riserva/core/linkage.hpp"

// The compiled library holds its hottest loops twice, and picks one build by the processor. The second is a
// single function with all that it calls inlined, so the linker can't hand its instructions to other code.
// AVX2 alone fuses no multiplication with an addition, so both builds give the same bits. Windows is left
// out, since GCC there misaligns wide vectors on the stack.
#if defined(RISERVA_COMPILED) && defined(__GNUC__) && defined(__x86_64__) && defined(__linux__) && \
    defined(__OPTIMIZE__) && !defined(__AVX2__)
#define RISERVA_PICKS_VECTORS
#endif

namespace riserva::detail {

#ifdef RISERVA_PICKS_VECTORS
template <class Work>
__attribute__((target("avx2,bmi,bmi2,popcnt"), flatten)) void run_with_avx2(const Work& work) {
  work();
}
#endif

/// Calls `work()`, as built for the widest vectors that this processor has.
template <class Work>
void with_wide_vectors(const Work& work) {
#ifdef RISERVA_PICKS_VECTORS
  __builtin_cpu_init();
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2"))
    return run_with_avx2(work);
#endif
  work();
}

}  // namespace riserva::detail
