// Narrower cells: the network is built anew with cells of half the width. Long times make the
// grid's cells wide, and a path gains by leaving a cell at another backlog than it came with. After
// filtering few nodes are left, so they can be narrower. It bids by what the shortest path gains.
// Cells that are wide beside most jobs go at once, and the multipliers follow.
#include "network/building.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

// Along a shortest path.
double rounding_loss(const Model& model, const NetworkBound& bound) {
  const Multipliers& multipliers = bound.network().multipliers;
  double loss = 0;
  State state = model.start();
  NodeId node = 0;
  for (int position = 0; position < model.size(); ++position) {
    const std::span<const Arc> arcs = bound.network().arcs_from(position, node);
    const Arc& arc = *std::ranges::min_element(
        arcs, {}, [&](const Arc& one) { return bound.through(position + 1, one); });
    const JobType& type = model.types()[arc.type()];
    loss +=
        multipliers.cost(multipliers.length(model, type, position, state.backlog) - arc.length());
    state = model.append(state, type, position);
    node = arc.head();
  }
  return loss;
}

// What rounding can take, a cell for each job.
double cells(const Workspace& workspace, const Subproblem& subproblem) {
  return std::ldexp(workspace.model.free_jobs(), subproblem.network->cell_bits());
}

// Multipliers that suit such cells are further from the best than potentials could make up for.
// A path can gain many cells per job, which the last halving's `gain` shows.
bool too_wide(const Workspace& workspace, const Subproblem& subproblem, double gain) {
  const GiantsParameters& parameters = workspace.parameters.giants;
  const double share = cells(workspace, subproblem) / subproblem.relaxed_gap();
  const bool pays =
      share > parameters.wide_cells || gain > parameters.last_gain * subproblem.relaxed_gap();
  if (subproblem.stage() != Stage::network || !pays || !may_double(workspace, subproblem))
    return false;
  const double width = std::ldexp(1, subproblem.network->cell_bits());
  const auto dwarfed = [&](const JobType& type) {
    return parameters.wide_cell * static_cast<double>(type.p1 + type.p2) < width;
  };
  const Model& model = workspace.model;
  return share > 1 || 2 * std::ranges::count_if(model.types(), dwarfed) > model.type_count();
}

class NarrowerCells final : public Step {
  std::string_view name() const override { return "narrower cells"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (!subproblem.network || subproblem.network->cell_bits() == 0) return {};
    const Parameters& parameters = workspace.parameters;
    const Effort effort = workspace.turn(subproblem, parameters.efforts.narrowed_arc);
    if (too_wide(workspace, subproblem, gain_))
      return Bid{Kind::refines, parameters.bids.for_giants, 0, subproblem.relaxation, effort};
    Bid bid{Kind::refines, parameters.bids.narrower_cells,
            rounding_loss(workspace.model, *subproblem.bound),
            static_cast<double>(subproblem.lower_bound), effort};
    if (subproblem.stage() != Stage::potentials) return bid;
    if (!may_double(workspace, subproblem)) return {};
    // Potentials mix many paths, which together gain far more than the shortest one shows.
    bid.stake =
        std::max(bid.stake, std::min(cells(workspace, subproblem), subproblem.relaxed_gap()));
    bid.base = subproblem.within_reach();
    bid.least_effort = bid.most_effort = 2 * potentials_effort(workspace, subproblem);
    return bid;
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort /*fixed*/) override {
    const bool far_off = too_wide(workspace, subproblem, gain_);
    if (!narrow(workspace, subproblem)) return {};
    if (far_off) {
      gain_ = reprice(workspace, subproblem, true);
      return {gain_};
    }
    const double gain = settle(workspace, subproblem);
    const bool potentials = subproblem.stage() == Stage::potentials && !workspace.stopped() &&
                            !subproblem.network->empty();
    return {gain + (potentials ? improve_potentials(workspace, subproblem) : 0)};
  }

  double gain_ = 0;  // of the last turn with cells that were too wide
};

}  // namespace

bool narrow(const Workspace& workspace, Subproblem& subproblem) {
  const LayeredNetwork& coarse = as_layered(*subproblem.network);
  const double bytes_per_arc = 2 * coarse.bytes() / coarse.arc_count();  // with room to work on it
  const std::size_t arcs =
      std::min(most_arcs(workspace), affordable(workspace.network_bytes, bytes_per_arc));
  std::unique_ptr<Network> finer =
      refine(workspace.model, coarse, coarse.cell_bits() - 1, {}, arcs, workspace.stop());
  if (!finer) return false;
  subproblem.network = std::move(finer);
  if (workspace.proof) workspace.proof->narrower_cells(subproblem.derivation);
  return true;
}

const StepFactory narrower_cells_step = new_step<NarrowerCells>;

}  // namespace flowlag
