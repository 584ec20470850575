// The network in its dense form: one node per layer and cell of backlogs, one arc per type.
//
// Cells are equally wide, except that the last holds every higher backlog. After `update`, the cost
// of the jobs from layer k on, starting at backlog w, is at least
//     to_go(k, w) + slopes[k] * w + the multipliers of those jobs.
// Proof: by induction from the last layer, as to_go(k, w) is at most length - multiplier +
// to_go(k + 1, w') for every type that may come next and every backlog of w's node.
#pragma once

#include "model/stop.hpp"
#include "network/grid_kernels.hpp"
#include "network/windows.hpp"

namespace flowlag {

class Grid {
 public:
  struct Move {
    TypeId type = 0;
    Time departure = 0;  ///< the backlog before the job
    Time arrival = 0;    ///< and after it
    Ticks to_go = no_path;
  };

  /// With cells as narrow as `most_cells` of them allow.
  Grid(const Model& model, int most_cells, const GridKernels& kernels = grid_kernels()[0]);

  /// Recomputes all shortest paths. If stopped, the grid is not to be read.
  /// Paths that keep `within_windows` are found much sooner, but bound nothing.
  void update(Multipliers multipliers, const StopCheck& stop, bool within_windows = false);
  /// Per type, the positions that it needs. It may get more.
  void set_windows(std::span<const Window> windows);

  [[nodiscard]] const Multipliers& multipliers() const { return multipliers_; }
  [[nodiscard]] int cell_bits() const { return cell_bits_; }
  [[nodiscard]] int top_cell() const { return top_; }
  [[nodiscard]] Ticks to_go(int layer, Time backlog) const { return row(layer)[cell_of(backlog)]; }
  /// The length of the shortest path, multipliers paid.
  [[nodiscard]] Ticks bound() const { return to_go(0, 0) + multipliers_.total; }

  /// The first move of a shortest path from the node that holds this backlog.
  [[nodiscard]] Move best_move(int position, Time backlog) const;
  /// Estimated from the `width` best nodes of each layer. Incomplete if stopped.
  [[nodiscard]] PlacementLosses placement_losses(std::size_t width, const StopCheck& stop) const;

 private:
  // A type's move when machine 2 waits for it.
  struct Wait {
    TypeId type;
    Time p1;
    Time departure;  // the highest that waits
    Time arrival;
    int cell;  // of the departure
    int arrival_cell;
  };

  // The types that may come at a free position, and their three kinds of moves.
  struct Choices {
    std::vector<TypeId> types;
    std::vector<Wait> waits;
    std::vector<TypeId> drifting_types;
    std::vector<Shift> shifts;  // for those
    std::vector<TypeId> idling_types;
  };

  void add_moves(TypeId id, Choices& choices) const;
  [[nodiscard]] std::size_t stretch_of(int position) const {
    return within_windows_ ? 1 + position / stretch_length_ : 0;
  }
  [[nodiscard]] int cell_of(Time backlog) const {
    return static_cast<int>(std::min<Time>(backlog >> cell_bits_, top_));
  }
  [[nodiscard]] const Ticks* row(int layer) const { return &table_[layer * stride_]; }
  void offer_drifting(int position, std::span<Ticks> out);
  void offer_waiting(int position, std::span<Ticks> out);
  void offer_idling(int position, std::span<Ticks> out);

  const Model& model_;
  const GridKernels& kernels_;
  int cell_bits_ = 0;
  int top_ = 0;    // the cell without an upper end
  int cells_ = 0;  // that a layer evaluates: those from top_ on are then merged
  int dropped_bits_ = 0;
  std::size_t stride_ = 0;
  Time max_backlog_ = 0;
  std::vector<Time> known_backlogs_;  // of the layers that only fixed jobs lead to
  Multipliers multipliers_;
  std::vector<Ticks> table_;
  std::vector<Ticks> row_minimum_;
  std::vector<Choices> choices_{1};  // all, and then those within the windows for each stretch
  int stretch_length_ = 1;           // in positions
  bool within_windows_ = false;
  std::vector<Ticks> scratch_;
  std::vector<std::int32_t> lanes_;
};

}  // namespace flowlag
