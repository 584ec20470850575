// The prefixes (see prefixes.hpp) in a layered network. Beside those that are dominated, one goes
// that has an open job without a later arc, and with few jobs one that LB_pmtn rules out.
#include "bounds/srpt.hpp"
#include "network/layered.hpp"
#include "steps/prefixes.hpp"

namespace flowlag {
namespace {

template <typename Set>
class BacklogRules {
 public:
  struct Label {
    Set jobs;
    Ticks length = 0;
    Ticks bound = 0;
    std::uint64_t backlog_and_node = 0;  // 512 jobs leave a backlog below 2^40
    Trail::Link link = 0;

    [[nodiscard]] NodeId node() const { return backlog_and_node % max_block_nodes; }
    [[nodiscard]] Time backlog() const {
      return static_cast<Time>(backlog_and_node / max_block_nodes);
    }
    [[nodiscard]] std::uint32_t hash() const { return jobs.hash(0); }
  };

  BacklogRules(const Workspace& workspace, const NetworkBound& bound, bool with_lb_pmtn)
      : model_(workspace.model),
        network_(as_layered(bound.network())),
        with_lb_pmtn_(with_lb_pmtn),
        across_backlogs_(workspace.parameters.techniques.dominance) {
    const std::vector<Span> spans = network_.spans();
    Set overdue;
    for (int position = 0; position < model_.size(); ++position) {
      for (TypeId id = 0; id < model_.type_count(); ++id) {
        if (spans[id].last == position) overdue = overdue | sets_.of_type[id];
      }
      overdue_.push_back(overdue);
    }
  }

  void start(Label& root) const {
    root.backlog_and_node = model_.start().backlog * max_block_nodes;
  }

  [[nodiscard]] bool rules_out(const Label& label, int position) {
    return with_lb_pmtn_ && lb_pmtn(label, position) >= network_.ceiling;
  }

  [[nodiscard]] bool follow(const Label& label, const Exit& exit, int position,
                            Label& child) const {
    const bool leaves_overdue_job = child.jobs - overdue_[position] != child.jobs;
    if (leaves_overdue_job) return false;
    const JobType& type = model_.types()[exit.type];
    const Time backlog = type.backlog_after(label.backlog());
    child.backlog_and_node += backlog * max_block_nodes;
    if (network_.cell_bits() == 0) return true;  // the arc is exact
    child.length = label.length + multipliers_.length(model_, type, position, label.backlog()) -
                   multipliers_.of_type[exit.type];
    return network_.holds(position + 1, exit.node, backlog);
  }

  [[nodiscard]] bool beats(const Label& a, const Label& b, int layer) const {
    if (!across_backlogs_ && a.backlog() != b.backlog()) return false;
    return model_.dominates_by_backlog(state_of(a, layer), state_of(b, layer), layer,
                                       multipliers_.scale());
  }

 private:
  // With its cost in ticks, less the multipliers of its jobs.
  [[nodiscard]] State state_of(const Label& label, int layer) const {
    return {label.length - multipliers_.slopes[layer] * label.backlog(), label.backlog()};
  }

  Time lb_pmtn(const Label& label, int layer) {
    std::array<int, max_row_size> unplaced;
    Ticks cost = state_of(label, layer).cost + multipliers_.total;
    for (TypeId id = 0; id < model_.type_count(); ++id) {
      unplaced[id] = sets_.count(id, label.jobs);
      cost -= unplaced[id] * multipliers_.of_type[id];
    }
    return multipliers_.round_up(cost) + srpt_.local()(unplaced, label.backlog());
  }

  const Model& model_;
  const LayeredNetwork& network_;
  const Multipliers& multipliers_ = network_.multipliers;
  const TypeSets<Set> sets_{model_};
  bool with_lb_pmtn_;
  bool across_backlogs_;
  std::vector<Set> overdue_;  // per position, the jobs without a later arc
  tbb::enumerable_thread_specific<SrptBound> srpt_{std::cref(model_)};
};

}  // namespace

double enumerate_layered_prefixes(const Workspace& workspace, Subproblem& subproblem,
                                  const NetworkBound& bound, double width) {
  if (workspace.stopped()) return 0;
  // Where the width has no limit, the bound may be poor. LB_pmtn is cheap only with few jobs.
  const bool with_lb_pmtn =
      std::isinf(width) && workspace.model.size() <= workspace.parameters.ascent.few_jobs;
  const Ticks length = with_job_set(workspace.model.size(), [&]<typename Set>(Set) {
    return Prefixes<BacklogRules<Set>>(workspace, bound, width, with_lb_pmtn).enumerate();
  });
  return conclude_enumeration(workspace, subproblem, bound, length, with_lb_pmtn);
}

}  // namespace flowlag
