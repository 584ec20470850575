// Splitting: over a stretch of layers, each node is copied by whether one job has been placed in
// that stretch, and the copy that says so has no arc for it. This is state-space augmentation
// (Ibaraki and Nakamura 1994), with the short memory of ng-routes. It ties that job to the
// potentials or multipliers of all others, which then move again. Stretches for different jobs
// follow each other, so one doubling of the network gains all along the sequence.
//
// If the job has no arc outside the stretch, the other copy must place it by the stretch's end.
//
// Proof: a sequence places the job once, so it is still a path, through the copies that are true.
#include "steps/step.hpp"

namespace flowlag {
namespace {

// Those that together remove the most variance from the fractional solution, at a `cost` for each.
std::vector<Stretch> best_stretches(const Model& model, const FractionalSolution& solution,
                                    double cost) {
  struct Plan {
    double worth = 0;
    std::optional<Stretch> last;  // if it ends at this layer
  };
  std::vector<Plan> best(model.size());  // for the layers up to each
  for (int first = 1; first < model.size(); ++first) {
    for (const TypeId type : model.free_types()) {
      if (model.types()[type].count > 1) continue;
      const int job = model.types()[type].first_slot;
      // The split knows nothing of the paths that place the job before the stretch.
      const double unseen = first > 1 ? solution.layers[first - 1].placed[job] : 0;
      double worth = best[first - 1].worth - cost;
      for (int last = first; last < model.size() && unseen < 0.5; ++last) {
        const FractionalSolution::Layer& layer = solution.layers[last];
        if (layer.placed[job] > unseen)
          worth += layer.variance[job] * (1 - unseen / layer.placed[job]);
        if (worth > best[last].worth) best[last] = {worth, Stretch{type, first, last}};
      }
    }
    if (best[first - 1].worth >= best[first].worth) best[first] = {best[first - 1].worth, {}};
  }
  std::vector<Stretch> stretches;
  for (int layer = model.size() - 1; layer > 0; --layer) {
    if (!best[layer].last) continue;
    stretches.push_back(*best[layer].last);
    layer = stretches.back().first;
  }
  return stretches;
}

// For the jobs with the greatest violations, each over all layers that can place it.
std::vector<Stretch> whole_stretches(const Model& model, const Subproblem& subproblem) {
  constexpr double negligible = 0.02;  // of the greatest
  const std::vector<double>& violations = subproblem.violations;
  const std::vector<Span> spans = subproblem.network->spans();
  std::vector<TypeId> order(model.free_types().begin(), model.free_types().end());
  std::ranges::stable_sort(order, std::greater(), [&](TypeId type) { return violations[type]; });
  std::vector<Stretch> stretches;
  for (const TypeId type : order) {
    const Stretch stretch{type, spans[type].first + 1, spans[type].last};
    const auto apart = [&](const Stretch& other) {
      return other.last < stretch.first || stretch.last < other.first;
    };
    const bool possible = model.types()[type].count == 1 && stretch.first <= stretch.last;
    const bool matters = violations[type] > negligible * violations[order[0]];
    if (possible && matters && std::ranges::all_of(stretches, apart)) stretches.push_back(stretch);
  }
  return stretches;
}

class Splitting final : public Step {
  std::string_view name() const override { return "splitting"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    const bool potentials = subproblem.stage() == Stage::potentials;
    const bool knows_where =
        potentials ? !subproblem.solution.layers.empty() : !subproblem.violations.empty();
    if (!knows_where || !may_double(workspace, subproblem)) return {};
    const Effort effort = potentials
                              ? 2 * potentials_effort(workspace, subproblem)
                              : workspace.turn(subproblem, workspace.parameters.efforts.split_arc);
    return Bid{Kind::refines, workspace.parameters.bids.splitting, subproblem.relaxed_gap(),
               subproblem.within_reach(), effort};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort /*fixed*/) override {
    const Model& model = workspace.model;
    const bool potentials = subproblem.stage() == Stage::potentials;
    std::vector<Stretch> stretches =
        potentials
            ? best_stretches(model, subproblem.solution, workspace.parameters.bids.stretch_cost)
            : whole_stretches(model, subproblem);
    if (stretches.empty()) return {};
    std::ranges::sort(stretches, {}, &Stretch::first);
    if (!split(workspace, subproblem, stretches)) return {};
    return {potentials ? improve_potentials(workspace, subproblem)
                       : reprice(workspace, subproblem)};
  }
};

}  // namespace

bool split(const Workspace& workspace, Subproblem& subproblem, std::span<const Stretch> stretches,
           std::size_t arc_limit) {
  std::unique_ptr<Network> finer =
      subproblem.network->split(workspace.model, stretches, arc_limit, workspace.stop());
  if (!finer) return false;
  subproblem.network = std::move(finer);
  if (workspace.proof) workspace.proof->splitting(subproblem.derivation, stretches);
  return true;
}

const StepFactory splitting_step = new_step<Splitting>;

}  // namespace flowlag
