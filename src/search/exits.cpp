#include "search/exits.hpp"

#include <tbb/parallel_for.h>

namespace flowlag {

Exits::Exits(const Model& model, const NetworkBound& bound, int layer, bool forward, Ticks limit)
    : potentials_(bound.potentials()),
      rows_(potentials_.row(forward ? layer + 1 : layer - 1, 0)),
      near_labels_(forward ? bound.level(layer).to_go : bound.level(layer).so_far),
      far_labels_(forward ? bound.level(layer + 1).to_go : bound.level(layer - 1).so_far),
      first_(near_labels_.size() + 1) {
  const int heads = forward ? layer + 1 : layer;
  const std::vector<Arc>& arcs = bound.network().layers[heads].arcs;
  std::vector<const Arc*> useful(arcs.size() + 1);
  std::size_t count = 0;
  for (const Arc& arc : arcs) {
    useful[count] = &arc;
    count += bound.through(heads, arc) < limit ? 1 : 0;
  }
  useful.resize(count);
  for (const Arc* arc : useful) ++first_[forward ? arc->tail() : arc->head()];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  exits_.resize(count);
  for (const Arc* arc : useful) {
    const NodeId far_end = forward ? arc->head() : arc->tail();
    const JobType& type = model.types()[arc->type()];
    const auto lowest = static_cast<std::uint8_t>(type.first_slot);
    const auto highest = static_cast<std::uint8_t>(type.first_slot + type.count - 1);
    exits_[--first_[forward ? arc->tail() : arc->head()]] = {
        bound.level(heads).lengths[arc - arcs.data()] + far_labels_[far_end],
        bound.network().net_length(*arc),
        far_end,
        static_cast<std::uint16_t>(arc->type()),
        forward ? lowest : highest,
        forward ? highest : lowest};
  }
  for (NodeId node = 0; node < far_labels_.size() && !forward; ++node)
    far_labels_[node] -= bound.potential(layer - 1, node);
  constexpr std::size_t nodes_per_task = 32;
  tbb::parallel_for(tbb::blocked_range<std::size_t>(1, first_.size(), nodes_per_task),
                    [&](const auto& ends) {
                      for (std::size_t end = ends.begin(); end != ends.end(); ++end) {
                        std::ranges::sort(exits_.begin() + first_[end - 1],
                                          exits_.begin() + first_[end], {}, &Exit::ahead);
                      }
                    });
}

}  // namespace flowlag
