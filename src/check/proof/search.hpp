// Closing a subproblem: enumerations that raise the labels, and one that must come out empty.
// The numbers that a proof gives them say only how far to look, never what is true.
#pragma once

#include "check/proof/network.hpp"
#include "check/proof/states.hpp"

namespace flowlag::checker {

/// An arc with the least length of a path over it, from its one end on.
struct Exit {
  Int ahead;
  Arc arc;
};
/// Per node of a layer, by rising `ahead`.
class Exits {
 public:
  Exits() = default;
  /// From a list of nodes, each with one of its exits.
  Exits(std::size_t nodes, const Vector<std::pair<int, Exit>>& listed);

  [[nodiscard]] std::size_t nodes() const { return starts_.size() - 1; }
  std::span<const Exit> operator[](std::size_t node) const {
    return std::span(exits_).first(starts_[node + 1]).subspan(starts_[node]);
  }

 private:
  Vector<std::size_t> starts_{0};
  Vector<Exit> exits_;
};

/// p(node, set) for one set and many nodes.
class SetPotential {
 public:
  explicit SetPotential(const Network& network)
      : network_(network), members_(network.potentials->rows[0].size()) {}

  void take(const JobSet& set) {
    if (members_.empty()) return;
    std::ranges::fill(members_, 0);
    set.for_each([&](int job) { members_[job] = 1; });
    row_ = nullptr;
  }

  /// With one job counted so many `times` more.
  [[gnu::always_inline]] Int at(int layer, int node, int job = 0, int times = 0) {
    if (members_.empty()) return 0;
    const std::int16_t* const row = network_.row(layer, node).data();
    if (std::exchange(row_, row) != row) {
      std::int32_t sum = 0;
      for (std::size_t index = 0; index < members_.size(); ++index)
        sum += row[index] * members_[index];
      sum_ = sum;
    }
    return network_.potentials->unit * (sum_ + times * row[job]);
  }

 private:
  const Network& network_;
  Vector<std::int16_t> members_;
  const std::int16_t* row_ = nullptr;  // that `sum_` is for
  Int sum_;
};

/// What the enumerations of one subproblem share.
struct Search {
  explicit Search(const Network& network);

  /// Sets the layer's exits from the next layer's labels, and raises its own by them.
  void pull_back(int layer);

  const Network& network;
  const Shop& shop;
  Labels labels;
  Vector<Exits> exits;
  /// Per type, the first and the last layer that it has an arc from.
  Vector<int> first_layer;
  Vector<int> last_layer;
};

/// Raises `to_go` by enumerating the suffixes from each layer that are below its limit.
void enumerate_suffixes(Search& search, const Vector<Int>& limits);

/// Raises `to_go` at a layer by the doll that starts there with `offsets`, up to a limit. The
/// potentials must be deferral: alike within a layer and a type, and never falling. Needs the
/// exits from that layer on.
void solve_doll(Search& search, int first, const Vector<Int>& offsets, Int limit);

/// The same under the network's own potentials, for which a path remembers its first node.
void solve_anchored_doll(Search& search, int first, Int limit);

/// Whether it meets a sequence below the network's limit, as it does if the subproblem holds an
/// optimal one that is. Needs all exits.
[[nodiscard]] bool enumerate_prefixes(const Search& search, bool with_lb_pmtn);

}  // namespace flowlag::checker
