// Division: a subproblem becomes two, by the backlog at one layer.
//
// With long lags, the fractional solution mixes paths that build a high backlog early with paths
// that do so late. A division parts them, and each side then gets potentials of its own.
// Proof: each sequence passes the layer on one side, so it stays a path of exactly one of them.

#include "network/layered.hpp"
#include "steps/step.hpp"
#include "system/tasks.hpp"

namespace flowlag {
namespace {

// The layer at which the flow is spread most widely, and that spread. Near either end the flow can
// evade a division cheaply, however wide it is there.
std::pair<double, int> widest_layer(const Subproblem& subproblem) {
  const int jobs = as_layered(*subproblem.network).jobs();
  std::pair<double, int> widest;
  for (int layer = 1; layer < jobs; ++layer) {
    const double share = static_cast<double>(layer) / jobs;
    const double weight = 4 * share * (1 - share);
    widest = std::max(widest, {weight * subproblem.solution.layers[layer].spread, layer});
  }
  return widest;
}

class Division final : public Step {
  std::string_view name() const override { return "division"; }

  // It gains about the square of the spread, over a few times a job's length.
  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (subproblem.stage() != Stage::potentials || !may_double(workspace, subproblem) ||
        subproblem.solution.layers.empty())
      return {};
    constexpr double negligible = 0.01;  // of a cell
    const double spread = widest_layer(subproblem).first;
    if (spread <= std::ldexp(negligible, subproblem.network->cell_bits())) return {};
    return Bid{Kind::refines, workspace.parameters.bids.division,
               spread * spread / workspace.model.mean_operation(), subproblem.within_reach(),
               2 * potentials_effort(workspace, subproblem)};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort /*fixed*/) override {
    const int layer = widest_layer(subproblem).second;
    const int bits = subproblem.network->cell_bits();
    const Time cell = static_cast<Time>(subproblem.solution.layers[layer].backlog) >> bits;
    std::vector<Subproblem> sides = divide(workspace, subproblem, layer, cell);
    std::array<double, 2> gains{};
    for_each_task(2,
                  [&](int above) { gains[above] = improve_potentials(workspace, sides[above]); });
    // It doubles all later work for good. So the first one that gains little is undone, and
    // only its gain is remembered.
    const double gain = (gains[0] + gains[1]) / 2;
    const bool poor = gain < workspace.parameters.bids.poor_division * subproblem.relaxed_gap();
    if (poor && !undone_) {
      undone_ = true;
      return {gain};
    }
    return {gain, std::move(sides)};
  }

  bool undone_ = false;
};

}  // namespace

std::vector<Subproblem> divide(const Workspace& workspace, const Subproblem& subproblem, int layer,
                               Time cell) {
  std::vector<Subproblem> sides(2, subproblem);
  if (workspace.proof)
    workspace.proof->division(sides[0].derivation, sides[1].derivation, layer, cell);
  for_each_task(2, [&](int above) {
    sides[above].network = subproblem.network->clone();
    Block& divided = sides[above].network->blocks[layer];
    std::erase_if(divided.arcs, [&](const Arc& arc) {
      return (divided.nodes[arc.head()].place > cell) != (above == 1);
    });
  });
  return sides;
}

const StepFactory division_step = new_step<Division>;

}  // namespace flowlag
