// Which step a subproblem takes next, and with how much effort.
//
// The step wins that promises to close the most of the gap per effort, going by what each closed
// there last time. A turn gets more effort than the step's last one, as far as its bid allows, so a
// step that stops paying gives way to the others, and the work on each is in proportion to its
// gains.
#pragma once

#include "steps/step.hpp"

namespace flowlag {

/// What a step has shown on a subproblem.
struct Record {
  Effort effort = 0;           ///< of its last turn
  Effort spent = 0;            ///< in all its turns
  std::optional<double> gain;  ///< of its last one, as a cost
  Stage stage = Stage::grid;   ///< after that
};

/// Where a subproblem stands.
struct Standing {
  double lower_bound = 0;
  double cutoff = 0;
  Stage stage = Stage::grid;
  Effort spent = 0;  ///< by all steps, on it and on the subproblems that it is a part of
};

struct Choice {
  std::size_t step = 0;
  Effort effort = 0;
};

/// With a bid or none and a record for each step, and at least one bid. Ties go to the first.
[[nodiscard]] Choice choose(std::span<const std::optional<Bid>> bids,
                            std::span<const Record> records, const Standing& standing,
                            const BidsParameters& parameters);

}  // namespace flowlag
