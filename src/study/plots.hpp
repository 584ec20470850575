// The plots of a study's report, as SVG.
#pragma once

#include "study/summary.hpp"

namespace flowlag {

/// One plot per set, of each heuristic's mean gap by size.
[[nodiscard]] std::string gap_plots(const Summary& summary);

/// Per heuristic, the share of its instances that are within a gap.
[[nodiscard]] std::string share_plot(const Summary& summary);

/// Per set, how many instances the study's own solves have proved within a time.
[[nodiscard]] std::string proof_plot(const Summary& summary);

}  // namespace flowlag
