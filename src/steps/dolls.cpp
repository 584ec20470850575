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

struct Floor {
  Ticks length = 0;    // no path of the doll is shorter; void if stopped
  bool exact = false;  // and one is that long
};

// The dolls of one turn.
struct Nest {
  const Workspace& workspace;
  NetworkBound& bound;
  const NetworkBound plain{workspace.model, bound.network(), workspace.stop()};
  const JobBits bits{workspace.model, bound.network()};
  std::deque<Exits> exits = {};  // from the layer of the doll at hand on

  // Per type, the last position at which a path of the doll below the limit places it. That is
  // sooner than in the network, as a doll has less room. Only the optional jobs' stretch is tried.
  [[nodiscard]] std::vector<int> last_positions(int first, Ticks limit) const {
    int end = first;
    for (const Span& span : bits.spans) end = std::max(end, span.first < first ? span.last + 1 : 0);
    std::vector<int> last;
    for (const Span& span : bits.spans) last.push_back(span.last < end ? -1 : span.last);
    std::vector<Ticks> heads = plain.level(first).so_far;
    for (int position = first; position < end && !workspace.stopped(); ++position) {
      const std::vector<Ticks>& to_go = bound.level(position + 1).to_go;
      const std::vector<Ticks> tails = std::exchange(heads, std::vector(to_go.size(), no_path));
      for (NodeId node = 0; node < tails.size(); ++node) {
        for (const Exit& exit : exits[position - first].from(node)) {
          if (tails[node] + exit.ahead >= limit) break;
          const Ticks length =
              tails[node] + exit.length - deferral_at(workspace.model, bound, first, exit.type);
          if (length + to_go[exit.node] >= limit) continue;
          heads[exit.node] = std::min(heads[exit.node], length);
          last[exit.type] = std::max(last[exit.type], position);
        }
      }
    }
    return last;
  }

  // Dynamic programming over the node and the set of jobs done. It looks only below `highest`,
  // which is the floor if it meets no path, and the width is enough.
  template <typename Set>
  [[nodiscard]] Floor solve(int first, Ticks highest, double width) const {
    using Path = PartialPath<Set>;
    const Model& model = workspace.model;
    std::vector<Path> starts;
    for (NodeId node = 0; const Ticks so_far : plain.level(first).so_far) {
      starts.emplace_back(Set(), so_far, so_far + bound.level(first).to_go[node], node);
      ++node;
    }
    Frontier<Path> frontier(std::move(starts), highest, width, workspace.state_bytes(),
                            workspace.stop());
    const std::vector<int> last = last_positions(first, frontier.limit());
    for (int position = first; position < model.size() && !frontier.empty(); ++position) {
      if (workspace.stopped()) break;
      const DollRules<Set> rules(model, bound, bits, first, position, last);
      const Exits& ways = exits[position - first];
      const Ticks* const to_go = bound.level(position + 1).to_go.data();
      const auto expand = [&](std::size_t, const Path& path, Ticks limit, const auto& offer) {
        const auto charge = rules.charge(path.jobs);
        const Ticks room = ways.room(path.node(), path.bound, limit);
        for (const Exit& exit : ways.from(path.node())) {
          if (exit.ahead >= room) break;
          const Ticks length = path.length + exit.length - rules.credit(exit.type);
          const Ticks least = length + to_go[exit.node] + rules.charge_after(charge, exit.type);
          if (least >= limit) continue;
          if (const std::optional<Set> done = rules.place(path.jobs, exit.type))
            offer({*done, length, least, exit.node});
        }
      };
      frontier.advance(expand, Path::dominates);
    }
    return {frontier.least(), !frontier.empty()};
  }

  // A doll's states grow exponentially with the room that it gets, and those above its floor are
  // wasted. So it gets the room that it is expected to need, and more while that is all it lacks.
  // Raises the layer's labels to the floor.
  Floor deepen(int layer, Ticks start, double room, double width) {
    Floor best{start};
    for (const Ticks highest = bound.network().limit(); !workspace.stopped();) {
      const Ticks limit = std::min(start + 1 + static_cast<Ticks>(room), highest);
      const Floor floor = with_job_set(
          bits.count, [&]<typename Set>(Set) { return solve<Set>(layer, limit, width); });
      best = {std::max(best.length, floor.length), floor.exact};
      if (floor.length < limit || limit == highest) break;
      room = room * workspace.parameters.dolls.more_room + 1;
    }
    NetworkBound::Level& level = bound.level(layer);
    for (NodeId node = 0; Ticks & label : level.to_go)
      label = std::max(label, best.length - plain.level(layer).so_far[node++]);
    level.searched = best.length;
    return best;
  }
};

class Dolls final : public Step {
  std::string_view name() const override { return "dolls"; }

  // They do well where each job keeps near one place.
  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    if (!subproblem.network) return {};
    const double base = reached_.value_or(subproblem.relaxation);
    return Bid{workspace.parameters.bids.dolls,
               subproblem.locality * (static_cast<double>(subproblem.network->ceiling) - base),
               base, workspace.turn(subproblem, workspace.parameters.efforts.doll_arc), INFINITY};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort effort) override {
    const Model& model = workspace.model;
    const Time cutoff = workspace.monitor.cutoff();
    Network& network = *subproblem.network;
    if (std::exchange(relaxation_, subproblem.relaxation) != subproblem.relaxation)
      records_.clear();
    records_.resize(model.size());
    const auto bound = std::make_shared<NetworkBound>(
        fit_deferral(model, network, workspace.parameters, workspace.stop()));
    if (workspace.stopped()) return {};
    const double before = reached_.value_or(network.cost_at(bound->shortest()));
    const double root_width = solve_nest({workspace, *bound}, effort);
    if (workspace.stopped()) return {};
    double reached = network.cost_at(bound->shortest());
    subproblem.lower_bound = std::max(subproblem.lower_bound, network.bound_at(bound->shortest()));
    if (workspace.proof) workspace.proof->search(subproblem.derivation, model, bound.get(), false);
    if (model.size() <= max_row_size)
      reached = enumerate_prefixes(workspace, subproblem, *bound, root_width);
    if (subproblem.stage() == Stage::network) {
      subproblem.bound = bound;
      subproblem.search = {reached - subproblem.relaxation, effort};
    }
    // The first turn also closes what any search would, so it says less of the next.
    const double weight = std::exchange(reached_, reached) ? 1 : subproblem.locality;
    const auto lowered = static_cast<double>(cutoff - workspace.monitor.cutoff());
    return {weight * std::max(0.0, reached - before + lowered)};
  }

  // From the last doll to the first, which is left to the prefixes if they can serve. Returns its
  // width. The dolls between the leading ones and the root only guide, and every other is enough.
  double solve_nest(Nest nest, Effort effort) {
    const Workspace& workspace = nest.workspace;
    const DollsParameters& parameters = workspace.parameters.dolls;
    const int jobs = workspace.model.size();
    const Ticks highest = nest.bound.network().limit();
    double widths = parameters.root_width + parameters.leading_dolls * parameters.leading_width;
    for (int layer = parameters.spacing; layer < jobs; layer += parameters.spacing)
      widths += records_[layer].optimum ? 0 : 1;
    const double width = effort / (workspace.parameters.efforts.doll_width * widths);
    // Until the dolls tell better, they are taken to close half of the gap in equal parts.
    double usual_rise = nest.bound.gap() * parameters.spacing / jobs / 2;
    int too_narrow = 0;
    for (int layer = jobs - 1; layer >= 0 && nest.bits.count <= max_job_bits; --layer) {
      if (workspace.stopped()) break;
      nest.bound.pull_back(layer);
      nest.exits.emplace_front(workspace.model, nest.bound, layer, true, highest);
      const int spacing = parameters.spacing * (too_narrow > parameters.leading_dolls ? 2 : 1);
      if (layer % spacing != 0 || (layer == 0 && jobs <= max_row_size)) continue;
      const std::vector<Ticks>& so_far = nest.plain.level(layer).so_far;
      const Ticks start =
          std::transform_reduce(so_far.begin(), so_far.end(), nest.bound.level(layer).to_go.begin(),
                                highest, std::ranges::min, std::plus());
      Record& record = records_[layer];
      double room = parameters.more_room *
                    (record.rise > 0 ? std::max(record.rise, usual_rise / 2) : usual_rise);
      if (record.optimum >= start) room = static_cast<double>(*record.optimum - start);
      const double leading = too_narrow < parameters.leading_dolls ? parameters.leading_width : 1;
      const Floor floor =
          layer == 0 ? nest.deepen(0, start, nest.bound.gap(), width * parameters.root_width)
                     : nest.deepen(layer, start, room, width * leading);
      too_narrow += floor.exact ? 0 : 1;
      record = {static_cast<double>(floor.length - start),
                floor.exact ? std::optional(floor.length) : std::nullopt};
      usual_rise += (record.rise - usual_rise) / 4;
    }
    return width * parameters.root_width;
  }

  // What a doll gave the last time.
  struct Record {
    double rise = 0;  // of its floor above the bound before it
    std::optional<Ticks> optimum;
  };
  std::vector<Record> records_;  // per layer
  double relaxation_ = 0;        // of the network that they are for
  std::optional<double> reached_;
};

}  // namespace

std::unique_ptr<Step> dolls_step() {
  return std::make_unique<Dolls>();
}

}  // namespace flowlag
