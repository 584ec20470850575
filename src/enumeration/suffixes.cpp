#include "enumeration/suffixes.hpp"

#include "enumeration/exits.hpp"
#include "enumeration/frontier.hpp"
#include "enumeration/job_set.hpp"

namespace flowlag {
namespace {

template <typename Set>
struct Suffix {
  Set open;
  Ticks length = 0;
  Ticks bound = 0;
  NodeId first_node = 0;

  [[nodiscard]] NodeId node() const { return first_node; }
  [[nodiscard]] std::uint32_t hash() const { return open.hash(first_node); }
};

template <typename State>
void raise_labels(ReducedNetwork::Level& level, const Frontier<State>& frontier) {
  tbb::enumerable_thread_specific<std::vector<Ticks>> least(level.to_go.size(), frontier.limit());
  tbb::parallel_for(std::size_t{0}, frontier.parts().size(), [&](std::size_t part) {
    std::vector<Ticks>& bounds = least.local();
    for (const State& state : frontier.parts()[part]) {
      if (state.bound < frontier.limit())
        bounds[state.node()] = std::min(bounds[state.node()], state.bound);
    }
  });
  for (std::size_t node = 0; node < level.to_go.size(); ++node) {
    Ticks floor = frontier.limit();
    for (const std::vector<Ticks>& bounds : least) floor = std::min(floor, bounds[node]);
    level.to_go[node] = std::max(level.to_go[node], floor - level.so_far[node]);
  }
}

template <typename Set>
std::vector<Ticks> enumerate(const Problem& problem, ReducedNetwork& reduced, std::size_t width,
                             const StopCheck& stop) {
  using State = Suffix<Set>;
  std::vector<State> ends;
  const std::vector<Ticks>& at_end = reduced.level(problem.size()).so_far;
  ends.reserve(at_end.size());
  for (NodeId node = 0; node < at_end.size(); ++node)
    ends.push_back({Set::first(problem.size()), 0, at_end[node], node});
  Frontier<State> frontier(std::move(ends), reduced.network().longest() + 1, width, stop);
  const auto compare = [](const State& a, const State& b) {
    if (a.node() != b.node() || a.open != b.open) return Needless::neither;
    return a.length < b.length ? Needless::second : Needless::first;
  };
  std::vector<Ticks> limits(problem.size());
  for (int layer = problem.size(); layer > 0; --layer) {
    if (!frontier.empty()) {
      const Exits exits(problem, reduced, layer, false, frontier.limit());
      const auto expand = [&](std::size_t, const State& state, Ticks limit, const auto& offer) {
        exits.expand(state, limit, [&](const Exits::Exit& exit, const Set& open, Ticks bound) {
          offer({open, state.length + exit.length, bound, exit.node});
        });
      };
      frontier.advance(expand, compare);
    }
    if (stop()) break;
    raise_labels(reduced.level(layer - 1), frontier);
    limits[layer - 1] = frontier.limit();
  }
  return limits;
}

}  // namespace

std::vector<Ticks> enumerate_suffixes(const Problem& problem, ReducedNetwork& reduced,
                                      std::size_t width, const StopCheck& stop) {
  return with_job_set(problem.size(), [&]<typename Set>(Set) {
    return enumerate<Set>(problem, reduced, width, stop);
  });
}

}  // namespace flowlag
