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
struct StepRecord {
  Effort effort = 0;           ///< of its last turn
  Effort spent = 0;            ///< in all its turns
  std::optional<double> gain;  ///< of its last one, as a cost
  Stage stage = Stage::grid;   ///< after that
  double seconds = 0;          ///< that it took
};

/// Where a subproblem stands.
struct Standing {
  double lower_bound = 0;
  double cutoff = 0;
  Stage stage = Stage::grid;
  Effort search = 0;  ///< of the last search that built on the network's bound
  Effort spent = 0;   ///< by all steps, on it and on the subproblems that it is a part of
};

struct Choice {
  std::size_t step = 0;
  Effort effort = 0;
};

/// Of the gap, what a turn is expected to close.
inline double share_of(const Bid& bid, const StepRecord& record, const Standing& standing,
                       const BidsParameters& parameters) {
  // A loss says as much as a gain that the step has not settled.
  const double gain = record.gain && record.stage == standing.stage
                          ? bid.outlook.persistence * std::abs(*record.gain)
                          : bid.outlook.first * bid.stake;
  // What a step gains counts for less the further it lags behind.
  const double gap = std::max(1.0, standing.cutoff - standing.lower_bound);
  const double own_gap = std::max(gap, standing.cutoff - bid.base);
  const double credit = std::max(parameters.least_credit, std::pow(gap / own_gap, 2));
  return std::min(1.0, credit * gain / own_gap);
}

/// Under a time limit: cuts the bid down to the effort that is `fitting`, or returns false.
/// Potentials shorten their own turns. A search that cannot outdo its last turn comes last. One
/// that is likely to close the gap would end early, and so may plan for more.
[[nodiscard]] inline bool fit_to_time(Bid& bid, const StepRecord& record, Effort fitting,
                                      const Standing& standing, const BidsParameters& parameters) {
  if (bid.kind == Kind::refines) return parameters.least_part * bid.least_effort < fitting;
  const bool likely = bid.kind == Kind::closes && record.gain &&
                      share_of(bid, record, standing, parameters) >= parameters.likely;
  const Effort most =
      (likely ? parameters.daring : parameters.caution) * fitting - bid.least_effort / 2;
  if (most < std::min(bid.most_effort, std::max(bid.least_effort, 1.5 * record.effort)))
    bid.outlook = {0, 0, bid.kind == Kind::improves ? 1e-12 : 0};
  bid.most_effort = std::min(bid.most_effort, std::max(bid.least_effort, most));
  return true;
}

/// With a bid or none and a record for each step, and at least one bid. Ties go to the first.
[[nodiscard]] inline Choice choose(std::span<const std::optional<Bid>> bids,
                                   std::span<const StepRecord> records, const Standing& standing,
                                   const BidsParameters& parameters) {
  // A refinement pays only for the part of the gap that no search is about to close, and only when
  // the search is done again.
  double unclosed = 1;
  for (std::size_t step = 0; step < bids.size(); ++step) {
    if (bids[step] && bids[step]->kind != Kind::refines && records[step].gain)
      unclosed = std::min(unclosed, 1 - share_of(*bids[step], records[step], standing, parameters));
  }
  Choice best;
  Choice sure{0, INFINITY};
  double best_rate = -1;
  for (std::size_t step = 0; step < bids.size(); ++step) {
    if (!bids[step]) continue;
    const Bid& bid = *bids[step];
    const StepRecord& record = records[step];
    const bool refines = bid.kind == Kind::refines;
    const double share =
        std::min(share_of(bid, record, standing, parameters), refines ? unclosed : 1);
    const Effort effort =
        std::min(std::max(parameters.growth * record.effort, bid.least_effort), bid.most_effort);
    // A step whose turns have stopped growing must still get dearer, or it would starve the rest.
    const Effort cost = std::max(effort, parameters.past_share * record.spent);
    const double rate =
        std::max(share / (cost + (refines ? standing.search : 0)), bid.outlook.least / cost);
    if (rate > best_rate) best = {step, effort};
    best_rate = std::max(best_rate, rate);
    if (bid.sure_effort < sure.effort) sure = {step, bid.sure_effort};
  }
  // So the whole never takes much longer than the sure way, whatever the others promise.
  return standing.spent + best.effort > parameters.sure_share * sure.effort ? sure : best;
}

}  // namespace flowlag
