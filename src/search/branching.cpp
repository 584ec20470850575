#include "search/branching.hpp"

#include <numeric>

#include "heuristics/constructive.hpp"

namespace flowlag {
namespace {

Prefix priced_child(const Prices& prices, const Prefix& parent, TypeId type, State state, int layer,
                    Ticks to_go, NodeId node) {
  const Ticks reward = parent.unplaced_reward - prices.reward[type];
  const Ticks rank =
      state.cost * prices.scale() + prices.slope[layer] * state.backlog + to_go + reward;
  return {state, reward, std::max(parent.bound, prices.round_up(rank)), rank, node, type};
}

}  // namespace

void PlainBranching::expand(const Prefix& parent, int depth, std::span<const int> unplaced,
                            Time /*cutoff*/, std::vector<Prefix>& children) const {
  for (TypeId id = 0; id < problem_.type_count(); ++id) {
    if (unplaced[id] == 0) continue;
    const JobType& type = problem_.types()[id];
    children.push_back({append(parent.state, type, problem_.size() - depth), 0, parent.bound,
                        prtctl(type, parent.state.backlog), 0, id});
  }
}

Prefix GridBranching::root() const {
  return {.state = {}, .unplaced_reward = grid_.prices().total_reward(problem_)};
}

void GridBranching::expand(const Prefix& parent, int depth, std::span<const int> unplaced,
                           Time cutoff, std::vector<Prefix>& children) const {
  for (TypeId id = 0; id < problem_.type_count(); ++id) {
    if (unplaced[id] == 0) continue;
    const State state = append(parent.state, problem_.types()[id], problem_.size() - depth);
    const Prefix child = priced_child(grid_.prices(), parent, id, state, depth + 1,
                                      grid_.to_go(depth + 1, state.backlog), 0);
    if (child.bound < cutoff) children.push_back(child);
  }
}

Prefix NetworkBranching::root() const {
  return {.state = {},
          .unplaced_reward = outlook_.network().total_reward,
          .bound = outlook_.lower_bound()};
}

void NetworkBranching::expand(const Prefix& parent, int depth, std::span<const int> unplaced,
                              Time cutoff, std::vector<Prefix>& children) const {
  const Network& network = outlook_.network();
  const std::span<const Ticks> lateness = outlook_.lateness(depth + 1);
  const Ticks charge =
      std::inner_product(lateness.begin(), lateness.end(), unplaced.begin(), Ticks{0});
  for (const Outlook::Edge& edge : outlook_.edges(depth, parent.node)) {
    if (unplaced[edge.type] == 0) continue;
    const State state = append(parent.state, problem_.types()[edge.type], problem_.size() - depth);
    if (network.cell_bits > 0 &&
        network.layers[depth + 1].cells[edge.head] != state.backlog >> network.cell_bits) {
      continue;
    }
    const Ticks to_go = outlook_.to_go(depth + 1)[edge.head] + charge - lateness[edge.type];
    const Prefix child =
        priced_child(network.prices, parent, edge.type, state, depth + 1, to_go, edge.head);
    if (child.bound < cutoff) children.push_back(child);
  }
}

}  // namespace flowlag
