#pragma once

#include <cstdint>
#include <vector>

#include "flowlag/instance.hpp"

namespace flowlag {

/// The data from which a checker can recompute the root bound; see docs/certificate.md.
struct Certificate {
  Time bound = 0;
  Time unit = 1;
  Time common_lag = 0;
  std::int64_t scale = 1;
  std::int64_t cell_width = 1;
  std::int64_t top_cell = 0;
  std::vector<std::int64_t> multipliers;  ///< per job, in the order of the instance
  std::vector<std::int64_t> prices;       ///< per number of jobs placed, from 0 to n
};

}  // namespace flowlag
