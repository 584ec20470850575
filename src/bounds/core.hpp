// The arcs of a network that lie on nearly shortest paths, packed for many fast passes.
//
// Small changes of the rewards keep the shortest path within the core, so it can steer them at a
// fraction of the cost. It proves nothing: bounds always come from the whole network.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bounds/network.hpp"

namespace flowlag {

class Core {
 public:
  /// About `arcs` arcs of a measured, filtered network that is not exhausted.
  Core(const Network& network, std::size_t arcs);

  /// Lengths are in units of this many ticks.
  [[nodiscard]] Ticks unit() const { return Ticks{1} << unit_bits_; }
  /// The most by which a reward may change, in those units.
  [[nodiscard]] std::int32_t max_change() const { return max_change_; }

  /// The shortest path after the rewards rise by `changes`: returns by how much it has grown, and
  /// adds its use of each type to `uses`.
  std::int64_t shortest_path(std::span<const std::int32_t> changes, std::span<int> uses);

 private:
  struct Link {
    std::uint32_t from;
    std::uint32_t to;
    std::int32_t loss;
    std::uint32_t type;
  };

  // From the root or from the last layer, up to the layer where both meet. The halves are
  // independent, so two threads share a pass.
  struct Half {
    std::vector<Link> links;
    std::vector<std::int64_t> labels;  // the length, and in the low 32 bits the last link
    std::size_t sources = 0;           // the first labels
    std::size_t first_meeting = 0;     // the last labels

    void pass(std::span<const std::int32_t> changes);
    void trace(std::size_t node, std::span<int> uses) const;
  };

  int unit_bits_ = 0;
  std::int32_t max_change_ = 0;
  Half front_;
  Half back_;
};

}  // namespace flowlag
