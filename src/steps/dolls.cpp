// The dolls (see nest.cpp) under deferral, for a network that has no potentials, and then the
// prefixes. Such a doll also leaves out only jobs that could have come before its first layer.
#include "network/deferral.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

class Dolls final : public Step {
  std::string_view name() const override { return "dolls"; }

  // They do well where each job keeps near one place.
  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (subproblem.stage() != Stage::network || beyond_dolls(workspace, subproblem)) return {};
    const double base = reached_.value_or(subproblem.relaxation);
    const double gap = static_cast<double>(subproblem.network->ceiling) - base;
    return Bid{Kind::closes,
               workspace.parameters.bids.dolls,
               subproblem.locality * gap,
               base,
               workspace.turn(subproblem, workspace.parameters.efforts.doll_arc),
               INFINITY};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort effort) override {
    const Model& model = workspace.model;
    const DollsParameters& dolls = workspace.parameters.dolls;
    const Time cutoff = workspace.monitor.cutoff();
    LayeredNetwork& network = as_layered(*subproblem.network);
    const auto bound = std::make_shared<NetworkBound>(
        fit_deferral(model, network, workspace.parameters, workspace.stop()));
    const double before = reached_.value_or(network.cost_at(bound->shortest()));
    const double widths = dolls.root_width + dolls.leading_dolls * dolls.leading_width +
                          1.0 * model.size() / dolls.spacing;
    const double width = effort / workspace.parameters.efforts.doll_width / widths;
    solve_dolls(workspace, *bound, width);
    if (workspace.stopped()) return {};
    subproblem.lower_bound = std::max(subproblem.lower_bound, network.bound_at(bound->shortest()));
    if (workspace.proof) workspace.proof->search(subproblem.derivation, model, bound.get(), false);
    const double reached =
        model.size() > max_row_size
            ? network.cost_at(bound->shortest())
            : enumerate_layered_prefixes(workspace, subproblem, *bound, width * dolls.root_width);
    subproblem.bound = bound;
    subproblem.search = {reached - subproblem.relaxation, effort};
    // The first turn also closes what any search would, so it says less of the next.
    const double weight = reached_ ? 1 : subproblem.locality;
    reached_ = reached;
    const auto lowered = static_cast<double>(cutoff - workspace.monitor.cutoff());
    return {weight * std::max(0.0, reached - before + lowered)};
  }

  std::optional<double> reached_;  // in the last turn
};

}  // namespace

const StepFactory dolls_step = new_step<Dolls>;

}  // namespace flowlag
