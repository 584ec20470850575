#include "bounds/network_ascent.hpp"

#include <numeric>

#include "bounds/bundle.hpp"
#include "bounds/core.hpp"

namespace flowlag {
namespace {

// Chosen by the time to a proof on hard instances of 50 to 200 jobs.
constexpr double least_arcs_per_job = 80;  // in a core
constexpr double core_growth = 2.5;
constexpr std::size_t most_steps = 400;
constexpr double first_reach = 0.3;      // of the gap per job
constexpr double least_promise = 0.005;  // of the gap, for one more step
constexpr double tolerated_miss = 0.07;  // of the gap, between the core's gain and the network's

Ticks slack(const Network& network) {
  return network.longest() - network.shortest();
}

struct Proposal {
  std::vector<Ticks> changes;  // of the rewards
  double gain = 0;             // on the core, as a share of the gap
  Mix mix;
};

Proposal ascend_core(const Problem& problem, const Network& network, Ticks length,
                     const StopCheck& stop) {
  Core core(network, length);
  const Ticks whole_gap = (slack(network) + network.prices.scale()) / core.unit() + 1;
  const auto gap = static_cast<double>(whole_gap);
  // A core that gains much more than its own range lacks the arcs for a balanced mix.
  const double target = std::min(gap, 2.0 * core.max_change());
  Bundle bundle(reward_ridge(problem), core.max_change(), first_reach * gap / problem.size());
  Proposal proposal;
  do {
    const std::vector<std::int32_t> changes(bundle.trial().begin(), bundle.trial().end());
    Route& route = proposal.mix.emplace_back();
    auto value = static_cast<double>(core.shortest_path(changes, route));
    for (TypeId id = 0; id < problem.type_count(); ++id) {
      value += bundle.trial()[id] * problem.types()[id].count;
    }
    bundle.observe(value, shortages(problem, route));
  } while (bundle.best_value() < target && bundle.promise() >= least_promise * gap &&
           proposal.mix.size() < most_steps && !stop());

  for (std::size_t index = 0; index < proposal.mix.size(); ++index) {
    proposal.mix[index].weight = bundle.weights()[index];
  }
  std::erase_if(proposal.mix, [](const Route& route) { return route.weight == 0; });
  for (const double change : bundle.best()) {
    proposal.changes.push_back(static_cast<Ticks>(change) * core.unit());
  }
  proposal.gain = bundle.best_value() < target ? bundle.best_value() / gap : 1;
  return proposal;
}

// The bound is concave in the rewards, so if the whole change lowers it, half may still raise it.
bool apply(const Problem& problem, Network& network, const std::vector<Ticks>& changes,
           const StopCheck& stop) {
  const std::vector<Ticks> rewards = network.prices.reward;
  const Ticks slack_before = slack(network);
  const Ticks limit = reward_limit(problem) * network.prices.scale();
  for (const Ticks halves : {2, 1, 0}) {
    for (std::size_t id = 0; id < rewards.size(); ++id) {
      network.prices.reward[id] = std::clamp(rewards[id] + changes[id] * halves / 2, -limit, limit);
    }
    network.total_reward = network.prices.total_reward(problem);
    if (!measure(network, stop)) return false;
    if (slack(network) <= slack_before) break;
  }
  return true;
}

}  // namespace

Mix raise_bound(const Problem& problem, Network& network, double core_share,
                const StopCheck& stop) {
  Mix mix;
  const auto all_arcs = static_cast<double>(network.arc_count());
  double arcs = std::max(least_arcs_per_job * problem.size(), core_share * all_arcs);
  while (!network.exhausted()) {
    const auto before = static_cast<double>(slack(network) + 1);
    Proposal proposal =
        ascend_core(problem, network, length_within(network, static_cast<std::size_t>(arcs)), stop);
    mix = std::move(proposal.mix);
    if (!apply(problem, network, proposal.changes, stop)) return {};
    const double gain = 1 - static_cast<double>(slack(network)) / before;
    if (arcs >= all_arcs || proposal.gain - gain < tolerated_miss) break;
    arcs *= core_growth;
  }
  return filter(network, network.ceiling, stop) ? mix : Mix();
}

}  // namespace flowlag
