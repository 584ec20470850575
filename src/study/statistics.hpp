// Whether two methods differ by more than chance.
#pragma once

#include <span>
#include <vector>

namespace flowlag {

struct SignedRankTest {
  int below = 0;  ///< how many differences are below 0
  int above = 0;
  double statistic = 0;  ///< the smaller of the two sums of ranks
  double p = 1;          ///< two-sided
};

/// Wilcoxon's, with the defaults of SciPy 1.15. Zeros are dropped, and ties share their ranks. The
/// distribution is exact for up to 50 differences, or 13 if there are ties or zeros. Beyond that it
/// is normal, corrected for ties but not for continuity.
[[nodiscard]] SignedRankTest signed_rank_test(std::vector<double> differences);

/// Holm's correction for making all these tests.
[[nodiscard]] std::vector<double> holm_adjusted(std::span<const double> p_values);

}  // namespace flowlag
