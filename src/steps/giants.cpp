// Giants: the network is split (see splitting.cpp) by each of the few jobs that are far longer than
// the rest, over all layers that can place it.
//
// Paths that miscount a giant leave a gap of the giant's scale. Such a gap filters out nothing of
// the other jobs, and potentials of 16 bits cannot serve both scales. But a giant keeps to a few
// layers near the end, where it costs little to let every node know about it.
#include "steps/step.hpp"

namespace flowlag {
namespace {

// Those whose work stands out, or their work and lag together. The longest come first.
std::vector<TypeId> giants_of(const Model& model, const GiantsParameters& parameters) {
  std::vector<TypeId> types(model.free_types().begin(), model.free_types().end());
  std::vector<bool> giant(model.type_count());
  for (const Time lags : {0, 1}) {
    const auto length = [&](TypeId id) {
      const JobType& type = model.types()[id];
      return static_cast<double>(type.p1 + lags * type.lag + type.p2);
    };
    std::ranges::stable_sort(types, std::greater(), length);
    const auto usual = static_cast<std::size_t>((1 - parameters.quantile) * std::ssize(types));
    for (const TypeId id : std::span(types).first(usual))
      giant[id] = giant[id] || length(id) > parameters.factor * length(types[usual]);
  }
  std::erase_if(types, [&](TypeId id) { return !giant[id] || model.types()[id].count > 1; });
  return types;
}

class Giants final : public Step {
  std::string_view name() const override { return "giants"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    const Parameters& parameters = workspace.parameters;
    if (subproblem.stage() != Stage::network) return {};
    const bool gap_has_shrunk = subproblem.relaxed_gap() < parameters.giants.retry * gap_;
    if (!gap_has_shrunk || !may_double(workspace, subproblem) || left(workspace).empty()) return {};
    return Bid{Kind::refines, parameters.bids.for_giants, 0, subproblem.relaxation,
               workspace.turn(subproblem, parameters.efforts.narrowed_arc)};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort /*fixed*/) override {
    const auto most = static_cast<std::size_t>(workspace.parameters.giants.most_growth *
                                               subproblem.network->arc_count());
    double gain = 0;
    for (const TypeId type : left(workspace)) {
      const Network& network = *subproblem.network;
      if (workspace.stopped() || network.empty() || !may_double(workspace, subproblem)) break;
      const Span span = network.spans()[type];
      const Stretch stretch{type, span.first + 1, std::max(span.first + 1, span.last)};
      if (!split(workspace, subproblem, {&stretch, 1}, most)) break;
      gain += settle(workspace, subproblem);
      done_.push_back(type);
    }
    gap_ = subproblem.relaxed_gap();
    return {gain};
  }

  [[nodiscard]] std::vector<TypeId> left(const Workspace& workspace) const {
    std::vector<TypeId> types = giants_of(workspace.model, workspace.parameters.giants);
    std::erase_if(types, [&](TypeId id) { return std::ranges::count(done_, id) > 0; });
    return types;
  }

  std::vector<TypeId> done_;
  double gap_ = INFINITY;  // after the last turn
};

}  // namespace

const StepFactory giants_step = new_step<Giants>;

}  // namespace flowlag
