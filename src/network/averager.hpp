// The sweeps of one turn of the averaging (see averaging.hpp), at the temperatures that it is
// given.
//
// A sweep updates each band of nodes once from each side. Two passes run at once: inward from both
// ends to the middle, and then on, outward. Most sweeps look only at a working set of the nodes and
// links that are near the best path.
#pragma once

#include "network/averaging.hpp"
#include "system/tasks.hpp"

namespace flowlag {

class Averager {
 public:
  /// The `plain` bound is that of the network without its potentials.
  Averager(const Model& model, Network& network, const NetworkBound& plain,
           FractionalSolution& solution, const AveragingParameters& parameters,
           const RowKernels& kernels, const StopCheck& stop);

  /// One of so many `sweeps`, at `heat` times the usual temperature. Returns whether it looked at
  /// all links, and the bound fell because of those that the other sweeps leave out.
  bool sweep(int number, int sweeps, double temperature, double heat);

  /// Writes the potentials to the network, and the fractional solution.
  void finish();

 private:
  // Per block. The rows of the backward passes are the network's potentials.
  struct Tables {
    Links to_earlier;
    Links to_later;
    RowTable forward_rows;
    RowTable older_rows;
    std::vector<std::int32_t> forward_labels;
    std::vector<std::int32_t> backward_labels;
    std::vector<std::int32_t> totals;
  };

  void prepare(const Model& model, const NetworkBound& plain);
  [[nodiscard]] int band_count() const { return static_cast<int>(bands_.size()); }
  [[nodiscard]] std::int32_t through(int band, NodeId node) const;
  [[nodiscard]] std::int32_t shortest(int band) const;

  [[nodiscard]] int working_set_of(int sweep, int sweeps) const;
  [[nodiscard]] std::int32_t margin(double narrowest, int working_set) const;
  void set_temperature(double temperature, double heat);
  void choose_nodes(int band, bool all);
  void pass(int start, int end, bool inward);
  [[nodiscard]] BlockUpdate update_of(int block, bool forward, bool inward);
  void average(const BlockUpdate& update, std::span<const NodeId> nodes) const;
  void slow_down();
  void find_solution(int index);

  int jobs_;
  int threads_ = threads_at_hand();
  Network& network_;
  FractionalSolution& solution_;
  const AveragingParameters& parameters_;
  const RowKernels& kernels_;
  const StopCheck& stop_;
  std::vector<NodeBand> bands_;
  std::vector<std::vector<NodeId>> working_nodes_;  // per band
  std::vector<Tables> tables_;
  int middle_ = 0;  // the first band of the back half
  int working_set_ = Links::all;
  std::int32_t soft_bound_ = INT32_MIN;  // after the last sweep
  int momentum_age_ = 0;                 // in sweeps
  std::int16_t momentum_ = 0;
  int smoothing_ = 0;
  float temperature_ = 1;
  double narrowing_ = 1;  // of the margins
};

}  // namespace flowlag
