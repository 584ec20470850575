#include "network/lattice_filter.hpp"

namespace flowlag {
namespace {

// Takes the points in their order, so that the shortest path to each is known in time.
class LatticeFilter {
 public:
  LatticeFilter(const Model& model, const LatticePaths<Ticks>& paths, FlatNetwork& network)
      : model_(model), paths_(paths), network_(network) {}

  bool run(std::size_t most_arcs, const StopCheck& stop) {
    add_first_jobs();
    const std::size_t origin = paths_.index(lattice_.origin());
    for (Lattice::Point at; at.row < lattice_.shape().rows; ++at.row) {
      for (at.backlog = 0; at.backlog < paths_.width(at.row); ++at.backlog) {
        if (so_far_[paths_.index(at)] == no_path) continue;
        expand(at, paths_.index(at) == origin ? model_.first_free() : 0);
        const bool too_many_nodes = network_.nodes().size() + 1 >= max_block_nodes;
        if (heads_.size() > most_arcs || too_many_nodes) return false;
      }
      if (stop()) return false;
    }
    add_node(lattice_.places_per_period() * model_.size());  // the end
    connect_heads();
    return true;
  }

 private:
  // In place of a point: an arc's head is the end, or the node right after its tail.
  static constexpr std::uint32_t to_end = UINT32_MAX;
  static constexpr std::uint32_t to_next = UINT32_MAX - 1;

  NodeId add_node(Time place) {
    network_.nodes().push_back({.place = place});
    return static_cast<NodeId>(network_.nodes().size() - 1);
  }

  void add_arc(Ticks length, NodeId tail, TypeId id, std::size_t head) {
    network_.arcs().emplace_back(length, tail, 0, id);
    heads_.push_back(static_cast<std::uint32_t>(head));
  }

  // The jobs that are fixed at the front form a chain of nodes at the origin.
  void add_first_jobs() {
    const Lattice::Point origin = lattice_.origin();
    Ticks so_far = 0;
    for (int position = 0; position < model_.first_free(); ++position) {
      const TypeId id = model_.next_types(position)[0];
      const Ticks length = paths_.length(lattice_.move(origin, id, position).cost);
      add_arc(length, add_node(lattice_.place(origin, position)), id, to_next);
      so_far += length - network_.multipliers.of_type[id];
    }
    so_far_[paths_.index(origin)] = so_far;
  }

  // Adds a point's nodes with their arcs. Short jobs can stay at the point, and it has a node for
  // each count of those from `first_count` on, until all of them could have come.
  void expand(Lattice::Point at, int first_count) {
    const std::size_t here = paths_.index(at);
    first_node_[here] = static_cast<NodeId>(network_.nodes().size());
    int last_count = first_count;
    Ticks so_far = so_far_[here];
    for (int count = first_count; count <= last_count && so_far < no_path; ++count) {
      const NodeId tail = add_node(lattice_.place(at, count));
      Ticks so_far_of_next = no_path;
      for (TypeId id = 0; id < model_.type_count(); ++id) {
        const auto [to, cost] = lattice_.move(at, id);
        if (cost == unbounded) continue;
        const std::size_t there = paths_.index(to);
        const bool stays = there == here;
        if (stays && count == first_count) last_count += model_.types()[id].count;
        const Ticks length = paths_.length(cost);
        const Ticks reached = so_far + length - network_.multipliers.of_type[id];
        if (reached + paths_.to_go(to) >= limit_) continue;

        const Ticks ending = paths_.length(lattice_.final_cost(to));
        if (reached + ending < limit_) add_arc(length + ending, tail, id, to_end);
        if (!stays) {
          so_far_[there] = std::min(so_far_[there], reached);
          add_arc(length, tail, id, there);
        } else if (count < last_count) {
          so_far_of_next = std::min(so_far_of_next, reached);
          add_arc(length, tail, id, to_next);
        }
      }
      so_far = so_far_of_next;
    }
  }

  // Once all points have their nodes.
  void connect_heads() {
    const auto head_of = [&](const Arc& arc, std::uint32_t point) {
      if (point == to_end) return network_.end();
      return point == to_next ? arc.tail() + 1 : first_node_[point];
    };
    for (std::size_t index = 0; index < heads_.size(); ++index) {
      Arc& arc = network_.arcs()[index];
      arc = Arc(arc.length(), arc.tail(), head_of(arc, heads_[index]), arc.type());
    }
  }

  const Model& model_;
  const LatticePaths<Ticks>& paths_;
  FlatNetwork& network_;
  const Ticks limit_ = network_.limit();
  const Lattice& lattice_ = paths_.lattice();
  std::vector<Ticks> so_far_ = std::vector(paths_.size(), no_path);  // per point, as is the next
  std::vector<NodeId> first_node_ = std::vector<NodeId>(paths_.size());
  std::vector<std::uint32_t> heads_;  // per arc: a point, until that has a node
};

}  // namespace

std::unique_ptr<FlatNetwork> filter_lattice(const Model& model, const LatticePaths<Ticks>& paths,
                                            const Multipliers& multipliers, Time ceiling,
                                            std::size_t most_arcs, const StopCheck& stop) {
  auto network = std::make_unique<FlatNetwork>(paths.lattice(), multipliers, ceiling);
  if (!LatticeFilter(model, paths, *network).run(most_arcs, stop)) return nullptr;
  return network;
}

}  // namespace flowlag
