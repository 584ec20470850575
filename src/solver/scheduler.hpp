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
  Effort effort = 0;                ///< of its last turn
  Effort spent = 0;                 ///< in all its turns
  std::optional<double> gain;       ///< of its last one, as a cost
  Stage stage = Stage::relaxation;  ///< after that
  double seconds = 0;               ///< that it took
};

/// Where a subproblem stands.
struct Standing {
  double lower_bound = 0;
  double cutoff = 0;
  Stage stage = Stage::relaxation;
  Effort search = 0;  ///< of the last search that built on the network's bound
  Effort spent = 0;   ///< by all steps, on it and on the subproblems that it is a part of
};

struct Choice {
  std::size_t step = 0;
  Effort effort = 0;
};

/// The share of the gap that a turn is expected to close.
inline double share_of(const Bid& bid, const StepRecord& record, const Standing& standing,
                       const BidsParameters& parameters) {
  // A step that lost bound has not settled yet, and promises as much as one that gained it.
  const bool has_record = record.gain && record.stage == standing.stage;
  const double gain =
      has_record ? bid.outlook.persistence * std::abs(*record.gain) : bid.outlook.first * bid.stake;
  // A step may build on a bound that is below the subproblem's. It must first make up for that, so
  // its gain counts for less the larger its own gap is.
  const double gap = std::max(1.0, standing.cutoff - standing.lower_bound);
  const double own_gap = std::max(gap, standing.cutoff - bid.base);
  const double credit = std::max(parameters.least_credit, std::pow(gap / own_gap, 2));
  return std::min(1.0, credit * gain / own_gap);
}

/// Under a time limit: cuts the bid down to the effort that is `fitting`. Returns false if the step
/// should not take a turn at all.
[[nodiscard]] inline bool fit_to_time(Bid& bid, const StepRecord& record, Effort fitting,
                                      const Standing& standing, const BidsParameters& parameters) {
  // A refinement's effort is fixed, but potentials shorten their turn as they go.
  if (bid.kind == Kind::refines) return parameters.least_part * bid.least_effort < fitting;

  // A search that closes the gap ends early. So one that is likely to do so may plan for more.
  const bool likely_to_close = bid.kind == Kind::closes && record.gain &&
                               share_of(bid, record, standing, parameters) >= parameters.likely;
  const double planned_share = likely_to_close ? parameters.daring : parameters.caution;
  const Effort most = planned_share * fitting - bid.least_effort / 2;

  // A search gains only with clearly more effort than it had last time. Without time for that it
  // goes behind all other steps, though the search for better schedules stays ahead of the rest.
  constexpr double least_growth = 1.5;
  constexpr double next_to_nothing = 1e-12;
  const Effort useful = std::max(bid.least_effort, least_growth * record.effort);
  if (most < std::min(bid.most_effort, useful)) {
    bid.outlook = {.persistence = 0, .least = bid.kind == Kind::improves ? next_to_nothing : 0};
  }
  bid.most_effort = std::min(bid.most_effort, std::max(bid.least_effort, most));
  return true;
}

/// The share of the gap that is expected to be left after the most promising search.
inline double share_left_by_searches(std::span<const std::optional<Bid>> bids,
                                     std::span<const StepRecord> records, const Standing& standing,
                                     const BidsParameters& parameters) {
  double left = 1;
  for (std::size_t step = 0; step < bids.size(); ++step) {
    const bool tried_search = bids[step] && bids[step]->kind != Kind::refines && records[step].gain;
    if (tried_search)
      left = std::min(left, 1 - share_of(*bids[step], records[step], standing, parameters));
  }
  return left;
}

/// With a bid or none and a record for each step, and at least one bid. Ties go to the first.
[[nodiscard]] inline Choice choose(std::span<const std::optional<Bid>> bids,
                                   std::span<const StepRecord> records, const Standing& standing,
                                   const BidsParameters& parameters) {
  const double left_by_searches = share_left_by_searches(bids, records, standing, parameters);
  Choice best;
  double best_rate = -1;
  Choice sure{0, INFINITY};  // the cheapest turn that is certain to close the gap
  for (std::size_t step = 0; step < bids.size(); ++step) {
    if (!bids[step]) continue;
    const Bid& bid = *bids[step];
    const StepRecord& record = records[step];
    const Effort grown = std::max(parameters.growth * record.effort, bid.least_effort);
    const Effort effort = std::min(grown, bid.most_effort);
    // A step whose turns have stopped growing must still get dearer, or it would starve the rest.
    const Effort cost = std::max(effort, parameters.past_share * record.spent);

    const double share = share_of(bid, record, standing, parameters);
    // A refinement counts only for the part of the gap that no search is about to close, and the
    // last search must be done again after it.
    const double expected_rate = bid.kind == Kind::refines
                                     ? std::min(share, left_by_searches) / (cost + standing.search)
                                     : share / cost;
    const double rate = std::max(expected_rate, bid.outlook.least / cost);
    if (rate > best_rate) {
      best = {step, effort};
      best_rate = rate;
    }
    if (bid.sure_effort < sure.effort) sure = {step, bid.sure_effort};
  }
  // The other steps get only a small share of the sure turn's effort. So the whole never takes much
  // longer than that turn, whatever they promise.
  const bool others_had_their_share =
      standing.spent + best.effort > parameters.sure_share * sure.effort;
  return others_had_their_share ? sure : best;
}

}  // namespace flowlag
