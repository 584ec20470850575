// A beam search that follows a network bound to a good schedule.
//
// Ranked by the bound alone, a beam puts off awkward jobs, because the bound does not see that they
// must still be placed. So a prefix is also charged, for each unplaced job, the least loss of
// placing it from here on. That charge is a guide and no bound.
#pragma once

#include <optional>

#include "model/stop.hpp"
#include "search/branching.hpp"

namespace flowlag {

struct BeamSettings {
  std::size_t width = 1;
  float deferral_weight = 1;
};

/// Two rows of counts, a row of steps, and the shortlist of candidates.
inline double beam_bytes_per_width(const Problem& problem) {
  return 32.0 * problem.size() + 1200;
}

/// Empty if stopped, or if every prefix of the beam ran into a dead end of the network.
[[nodiscard]] std::optional<Sequence> search_beam(const Problem& problem,
                                                  const Branching& branching,
                                                  const PlacementLosses& losses,
                                                  const BeamSettings& settings,
                                                  const StopCheck& stop);

}  // namespace flowlag
