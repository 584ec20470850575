// The prefixes (see prefixes.hpp) in a flat network. Its nodes do not tell when a prefix truly
// ends, so each prefix keeps that. Precedences, fixed jobs and the rule that late jobs come last
// (see model.hpp) all apply here.
#include "network/flat.hpp"
#include "steps/prefixes.hpp"

namespace flowlag {
namespace {

template <typename Set>
class ClockRules {
 public:
  struct Label {
    Set jobs;
    Ticks length = 0;
    Ticks bound = 0;
    NodeId last_node = 0;
    Trail::Link link = 0;
    Ends ends = {};
    Time open_weight = 0;

    [[nodiscard]] NodeId node() const { return last_node; }
    [[nodiscard]] std::uint32_t hash() const { return jobs.hash(0); }
  };

  ClockRules(const Workspace& workspace, const NetworkBound& bound)
      : model_(workspace.model),
        network_(as_flat(bound.network())),
        prices_delay_(workspace.parameters.techniques.dominance) {
    for (TypeId id = 0; id < model_.type_count(); ++id) {
      Set& earlier = predecessors_.emplace_back();
      for (const TypeId other : model_.predecessors(id)) earlier = earlier | sets_.of_type[other];
    }
  }

  void start(Label& root) const {
    root.ends = model_.start().ends();
    root.open_weight = model_.weight_of(model_.counts());
  }

  [[nodiscard]] bool rules_out(const Label& /*label*/, int /*position*/) const { return false; }

  [[nodiscard]] bool follow(const Label& label, const Exit& exit, int position,
                            Label& child) const {
    const bool must_wait = child.jobs - predecessors_[exit.type] != child.jobs;
    if (must_wait || !network_.allows(model_, exit.type, exit.node, position)) return false;
    const State next = model_.append_order(label.ends, exit.type, position);
    child.ends = next.ends();
    child.open_weight = label.open_weight - model_.order(exit.type).weight;
    child.length = state_of(label, position).cost + next.cost * multipliers_.scale() -
                   multipliers_.of_type[exit.type] + prepaid(child, position + 1);
    const bool only_late_jobs_follow =
        late_jobs_last_ && next.cost != 0 && model_.is_free(position);
    return !only_late_jobs_follow || length_if_all_late(child) < network_.limit();
  }

  [[nodiscard]] bool beats(const Label& a, const Label& b, int layer) const {
    const State one = state_of(a, layer);
    const State two = state_of(b, layer);
    const auto weight = static_cast<__int128>(a.open_weight) * multipliers_.scale();
    if (prices_delay_ && model_.outweighs(one, two, weight)) return true;
    // A paired network has broken ties in its own way (see neighbours.cpp).
    if (network_.paired && one.cost == two.cost && a.node() != b.node()) return false;
    return Model::dominates_by_ends(one, two);
  }

 private:
  [[nodiscard]] Ticks prepaid(const Label& label, int layer) const {
    return multipliers_.scale() *
           network_.lattice().prepaid(layer, label.open_weight, label.ends.machine1);
  }

  // With its cost in ticks, less the multipliers of its jobs.
  [[nodiscard]] State state_of(const Label& label, int layer) const {
    const auto [end1, end2] = label.ends;
    return {label.length - prepaid(label, layer), end2 - end1, end1};
  }

  [[nodiscard]] Ticks length_if_all_late(const Label& label) const {
    Ticks length = label.length;
    for (TypeId id = 0; id < model_.type_count(); ++id) {
      const Ticks per_job =
          model_.order(id).weight * multipliers_.scale() - multipliers_.of_type[id];
      length += sets_.count(id, label.jobs) * per_job;
    }
    return length;
  }

  const Model& model_;
  const FlatNetwork& network_;
  const Multipliers& multipliers_ = network_.multipliers;
  const TypeSets<Set> sets_{model_};
  std::vector<Set> predecessors_;  // per type
  bool prices_delay_;
  bool late_jobs_last_ = model_.late_jobs_last();
};

}  // namespace

double enumerate_flat_prefixes(const Workspace& workspace, Subproblem& subproblem,
                               const NetworkBound& bound, double width) {
  if (workspace.stopped()) return 0;
  const Ticks length = with_job_set(workspace.model.size(), [&]<typename Set>(Set) {
    return Prefixes<ClockRules<Set>>(workspace, bound, width).enumerate();
  });
  return conclude_enumeration(workspace, subproblem, bound, length, false);
}

}  // namespace flowlag
