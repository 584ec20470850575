// The sequences of one subproblem that could be shorter than the limit, as a layered network.
//
// The invariant: each of them is a path, through nodes whose ranges hold its backlogs, over arcs
// that are no longer than its moves. Arcs of one type from one node lead to different cells.
// A book's network is flat: its one layer serves at every position. Arcs there lead to later nodes,
// and the last node is the end.
#pragma once

#include <memory>

#include "check/proof/grid.hpp"

namespace flowlag::checker {

class Lattice;

struct Node {
  Range range;            ///< within one cell
  std::uint64_t tag = 0;  ///< a bit for each split; with the cell, what a proof calls the node
  std::size_t row = 0;    ///< of its potentials
};

struct Arc {
  Int length;
  int tail = 0;
  int head = 0;
  int type = 0;
};

struct Layer {
  Vector<Node> nodes;
  Vector<Arc> arcs;  ///< to the next layer, by rising tail
};

/// Rows of one number per job, in multiples of `unit`. Any will do.
struct Potentials {
  /// So that the sum over a row stays within 32 bits.
  static constexpr int most_jobs = 65'535;

  Int unit;
  /// Row 0 has zeros, or is empty while there are no potentials.
  Vector<Vector<std::int16_t>> rows = Vector<Vector<std::int16_t>>(1);
};

/// Of two rows, job by job.
inline std::int32_t sum_of_minima(const Vector<std::int16_t>& a, const Vector<std::int16_t>& b) {
  std::int32_t sum = 0;
  for (std::size_t job = 0; job < a.size(); ++job) sum += std::min(a[job], b[job]);
  return sum;
}

struct Network {
  std::shared_ptr<const Multipliers> multipliers;
  Int limit;
  Cells cells;
  Vector<Layer> layers;  ///< 0 to n; the root is node 0 of layer 0
  std::shared_ptr<const Potentials> potentials = std::make_shared<Potentials>();
  const Lattice* lattice = nullptr;  ///< that a flat one comes from
  Int period_names = 1;
  bool paired = false;  ///< then only one of the optimal sequences need be a path

  [[nodiscard]] int jobs() const { return multipliers->shop().jobs(); }
  [[nodiscard]] bool flat() const { return lattice != nullptr; }
  /// The layer after so many jobs.
  [[nodiscard]] int at(int position) const { return flat() ? 0 : position; }
  /// How many have arcs.
  [[nodiscard]] int arc_layers() const { return flat() ? 1 : jobs(); }
  [[nodiscard]] const Vector<std::int16_t>& row(int layer, int node) const {
    return potentials->rows[layers[at(layer)].nodes[node].row];
  }
};

/// Shortest paths in reduced lengths. If a sequence is at node v with the jobs S still to come, it
/// has at least so_far(v) - p(v, S) of length behind it, and at least to_go(v) + p(v, S) ahead.
struct Labels {
  Vector<Vector<Int>> lengths;  ///< of the arcs
  Vector<Vector<Int>> so_far;
  Vector<Vector<Int>> to_go;
};

/// Without `potentials`, as if they were all 0.
[[nodiscard]] Labels measure(const Network& network, bool potentials);

/// Deletes the arcs on no path below the limit: by the potentials if asked, and then without.
void filter(Network& network, bool potentials);

/// Over the layers `first` to `last`, nodes remember whether the job of this type has been placed.
struct Stretch {
  int type = 0;
  int first = 0;
  int last = 0;
};

/// What is left of the grid below the limit, in cells of 2^`bits` with no top cell.
[[nodiscard]] Network filter_grid(const Multipliers& multipliers, const Grid& grid,
                                  std::int64_t bits, Int limit);

/// The same sequences in a flat network, whose stretches are of periods.
[[nodiscard]] Network split_flat(const Network& coarse, const Vector<Stretch>& stretches);

/// Of a flat network, and without potentials.
[[nodiscard]] Network pair_neighbours(const Network& coarse);

/// The same sequences, through cells that are no wider, and split along the stretches.
[[nodiscard]] Network refine(const Network& coarse, std::int64_t bits,
                             const Vector<Stretch>& stretches);

}  // namespace flowlag::checker
