// One doll (see dolls.hpp), solved by dynamic programming over the node and the set of jobs done.
#pragma once

#include "enumeration/dolls/doll_rules.hpp"
#include "enumeration/dolls/last_positions.hpp"
#include "enumeration/frontier.hpp"

namespace flowlag {

struct Floor {
  Ticks length = 0;    ///< no path of the doll is shorter; void if stopped
  bool exact = false;  ///< and one is that long
};

template <typename Set>
struct DollState {
  Set done;
  Ticks length = 0;
  Ticks bound = 0;
  NodeId node = 0;
  std::uint32_t stored_hash = 0;

  [[nodiscard]] std::uint32_t hash() const { return stored_hash; }
};

/// Looks only below `highest`. That is the floor if it meets no path, and the width is enough.
template <typename Set>
Floor solve_doll(const Problem& problem, const CompletionBounds& completions, const JobBits& bits,
                 int first_layer, Ticks highest, std::size_t width, const StopCheck& stop) {
  using State = DollState<Set>;
  const std::vector<Ticks>& so_far = completions.network().layers[first_layer].so_far;
  std::vector<State> first;
  for (NodeId node = 0; node < so_far.size(); ++node) {
    first.push_back(
        {{}, so_far[node], so_far[node] + completions.to_go(first_layer)[node], node, 0});
  }
  Frontier<State> frontier(std::move(first), highest, width, stop);
  const LastPositions last_positions(completions, bits.spans, first_layer, highest, stop);
  const auto compare = [](const State& a, const State& b) {
    if (a.node != b.node || a.done != b.done) return Needless::neither;
    return a.length < b.length ? Needless::second : Needless::first;
  };
  for (int position = first_layer; position < problem.size() && !frontier.empty() && !stop();
       ++position) {
    const DollRules<Set> rules(problem, completions, bits, first_layer, position, [&](TypeId type) {
      return last_positions.least_length_after(position, type) >= frontier.limit();
    });
    const Ticks* const to_go = completions.to_go(position + 1).data();
    const auto expand = [&](std::size_t, const State& state, Ticks limit, const auto& offer) {
      const auto charge = rules.charge(state.done);
      for (const CompletionBounds::Edge& edge : completions.edges(position, state.node)) {
        const Ticks length = state.length + edge.length - rules.credit(edge.type);
        if (length + to_go[edge.head] + rules.least_charge_after(charge, edge.type) >= limit) break;
        const Ticks bound = length + to_go[edge.head] + rules.charge_after(charge, edge.type);
        if (bound >= limit) continue;
        if (const std::optional<Set> done = rules.place(state.done, edge.type)) {
          offer({*done, length, std::max(bound, state.bound), edge.head, done->hash(edge.head)});
        }
      }
    };
    frontier.advance(expand, compare);
  }
  return {frontier.least(), !frontier.empty()};
}

}  // namespace flowlag
