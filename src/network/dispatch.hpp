// Picks vector kernels at run time. Highway's own dispatch needs its shared library, which spends
// 6 ms on timing the clock when it is loaded. That is as long as the proof of a small instance.
//
// Include it after hwy/highway.h, in a file that defines `kernels` for each instruction set.
#pragma once

#include <vector>

namespace flowlag {

/// Those that this processor can run, the widest first.
static auto supported_kernels() {
  std::vector supported{HWY_STATIC_DISPATCH(kernels)};
  [[maybe_unused]] const auto prefer = [&](auto kernels) {
    supported.insert(supported.begin(), kernels);
  };
#if HWY_TARGETS & HWY_SSE4
  if (__builtin_cpu_supports("sse4.2")) prefer(N_SSE4::kernels);
#endif
#if HWY_TARGETS & HWY_AVX2
  if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2") &&
      __builtin_cpu_supports("fma")) {
    prefer(N_AVX2::kernels);
  }
#endif
#if HWY_TARGETS & HWY_AVX3
  if (__builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512vl")) {
    prefer(N_AVX3::kernels);
  }
#endif
  return supported;
}

}  // namespace flowlag
