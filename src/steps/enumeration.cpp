// Enumeration closes the gap that the potentials leave, by dynamic programming over sets of jobs:
// first to raise the labels, and then over the prefixes (see prefixes.hpp).
//
// An enumeration grows exponentially with the gap that it must close, and the gap is spread along
// the sequence. So what the suffixes close at the back, the prefixes need not. Where the two would
// leave a long middle, or jobs keep near one place, the dolls take the suffixes' place (see
// nest.cpp). With few jobs there are few sets, and the prefixes are sure to finish however poor the
// bound is.
//
// Proof: a suffix from node v with the jobs S has the bound net length - p(v, S) + so_far(v), which
// never falls as the suffix grows. So it is at least the smaller of the frontier's limit and the
// best state at v, and that less so_far(v) is a valid to_go(v) (see network_bound.hpp).
#include "search/exits.hpp"
#include "search/frontier.hpp"
#include "search/job_set.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

// Raises the labels of a block from its last node down, each once no further suffix can reach it.
class Floors {
 public:
  Floors(NetworkBound& bound, int block)
      : block_(block),
        level_(bound.level(block)),
        least_(bound.network().inner_nodes(block), no_path) {}

  [[nodiscard]] int block() const { return block_; }

  // Takes in the states of a frontier within the block. Arcs lead to later nodes, so any further
  // suffixes start before the latest of them.
  template <typename State>
  void note(const Frontier<State>& frontier) {
    NodeId latest = 0;
    for (const auto& part : frontier.parts()) {
      for (const State& state : part) {
        if (state.bound >= frontier.limit()) continue;  // it may even be of an earlier layer
        least_[state.node()] = std::min(least_[state.node()], state.bound);
        latest = std::max(latest, state.node());
      }
    }
    limit_ = frontier.limit();
    raise_from(latest);
  }

  // Once the suffixes have left the block, or reached the root.
  void finish() { raise_from(0); }

 private:
  void raise_from(NodeId first) {
    for (; least_.size() > first; least_.pop_back()) {
      const std::size_t node = least_.size() - 1;
      const Ticks floor = std::min(least_.back(), limit_) - level_.so_far[node];
      level_.to_go[node] = std::max(level_.to_go[node], floor);
    }
  }

  int block_;
  NetworkBound::Level& level_;
  std::vector<Ticks> least_;  // the best state so far at each node that is not yet raised
  Ticks limit_ = 0;           // of the last frontier
};

template <typename Set>
void search_suffixes(const Workspace& workspace, NetworkBound& bound, double width) {
  using Suffix = PartialPath<Set>;
  const Network& network = bound.network();
  const int jobs = workspace.model.size();
  std::vector<Suffix> ends;
  const std::vector<Ticks>& so_far = bound.level(network.last_block()).so_far;
  for (NodeId node = network.first_end(); node < so_far.size(); ++node)
    ends.emplace_back(Set::first(jobs), 0, so_far[node], node);
  Frontier<Suffix> frontier(std::move(ends), network.limit(), width, workspace.state_bytes(),
                            workspace.stop());
  std::optional<Exits> table;
  std::optional<Floors> floors;
  for (int position = jobs - 1; position >= 0; --position) {
    if (!frontier.empty()) {
      const Exits& exits =
          Exits::next(table, workspace.model, bound, position + 1, false, frontier.limit());
      const auto expand = [&](const Suffix& suffix, Ticks limit, const auto& offer) {
        exits.expand(suffix, limit, [&](const Exit& exit, const Set& open, Ticks rank) {
          offer({open, suffix.length + exit.length, rank, exit.node});
        });
      };
      frontier.advance(expand, Suffix::dominates);
    }
    if (workspace.stopped()) return;
    if (!floors) floors.emplace(bound, network.block_at(position));
    floors->note(frontier);
    const bool leaves_block = position == 0 || network.block_at(position - 1) != floors->block();
    if (leaves_block) {
      floors->finish();
      floors.reset();
    }
    bound.searched[position] = frontier.limit();
  }
}

class Enumeration : public Step {
  // Whether the dolls take the place of the suffixes.
  virtual bool nested(const Workspace& workspace, const Subproblem& subproblem) const = 0;
  virtual double enumerate_prefixes(const Workspace& workspace, Subproblem& subproblem,
                                    double width) const = 0;

  std::string_view name() const override { return "enumeration"; }

  static Effort sure_effort(const Workspace& workspace) {
    return workspace.parameters.efforts.subset * workspace.model.set_count();
  }

  Effort per_width(const Workspace& workspace, const Subproblem& subproblem) const {
    const EffortsParameters& efforts = workspace.parameters.efforts;
    if (!nested(workspace, subproblem)) return efforts.enumerated;
    return std::max(efforts.enumerated, efforts.nested * workspace.model.size());
  }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (!subproblem.network || workspace.model.size() > max_row_size) return {};
    const Parameters& parameters = workspace.parameters;
    // With about as many words as the largest states have, and at best one offer for each.
    const double widest = workspace.state_bytes() / (2 * 8 * sizeof(Ticks));
    const Effort fitting = per_width(workspace, subproblem) * widest;
    const Effort most = parameters.techniques.slices ? INFINITY : fitting;
    const double reach = subproblem.within_reach();
    const bool would_gain = reach >= static_cast<double>(subproblem.lower_bound + 1);
    if (effort_ >= most && !would_gain) return {};

    const bool potentials = subproblem.stage() == Stage::potentials;
    Bid bid{.kind = Kind::closes,
            .outlook = parameters.bids.enumeration,
            .stake = potentials ? subproblem.relaxed_gap() : 0,
            .base = reach,
            .least_effort = workspace.turn(subproblem, parameters.efforts.search_arc),
            .most_effort = most,
            .wants_last_turn = potentials};
    const bool few_jobs = workspace.model.free_jobs() <= parameters.ascent.few_jobs;
    if (effort_ == 0 && few_jobs) {
      bid.outlook = parameters.bids.early_enumeration;
      bid.least_effort = std::max(bid.least_effort, parameters.efforts.first_try);
    }
    // After a refinement, the last turn's effort may be enough to close the gap.
    const bool refined = subproblem.relaxation != relaxation_;
    const bool would_close = reach >= static_cast<double>(subproblem.network->ceiling);
    if (potentials && refined && would_close) {
      bid.outlook = parameters.bids.at_once;
      bid.most_effort =
          std::clamp(subproblem.search.effort, std::min(bid.least_effort, most), most);
    }
    const Effort sure = sure_effort(workspace);
    const bool all_sets_fit = sure * offers_per_state <= fitting;
    if (effort_ < sure && all_sets_fit) bid.sure_effort = sure;
    return bid;
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort effort) override {
    effort_ = effort;
    const double started = workspace.monitor.seconds();
    const bool potentials = subproblem.stage() == Stage::potentials;
    const bool sure = effort >= sure_effort(workspace);
    const double width = sure ? INFINITY : effort / per_width(workspace, subproblem);
    prepare_search(workspace, subproblem);
    if (workspace.stopped()) return {};
    if (potentials && !sure && workspace.parameters.techniques.suffixes)
      raise_labels(workspace, subproblem, width);
    const double reached = enumerate_prefixes(workspace, subproblem, width);
    if (!potentials) return {};

    // Each turn starts again from the relaxation. So what counts as its gain is the part of its
    // reach that the next turn is expected to add.
    const double reach = std::max(0.0, reached - subproblem.relaxation);
    const double added = reach - subproblem.search.reach;
    const bool refined = subproblem.relaxation != relaxation_;
    subproblem.search = {reach, effort, workspace.monitor.seconds() - started};
    relaxation_ = subproblem.relaxation;
    if (!nested(workspace, subproblem)) return {std::clamp(added, reach / 10, reach / 5)};
    return {refined ? reach / 4 : std::max(added, reach / 40)};
  }

  void raise_labels(const Workspace& workspace, Subproblem& subproblem, double width) const {
    if (nested(workspace, subproblem)) {
      solve_dolls(workspace, *subproblem.bound, width / workspace.parameters.dolls.prefix_width);
      return;
    }
    // The back has less of the gap, so half the width does.
    with_job_set(workspace.model.size(), [&]<typename Set>(Set) {
      search_suffixes<Set>(workspace, *subproblem.bound, width / 2);
    });
  }

  Effort effort_ = 0;  // of the last turn, as is the next
  double relaxation_ = 0;
};

class LayeredEnumeration final : public Enumeration {
  bool nested(const Workspace& workspace, const Subproblem& subproblem) const override {
    const DollsParameters& dolls = workspace.parameters.dolls;
    return workspace.model.free_jobs() >= dolls.least_jobs ||
           subproblem.locality > dolls.least_locality;
  }
  double enumerate_prefixes(const Workspace& workspace, Subproblem& subproblem,
                            double width) const override {
    return enumerate_layered_prefixes(workspace, subproblem, *subproblem.bound, width);
  }
};

class FlatEnumeration final : public Enumeration {
  bool nested(const Workspace&, const Subproblem&) const override {
    return false;  // dolls need positions
  }
  double enumerate_prefixes(const Workspace& workspace, Subproblem& subproblem,
                            double width) const override {
    return enumerate_flat_prefixes(workspace, subproblem, *subproblem.bound, width);
  }
};

}  // namespace

const StepFactory layered_enumeration_step = new_step<LayeredEnumeration>;
const StepFactory flat_enumeration_step = new_step<FlatEnumeration>;

}  // namespace flowlag
