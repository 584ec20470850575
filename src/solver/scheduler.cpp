#include "solver/scheduler.hpp"

namespace flowlag {

Choice choose(std::span<const std::optional<Bid>> bids, std::span<const Record> records,
              const Standing& standing, const BidsParameters& parameters) {
  const double gap = std::max(1.0, standing.cutoff - standing.lower_bound);
  Choice best;
  Choice sure{0, INFINITY};
  double best_rate = -1;
  for (std::size_t step = 0; step < bids.size(); ++step) {
    if (!bids[step]) continue;
    const Bid& bid = *bids[step];
    const Record& record = records[step];
    // A loss says as much as a gain that the step has not settled.
    const double gain = record.gain && record.stage == standing.stage
                            ? bid.outlook.persistence * std::abs(*record.gain)
                            : bid.outlook.first * bid.stake;
    // What a step gains counts for less the further it lags behind.
    const double own_gap = std::max(gap, standing.cutoff - bid.base);
    const double credit = std::max(parameters.least_credit, std::pow(gap / own_gap, 2));
    const double share = std::clamp(credit * gain / own_gap, bid.outlook.least, 1.0);
    const Effort effort =
        std::min(std::max(parameters.growth * record.effort, bid.least_effort), bid.most_effort);
    // A step whose turns have stopped growing must still get dearer, or it would starve the rest.
    const double rate = share / std::max(effort, parameters.past_share * record.spent);
    if (rate > best_rate) best = {step, effort};
    best_rate = std::max(best_rate, rate);
    if (bid.sure_effort < sure.effort) sure = {step, bid.sure_effort};
  }
  // So the whole never takes much longer than the sure way, whatever the others promise.
  return standing.spent + best.effort > parameters.sure_share * sure.effort ? sure : best;
}

}  // namespace flowlag
