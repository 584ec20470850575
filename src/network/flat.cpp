#include "network/flat.hpp"

#include "network/network_bound.hpp"

namespace flowlag {

std::vector<Span> FlatNetwork::spans() const {
  std::vector<Span> spans(multipliers.of_type.size());
  for (const Arc& arc : arcs()) spans[arc.type()].add(period(arc.tail()), period(arc.head()));
  return spans;
}

// A run ends with its period, or before the first node that one of its own arcs leads to.
std::vector<NodeBand> FlatNetwork::bands() const {
  std::vector<NodeBand> bands;
  NodeId nearest_head = 0;  // of the arcs from the last run
  auto arc = arcs().begin();
  for (NodeId node = 1; node < end(); ++node) {
    const bool new_period = period(node) != period(node - 1);
    if (new_period) bands.push_back({0, period(node), {node}});
    std::vector<NodeId>& borders = bands.back().borders;
    if (new_period || node == nearest_head) {
      borders.emplace_back();
      nearest_head = max_block_nodes;
    }
    borders.back() = node + 1;
    for (; arc != arcs().end() && arc->tail() <= node; ++arc) {
      if (arc->tail() == node) nearest_head = std::min(nearest_head, arc->head());
    }
  }
  return bands;
}

// A node within a stretch has two copies, of which the second is for the paths that have placed
// the stretch's job.
std::unique_ptr<Network> FlatNetwork::split(const Model& model, std::span<const Stretch> stretches,
                                            std::size_t /*most_arcs*/,
                                            const StopCheck& /*stop*/) const {
  const std::vector<const Stretch*> stretch_at = stretch_per_period(stretches, model.size());
  auto finer = std::make_unique<FlatNetwork>(lattice_, multipliers, ceiling);
  finer->paired = paired;
  finer->potentials = potentials.without_rows();
  RowTable& rows = finer->potentials.blocks.emplace_back();
  std::vector<NodeId> first_copy;  // per old node
  for (NodeId node = 0; node < nodes().size(); ++node) {
    first_copy.push_back(static_cast<NodeId>(finer->nodes().size()));
    const unsigned copies = stretch_at[period(node)] != nullptr ? 2 : 1;
    for (unsigned copy = 0; copy < copies; ++copy) {
      finer->nodes().push_back({copies * nodes()[node].tag + copy, nodes()[node].place});
      std::copy_n(potentials.row(0, node), potentials.stride, back_inserter(rows));
    }
  }
  if (finer->nodes().size() >= max_block_nodes) return nullptr;

  const std::vector<Span> span_of = spans();
  for (NodeId node = 0; node + 1 < nodes().size(); ++node) {
    const Stretch* const here = stretch_at[period(node)];
    // A job that has no arc outside its stretch must be placed before a path leaves that.
    const bool confined = here != nullptr && span_of[here->type].first + 1 >= here->first &&
                          span_of[here->type].last <= here->last;
    const std::span<const Arc> old_arcs = arcs_from(0, node);
    for (NodeId tail = first_copy[node]; tail < first_copy[node + 1]; ++tail) {
      const bool was_placed = here != nullptr && tail > first_copy[node];
      for (const Arc& arc : old_arcs) {
        const Stretch* const next = stretch_at[period(arc.head())];
        const TypeId id = arc.type();
        const bool last_chance = confined && next != here;
        if (was_placed && id == here->type) continue;
        if (!was_placed && last_chance && id != here->type) continue;
        const bool placed = next != nullptr && (id == next->type || (was_placed && next == here));
        const NodeId head = first_copy[arc.head()] + (placed ? 1 : 0);
        finer->arcs().emplace_back(arc.length(), tail, head, id);
      }
    }
  }
  return finer;
}

// Deferral needs positions. But the enumerations read rows of potentials, so a network without any
// gets one of zeros.
void FlatNetwork::prepare_search(const Model& model, const Parameters& /*parameters*/,
                                 std::shared_ptr<NetworkBound>& bound, const StopCheck& stop) {
  if (potentials.per_node()) return;
  bound.reset();  // to make room
  deferral = zero_rows(*this, model.size());
  bound = std::make_shared<NetworkBound>(model, *this, deferral, stop);
}

void FlatNetwork::expand(const NetworkBound& bound, Expansion expansion) const {
  const Model& model = expansion.model;
  const LatticeExpansion children(expansion, lattice_, multipliers);
  ChildBounds bounds(bound, expansion);
  for (const Arc& arc : arcs_from(0, expansion.parent.node)) {
    const TypeId id = arc.type();
    if (model.may_come(id, expansion.unplaced) && allows(model, id, arc.head(), expansion.depth))
      children.offer({.state = {}, .node = arc.head(), .last = id}, bounds.after(arc));
  }
}

}  // namespace flowlag
