// Enumeration closes the gap that the potentials leave, by dynamic programming over sets of jobs:
// first to raise the labels, and then over the prefixes (see prefixes.cpp).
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
#include <utility>

#include "search/exits.hpp"
#include "search/frontier.hpp"
#include "search/job_set.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

// `least` has the best state at each node that some suffix may still reach, and so ends at the last
// of those. In a flat network they are the nodes before the latest state.
template <typename State>
void raise_labels(NetworkBound::Level& level, const Frontier<State>& frontier,
                  std::vector<Ticks>& least, bool finished) {
  NodeId latest = 0;
  for (const auto& part : frontier.parts()) {
    for (const State& state : part) {
      if (state.bound >= frontier.limit()) continue;  // it may even be of an earlier layer
      least[state.node()] = std::min(least[state.node()], state.bound);
      latest = std::max(latest, state.node());
    }
  }
  for (; least.size() > (finished ? 0 : latest); least.pop_back()) {
    const std::size_t node = least.size() - 1;
    const Ticks floor = std::min(least.back(), frontier.limit()) - level.so_far[node];
    level.to_go[node] = std::max(level.to_go[node], floor);
  }
}

template <typename Set>
void search_suffixes(const Workspace& workspace, NetworkBound& bound, double width) {
  using Suffix = PartialPath<Set>;
  const int jobs = workspace.model.size();
  std::vector<Suffix> ends;
  const bool flat = bound.network().flat();
  const std::vector<Ticks>& so_far = bound.level(jobs).so_far;
  for (NodeId node = flat ? so_far.size() - 1 : 0; node < so_far.size(); ++node)
    ends.emplace_back(Set::first(jobs), 0, so_far[node], node);
  std::vector<Ticks> least(so_far.size() - 1, no_path);
  std::optional<Exits> table;
  Frontier<Suffix> frontier(std::move(ends), bound.network().limit(), width,
                            workspace.state_bytes(), workspace.stop());
  for (int layer = jobs; layer > 0; --layer) {
    if (!frontier.empty()) {
      const Exits& exits =
          Exits::next(table, workspace.model, bound, layer, false, frontier.limit());
      const auto expand = [&](const Suffix& suffix, Ticks limit, const auto& offer) {
        exits.expand(suffix, limit, [&](const Exit& exit, const Set& open, Ticks rank) {
          offer({open, suffix.length + exit.length, rank, exit.node});
        });
      };
      frontier.advance(expand, Suffix::dominates);
    }
    if (workspace.stopped()) return;
    if (!flat) least.assign(bound.level(layer - 1).to_go.size(), no_path);
    raise_labels(bound.level(layer - 1), frontier, least, !flat || layer == 1);
    bound.searched[layer - 1] = frontier.limit();
  }
}

bool nested(const Workspace& workspace, const Subproblem& subproblem) {
  const DollsParameters& dolls = workspace.parameters.dolls;
  return !workspace.model.book() && (workspace.model.free_jobs() >= dolls.least_jobs ||
                                     subproblem.locality > dolls.least_locality);
}

class Enumeration final : public Step {
  std::string_view name() const override { return "enumeration"; }

  static Effort sure_effort(const Workspace& workspace) {
    return workspace.parameters.efforts.subset * workspace.model.set_count();
  }

  static Effort per_width(const Workspace& workspace, const Subproblem& subproblem) {
    const Parameters& parameters = workspace.parameters;
    if (!nested(workspace, subproblem)) return parameters.efforts.enumerated;
    return std::max(parameters.efforts.enumerated,
                    parameters.efforts.nested * workspace.model.size());
  }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (!subproblem.network || workspace.model.size() > max_row_size) return {};
    const EffortsParameters& efforts = workspace.parameters.efforts;
    // With about as many words as the largest states have, and at best one offer for each.
    const double widest = workspace.state_bytes() / (2 * 8 * sizeof(Ticks));
    const Effort most = per_width(workspace, subproblem) * widest;
    const bool news = subproblem.within_reach() >= static_cast<double>(subproblem.lower_bound + 1);
    if (effort_ >= most && !news) return {};
    Bid bid{Kind::closes,
            workspace.parameters.bids.enumeration,
            subproblem.relaxed_gap(),
            subproblem.within_reach(),
            workspace.turn(subproblem, efforts.search_arc),
            most};
    if (subproblem.stage() != Stage::potentials) bid.stake = 0;
    if (effort_ == 0 && workspace.grid &&
        workspace.model.free_jobs() <= workspace.parameters.ascent.few_jobs) {
      bid.outlook = workspace.parameters.bids.early_enumeration;
      bid.least_effort = std::max(bid.least_effort, efforts.first_try);
    }
    bid.cashes_in = subproblem.stage() == Stage::potentials;
    // After a refinement, the last turn's effort may be enough.
    if (bid.cashes_in && !workspace.model.book() && subproblem.relaxation != relaxation_ &&
        subproblem.within_reach() >= static_cast<double>(subproblem.network->ceiling)) {
      bid.outlook = workspace.parameters.bids.at_once;
      bid.most_effort =
          std::clamp(subproblem.search.effort, std::min(bid.least_effort, most), most);
    }
    if (const Effort sure = sure_effort(workspace);
        effort_ < sure && sure * offers_per_state <= most)
      bid.sure_effort = sure;
    return bid;
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort effort) override {
    const bool potentials = subproblem.stage() == Stage::potentials;
    const bool sure = (effort_ = effort) >= sure_effort(workspace);
    const double width = sure ? INFINITY : effort / per_width(workspace, subproblem);
    const bool floors = potentials && !sure && workspace.parameters.techniques.suffixes;
    const NetworkBound& bound = *branching_of(workspace, subproblem).bound;
    if (workspace.stopped()) return {};
    if (floors && nested(workspace, subproblem)) {
      solve_dolls(workspace, *subproblem.bound, width / workspace.parameters.dolls.prefix_width);
    } else if (floors) {
      // The back has less of the gap, so half the width does.
      with_job_set(workspace.model.size(), [&]<typename Set>(Set) {
        search_suffixes<Set>(workspace, *subproblem.bound, width / 2);
      });
    }
    const double reached = enumerate_prefixes(workspace, subproblem, bound, width);
    if (!potentials) return {};
    // Each turn starts again from the relaxation, and the next adds a part of its reach.
    const double reach = std::max(0.0, reached - subproblem.relaxation);
    const double before = std::exchange(subproblem.search, {reach, effort}).reach;
    const bool again = std::exchange(relaxation_, subproblem.relaxation) == subproblem.relaxation;
    if (!nested(workspace, subproblem)) return {std::clamp(reach - before, reach / 10, reach / 5)};
    return {again ? std::max(reach - before, reach / 40) : reach / 4};
  }

  Effort effort_ = 0;  // of the last turn, as is the next
  double relaxation_ = 0;
};

}  // namespace

const StepFactory enumeration_step = new_step<Enumeration>;

}  // namespace flowlag
