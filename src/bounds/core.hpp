// The arcs of a network that lie on nearly shortest paths, packed for many fast passes.
//
// Small changes of the rewards keep the shortest path within the core, so it can steer them at a
// fraction of the cost. It proves nothing: bounds always come from the whole network.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bounds/mix.hpp"

namespace flowlag {

class Core {
 public:
  /// The arcs on paths of at most `length`, of a measured network that is not exhausted.
  Core(const Network& network, Ticks length);

  /// Lengths are in units of this many ticks.
  [[nodiscard]] Ticks unit() const { return Ticks{1} << unit_bits_; }
  /// The most by which a reward may change, in those units.
  [[nodiscard]] std::int32_t max_change() const { return max_change_; }

  /// Writes the shortest path after the rewards rise by `changes` to an empty route, and returns by
  /// how much it has grown.
  [[nodiscard]] std::int32_t shortest_path(std::span<const std::int32_t> changes, Route& route);

 private:
  struct Link {
    std::uint32_t from;
    std::uint16_t loss;  // against the shortest path to the end
    std::uint16_t type;
  };

  // From the root or from the last layer, up to the layer where both meet. The halves are
  // independent, so two threads share a pass. Nodes are numbered from the outside in.
  struct Half {
    std::vector<Link> links;
    std::vector<std::uint32_t> first_link;  // of those into each node
    std::vector<Time> cells;
    std::vector<std::int32_t> labels;
    std::size_t sources = 0;
    std::size_t first_meeting = 0;

    void pass(std::span<const std::int32_t> changes);
    void trace(std::size_t node, std::span<const std::int32_t> changes, Route& route) const;
  };

  int unit_bits_ = 0;
  std::int32_t max_change_ = 0;
  Half front_;
  Half back_;
};

}  // namespace flowlag
