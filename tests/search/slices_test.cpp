// Enumerations that are too wide for their memory: the solver's, and the checker's.
#include "search/slices.hpp"

#include <set>

#include <tbb/global_control.h>

#include "check/proof/states.hpp"
#include "model/random.hpp"
#include "search/trail.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/oracle.hpp"

namespace flowlag {
namespace {

// A node of a binary tree whose arcs have random lengths.
struct TreeNode {
  Ticks bound = 0;
  std::uint64_t path = 1;
  Trail::Link link = 0;

  [[nodiscard]] std::uint32_t hash() const {
    return static_cast<std::uint32_t>(Random(path).next());
  }
  [[nodiscard]] TreeNode child(std::uint64_t side, std::uint64_t seed) const {
    const std::uint64_t next = 2 * path + side;
    return {bound + static_cast<Ticks>(Random(next + (seed << 32U)).next() % 1000), next};
  }
};

constexpr int tree_depth = 14;

Ticks shortest_below(const TreeNode& node, std::uint64_t seed) {
  if (node.path >> tree_depth != 0) return node.bound;
  return std::min(shortest_below(node.child(0, seed), seed),
                  shortest_below(node.child(1, seed), seed));
}

// What a frontier with room for so many nodes proves of the tree.
Ticks proved_of_tree(std::uint64_t seed, double room, double width, bool sliced) {
  const StopCheck stop = never_stop;
  Frontier<TreeNode> frontier({{}}, no_path, width, room * sizeof(TreeNode), stop);
  const auto expand = [&](const TreeNode& node, Ticks limit, const auto& offer) {
    for (const TreeNode child : {node.child(0, seed), node.child(1, seed)}) {
      if (child.bound < limit) offer(child);
    }
  };
  const auto advance = [&](Frontier<TreeNode>& part, SliceTurn turn) {
    return part.advance(
        expand, [](const TreeNode&, const TreeNode&) { return false; }, turn.may_refuse);
  };
  carry_in_slices(frontier, 0, tree_depth, sliced ? width : 0, stop, advance,
                  [](const Frontier<TreeNode>&) {});
  return frontier.proved();
}

}  // namespace

TEST_CASE("with enough width, slices prove what their memory alone cannot", "[pruning]") {
  int gains = 0;
  for (const auto seed : seeds(40)) {
    const Ticks shortest = shortest_below({}, seed);
    gains += proved_of_tree(seed, 40, INFINITY, true) > proved_of_tree(seed, 40, INFINITY, false)
                 ? 1
                 : 0;
    for (const double room : {4, 40, 400}) {
      for (const double width : {30.0, 300.0, 1e9})
        REQUIRE(proved_of_tree(seed, room, width, true) <= shortest);
    }
    REQUIRE(proved_of_tree(seed, 2000, INFINITY, true) == shortest);
  }
  CHECK(2 * gains > std::ssize(seeds(40)));
}

TEST_CASE("a trail that is collected on the way still leads to its sequence") {
  constexpr int jobs = 200;
  const Model model(uniform_instance(1, jobs, 1000, 1000));
  REQUIRE(model.type_count() == jobs);
  const StopCheck stop = never_stop;
  Trail trail(1000 * 1.5 * sizeof(Trail::Link));
  Frontier<TreeNode> frontier({{}}, no_path, INFINITY, 1e9, stop);
  for (int position = 0; position < jobs; ++position) {
    trail.make_room(frontier, position, 0);
    // Only the first of each layer's 20 prefixes goes on.
    const auto expand = [&](const TreeNode& node, Ticks, const auto& offer) {
      const Trail::Link link = trail.keep(node.link);
      for (std::uint64_t child = 1; child <= 20 && node.path == 1; ++child)
        offer({0, child, link | (child == 1 ? jobs - 1 - position : 0)});
    };
    frontier.advance(expand, [](const TreeNode&, const TreeNode&) { return false; });
  }
  std::vector<TypeId> order(jobs);
  std::iota(order.rbegin(), order.rend(), 0);
  std::optional<Sequence> found;
  frontier.for_each([&](const TreeNode& node) {
    if (node.path == 1) found = trail.sequence_to(model, node.link);
  });
  CHECK(found == model.sequence_of(order));
}

TEST_CASE("dolls and prefixes in slices prove the oracle's optimum", "[pruning][oracle]") {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 4);
  for (const auto seed : seeds(60)) {
    Dice dice(seed);
    const Instance instance =
        uniform_instance(seed, 13, 10, 60, dice.one_of({LagKind::min, LagKind::exact}));
    INFO(seed << " " << describe(instance));
    Parameters parameters = stirred_parameters();
    parameters.techniques.splitting = parameters.techniques.division = false;
    parameters.techniques.potentials = dice.chance(50);
    parameters.ascent.most_steps = dice.one_of({1, 20});
    parameters.known_solution = oracle::best_sequence(instance);
    parameters.efforts.enumerated = parameters.efforts.doll_width = 1e-3;  // wide from the first
    parameters.efforts.nested = 0;
    parameters.memory.states = dice.one_of({2e-3, 6e-3});
    const Options options{.time_limit = 5, .memory_limit = 32, .threads = dice.one_of({1, 4})};
    const Result result = solve(instance, options, parameters);
    REQUIRE(result.optimal());
    REQUIRE(result.objective == oracle::objective(instance, parameters.known_solution));
  }
}

TEST_CASE("the checker meets every state of layers that do not fit in its memory",
          "[proof][forgery]") {
  namespace own = checker;
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 4);
  constexpr int depth = 16;
  const auto expansion = [](int layer) {
    return [layer](const own::StateList<own::State>& list, own::States<own::State>& children) {
      own::JobSet set(depth);
      list.for_each(set, [&](const own::State& state) {
        for (const int side : {0, 1}) {
          // Each set has two states, of which neither beats the other.
          for (const int node : {0, 1})
            children.add(set, {state.length * 2 + side, 0, node}, 0, state.length);
          set.flip(layer);
        }
      });
    };
  };
  for (const int threads : {1, 3}) {
    std::set<std::pair<std::int64_t, int>> ends;
    // A third of what the last layer takes.
    within({.memory_limit = 2, .threads = threads}, [&](double&) {
      own::States<own::State> root;
      root.add(own::JobSet(depth), {}, 0, 0);
      own::run_layers(
          std::move(root), 0, depth, expansion,
          [](int, const own::State& a, const own::State& b) { return own::is_no_longer(a, b); },
          [&](const own::State& state) { ends.emplace(state.length.value, state.node); });
      return own::Int(0);
    });
    CHECK(ends.size() == 2U << depth);
  }
}

}  // namespace flowlag
