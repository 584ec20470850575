#include "bounds/network_ascent.hpp"

#include <cmath>

#include "bounds/core.hpp"
#include "bounds/volume.hpp"

namespace flowlag {
namespace {

// With these, an ascent on the core takes about as long as a few passes over the whole network.
constexpr std::size_t arcs_per_core_arc = 40;
constexpr std::size_t least_arcs_per_job = 150;
constexpr std::size_t fewest_steps = 150;
constexpr std::size_t most_steps = 400;  // long lags need them; reached at 400,000 arcs
constexpr double first_pace = 0.03;      // the prices are already close

// The changes of the rewards that are best for the core, in ticks.
std::vector<Ticks> ascend_core(const Problem& problem, const Network& network,
                               std::vector<double>& violations, const StopCheck& stop) {
  Core core(network,
            std::max(least_arcs_per_job * problem.size(), network.arc_count() / arcs_per_core_arc));
  const auto box = static_cast<double>(core.max_change());
  const Ticks gap = (network.longest() + network.prices.scale() - network.shortest()) / core.unit();
  const auto target = static_cast<double>(gap + 1);
  const int types = problem.type_count();
  Volume volume(reward_variables(problem, box), first_pace);
  std::vector<std::int32_t> changes(types);
  std::vector<int> uses(types);
  std::vector<double> shortage(types);
  const std::size_t steps = std::clamp(network.arc_count() / 1000, fewest_steps, most_steps);
  for (std::size_t step = 0; step < steps && volume.best_value() < target && !stop(); ++step) {
    std::int64_t value = 0;
    for (TypeId id = 0; id < types; ++id) {
      changes[id] = static_cast<std::int32_t>(volume.trial()[id]);
      value += std::int64_t{changes[id]} * problem.types()[id].count;
      uses[id] = 0;
    }
    value += core.shortest_path(changes, uses);
    for (TypeId id = 0; id < types; ++id) {
      shortage[id] = problem.types()[id].count - uses[id];
      violations[id] += (shortage[id] * shortage[id] - violations[id]) / 50;
    }
    volume.observe(static_cast<double>(value), shortage, 1.1 * target);
  }
  std::vector<Ticks> best(types);
  for (std::size_t id = 0; id < volume.best().size(); ++id) {
    best[id] = static_cast<Ticks>(volume.best()[id]) * core.unit();
  }
  return best;
}

Ticks slack(const Network& network) {
  return network.longest() - network.shortest();
}

// The bound is concave in the rewards, so if the whole change lowers it, a part may still raise it.
bool apply(const Problem& problem, Network& network, const std::vector<Ticks>& changes,
           const StopCheck& stop) {
  const std::vector<Ticks> rewards = network.prices.reward;
  const Ticks slack_before = slack(network);
  const Ticks limit = reward_limit(problem) * network.prices.scale();
  for (const Ticks quarters : {4, 2, 1, 0}) {
    for (std::size_t id = 0; id < rewards.size(); ++id) {
      network.prices.reward[id] =
          std::clamp(rewards[id] + changes[id] * quarters / 4, -limit, limit);
    }
    network.total_reward = network.prices.total_reward(problem);
    if (!measure(network, stop)) return false;
    if (slack(network) <= slack_before) break;
  }
  return filter(network, network.ceiling, stop);
}

}  // namespace

std::vector<double> raise_bound(const Problem& problem, Network& network, const StopCheck& stop) {
  std::vector<double> violations(problem.type_count());
  while (!network.exhausted()) {
    const Ticks before = slack(network);
    const std::vector<Ticks> changes = ascend_core(problem, network, violations, stop);
    if (!apply(problem, network, changes, stop) || slack(network) >= before - before / 20) break;
  }
  return violations;
}

}  // namespace flowlag
