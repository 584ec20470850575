// Floors under the labels, by nested suffix problems: Russian doll search (Verfaillie, Lemaitre and
// Schiex 1996) on the network, under deferral.
//
// The gap of the network bound is spread along the sequence, but a search must treat all of it as
// room to deviate at every position. The doll at layer m takes any path to that layer, and from
// there on places no job twice and leaves out only jobs that could have come before. Every real
// sequence is such a path, and so is every path of a larger doll. So the doll's optimum is a floor
// for layer m. Solved from the back, each doll is bounded by the floors of the smaller ones, and
// has only the gap of a few positions as its room. The last one is the enumeration of prefixes.
#include <deque>
#include <utility>

#include "network/deferral.hpp"
#include "search/exits.hpp"
#include "search/frontier.hpp"
#include "steps/doll_rules.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

// The dolls of one turn.
class Nest {
 public:
  Nest(const Workspace& workspace, NetworkBound& bound) : workspace_(workspace), bound_(bound) {}

  // From the last doll to the first, which is left to the prefixes if they can serve. A doll's
  // states grow exponentially with the room that it gets, and those above its floor are wasted. So
  // it gets the room that the others needed, and more while that is all it lacks.
  void solve(double usual_width) {
    const DollsParameters& parameters = workspace_.parameters.dolls;
    const Ticks highest = bound_.network().limit();
    // Until the dolls tell better, they are taken to close half of the gap in equal parts.
    double usual_rise = bound_.gap() * parameters.spacing / model_.size() / 2;
    int too_narrow = 0;
    for (int layer = model_.size() - 1; layer >= 0 && bits_.count <= max_job_bits; --layer) {
      if (workspace_.stopped()) return;
      bound_.pull_back(layer);
      exits_.emplace_front(model_, bound_, layer, true, highest);
      if (layer % parameters.spacing != 0 || (layer == 0 && model_.size() <= max_row_size))
        continue;
      const std::vector<Ticks>& so_far = plain_.level(layer).so_far;
      std::vector<Ticks>& to_go = bound_.level(layer).to_go;
      const Ticks start = std::transform_reduce(so_far.begin(), so_far.end(), to_go.begin(),
                                                highest, std::ranges::min, std::plus());
      const double leading = too_narrow < parameters.leading_dolls ? parameters.leading_width : 1;
      const double width = usual_width * (layer == 0 ? parameters.root_width : leading);
      Ticks floor = start;
      Ticks limit = start;
      for (double room = layer == 0 ? bound_.gap() : usual_rise;
           floor == limit && limit < highest;) {
        room = room * parameters.more_room + 1;
        limit = std::min(start + static_cast<Ticks>(room), highest);
        floor = std::max(floor, with_job_set(bits_.count, [&]<typename Set>(Set) {
                           return floor_of<Set>(layer, limit, width, too_narrow);
                         }));
      }
      for (std::size_t node = 0; node < to_go.size(); ++node)
        to_go[node] = std::max(to_go[node], floor - so_far[node]);
      bound_.searched[layer] = floor;
      usual_rise = std::lerp(usual_rise, static_cast<double>(floor - start), parameters.learning);
    }
  }

 private:
  // Dynamic programming over the node and the set of jobs done. No path of the doll is shorter than
  // the result, which is `highest` if it meets none and the width is enough.
  template <typename Set>
  Ticks floor_of(int first, Ticks highest, double width, int& too_narrow) const {
    using Path = PartialPath<Set>;
    const std::vector<Ticks>& so_far = plain_.level(first).so_far;
    std::vector<Path> starts;
    starts.reserve(so_far.size());
    for (NodeId node = 0; node < so_far.size(); ++node)
      starts.emplace_back(Set(), so_far[node], so_far[node] + bound_.level(first).to_go[node],
                          node);
    Frontier<Path> frontier(std::move(starts), highest, width, workspace_.state_bytes(),
                            workspace_.stop());
    for (int position = first; position < model_.size() && !frontier.empty(); ++position) {
      const DollRules<Set> rules(model_, bound_.potentials(), bits_, first, position);
      const Exits& exits = exits_[position - first];
      const Ticks* const to_go = bound_.level(position + 1).to_go.data();
      const auto expand = [&](const Path& path, Ticks limit, const auto& offer) {
        const auto charge = rules.charge(path.jobs);
        for (const Exit& exit : exits.from(path.node())) {
          if (path.length + charge.total + exit.ahead >= limit) break;
          const Ticks length = path.length + exit.length - rules.credit(exit.type);
          const Ticks least = length + to_go[exit.node] + rules.charge_after(charge, exit.type);
          if (least >= limit) continue;
          if (const std::optional<Set> done = rules.place(path.jobs, exit.type))
            offer({*done, length, least, exit.node});
        }
      };
      frontier.advance(expand, Path::dominates);
      if (workspace_.stopped()) return -no_path;
    }
    too_narrow += frontier.empty() && frontier.limit() < highest ? 1 : 0;
    return frontier.least();
  }

  const Workspace& workspace_;
  const Model& model_ = workspace_.model;
  NetworkBound& bound_;
  const NetworkBound plain_{model_, bound_.network(), workspace_.stop()};
  const JobBits bits_{model_, bound_.network()};
  std::deque<Exits> exits_;  // from the layer of the doll at hand on
};

class Dolls final : public Step {
  std::string_view name() const override { return "dolls"; }

  // They do well where each job keeps near one place.
  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (!subproblem.network || subproblem.network->flat()) return {};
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
    Network& network = *subproblem.network;
    const auto bound = std::make_shared<NetworkBound>(
        fit_deferral(model, network, workspace.parameters, workspace.stop()));
    const double before = reached_.value_or(network.cost_at(bound->shortest()));
    const double widths = dolls.root_width + dolls.leading_dolls * dolls.leading_width +
                          1.0 * model.size() / dolls.spacing;
    const double width = effort / workspace.parameters.efforts.doll_width / widths;
    if (!workspace.stopped()) Nest(workspace, *bound).solve(width);
    if (workspace.stopped()) return {};
    subproblem.lower_bound = std::max(subproblem.lower_bound, network.bound_at(bound->shortest()));
    if (workspace.proof) workspace.proof->search(subproblem.derivation, model, bound.get(), false);
    const double reached =
        model.size() > max_row_size
            ? network.cost_at(bound->shortest())
            : enumerate_prefixes(workspace, subproblem, *bound, width * dolls.root_width);
    if (subproblem.stage() == Stage::network) {
      subproblem.bound = bound;
      subproblem.search = {reached - subproblem.relaxation, effort};
    }
    // The first turn also closes what any search would, so it says less of the next.
    const double weight = std::exchange(reached_, reached) ? 1 : subproblem.locality;
    const auto lowered = static_cast<double>(cutoff - workspace.monitor.cutoff());
    return {weight * std::max(0.0, reached - before + lowered)};
  }

  std::optional<double> reached_;  // in the last turn
};

}  // namespace

const StepFactory dolls_step = new_step<Dolls>;

}  // namespace flowlag
