// Floors under the labels, by nested suffix problems: Russian doll search (Verfaillie, Lemaitre and
// Schiex 1996) on the network, under deferral (see doll_rules.hpp) or under potentials for each
// node (see doll_paths.hpp).
//
// The gap of the network bound is spread along the sequence, but a search must treat all of it as
// room to deviate at every position. The doll at layer m takes any path to that layer, and from
// there on places no job twice. Every real sequence is such a path, and so is every path of a
// larger doll. So the doll's optimum is a floor for layer m. Solved from the back, each doll is
// bounded by the floors of the smaller ones, and has only the gap of a few positions as its room.
// The last one is the enumeration of prefixes.
#include <deque>

#include "search/slices.hpp"
#include "steps/doll_paths.hpp"
#include "steps/doll_rules.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

// The dolls of one turn.
class Nest {
 public:
  Nest(const Workspace& workspace, NetworkBound& bound) : workspace_(workspace), bound_(bound) {
    if (!per_node_) plain_.emplace(model_, bound.network(), workspace.stop());
    if (!per_node_) bits_.emplace(model_, bound.network());
  }

  // From the last doll to the first, which is left to the prefixes if they can serve.
  void solve(double usual_width) {
    if (bits_per_set() > max_job_bits) return;
    const int spacing = per_node_ ? parameters_.close_spacing : parameters_.spacing;
    // Until the dolls tell better, they are taken to close half of the gap in equal parts.
    usual_rise_ = bound_.gap() * spacing / model_.size() / 2;
    for (int layer = model_.size() - 1; layer >= 0 && !workspace_.stopped(); --layer) {
      bound_.pull_back(layer);
      exits_.emplace_front(model_, bound_, layer, true, bound_.network().limit());
      const bool left_to_prefixes = layer == 0 && model_.size() <= max_row_size;
      if (layer % spacing == 0 && !left_to_prefixes) solve_doll(layer, usual_width * widths(layer));
    }
  }

 private:
  [[nodiscard]] int bits_per_set() const { return per_node_ ? model_.size() : bits_->count; }

  // How many usual widths the doll at a layer gets.
  [[nodiscard]] double widths(int layer) const {
    if (layer == 0) return parameters_.root_width;
    const bool leading = !per_node_ && too_narrow_ < parameters_.leading_dolls;
    return leading ? parameters_.leading_width : 1;
  }

  // A doll's states grow exponentially with the room that it gets, and those above its floor are
  // wasted. So it gets the room that the others needed, and more while that is all it lacks.
  void solve_doll(int layer, double width) {
    const Ticks highest = bound_.network().limit();
    const std::vector<Ticks>& so_far = offsets(layer);
    std::vector<Ticks>& to_go = bound_.level(layer).to_go;
    const Ticks start = std::transform_reduce(so_far.begin(), so_far.end(), to_go.begin(), highest,
                                              std::ranges::min, std::plus());
    double room = layer == 0 ? bound_.gap() : usual_rise_;
    Ticks floor = start;
    Ticks limit = start;
    while (floor == limit && limit < highest) {
      room = room * parameters_.more_room + 1;
      limit = std::min(start + static_cast<Ticks>(room), highest);
      const Ticks proved = with_job_set(bits_per_set(), [&]<typename Set>(Set) {
        return per_node_ ? under_potentials<Set>(layer, limit, width)
                         : under_deferral<Set>(layer, limit, width);
      });
      floor = std::max(floor, proved);
    }
    for (std::size_t node = 0; node < to_go.size(); ++node)
      to_go[node] = std::max(to_go[node], floor - so_far[node]);
    bound_.searched[layer] = floor;
    usual_rise_ = std::lerp(usual_rise_, static_cast<double>(floor - start), parameters_.learning);
  }

  // With which a doll's paths start.
  [[nodiscard]] const std::vector<Ticks>& offsets(int layer) const {
    return (per_node_ ? bound_ : *plain_).level(layer).so_far;
  }

  // Dynamic programming from `start(node, offset, bound)` by `expansion(position)`. No path of the
  // doll is shorter than the result, which is `highest` if it meets none and the width is enough.
  template <typename Path>
  Ticks floor_of(int first, Ticks highest, double width, const auto& start, const auto& expansion) {
    const std::vector<Ticks>& so_far = offsets(first);
    std::vector<Path> starts;
    starts.reserve(so_far.size());
    for (NodeId node = 0; node < so_far.size(); ++node)
      starts.push_back(start(node, so_far[node], so_far[node] + bound_.level(first).to_go[node]));
    Frontier<Path> frontier(std::move(starts), highest, width, workspace_.state_bytes(),
                            workspace_.stop());
    const auto advance = [&](Frontier<Path>& part, SliceTurn turn) {
      return part.advance(expansion(turn.position, exits_[turn.position - first]), Path::dominates,
                          turn.may_refuse);
    };
    carry_in_slices(frontier, first, model_.size(), workspace_.sliced_width(width),
                    workspace_.stop(), advance, [](const Frontier<Path>&) {});
    if (workspace_.stopped()) return -no_path;
    too_narrow_ += frontier.empty() && frontier.limit() < highest ? 1 : 0;
    return frontier.least();
  }

  template <typename Set>
  Ticks under_potentials(int first, Ticks highest, double width) {
    using Path = DollPath<Set>;
    const auto start = [](NodeId node, Ticks offset, Ticks bound) {
      return Path{Set(), offset, bound, node, node};
    };
    return floor_of<Path>(first, highest, width, start, [&](int position, const Exits& exits) {
      return [this, first, position, &exits](const Path& path, Ticks limit, const auto& offer) {
        extend_doll_path(bound_, exits, first, position, path, limit, offer);
      };
    });
  }

  template <typename Set>
  Ticks under_deferral(int first, Ticks highest, double width) {
    using Path = PartialPath<Set>;
    const auto start = [](NodeId node, Ticks offset, Ticks bound) {
      return Path(Set(), offset, bound, node);
    };
    return floor_of<Path>(first, highest, width, start, [&](int position, const Exits& exits) {
      return [&exits, to_go = bound_.level(position + 1).to_go.data(),
              rules = DollRules<Set>(model_, bound_.potentials(), *bits_, first, position)](
                 const Path& path, Ticks limit, const auto& offer) {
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
    });
  }

  const Workspace& workspace_;
  const Model& model_ = workspace_.model;
  const DollsParameters& parameters_ = workspace_.parameters.dolls;
  NetworkBound& bound_;
  const bool per_node_ = bound_.potentials().per_node();
  std::optional<NetworkBound> plain_;  // only under deferral, as is the next
  std::optional<JobBits> bits_;
  std::deque<Exits> exits_;  // from the layer of the doll at hand on
  double usual_rise_ = 0;    // of a floor above the bound that its doll starts from
  int too_narrow_ = 0;       // dolls so far
};

}  // namespace

void solve_dolls(const Workspace& workspace, NetworkBound& bound, double width) {
  if (!workspace.stopped()) Nest(workspace, bound).solve(width);
}

}  // namespace flowlag
