#pragma once

#include <vector>

#include "model/model.hpp"
#include "model/suffix_cost.hpp"

namespace flowlag {

/// Inserts jobs at their best place in a segment that lies between a fixed prefix and suffix.
class Inserter {
 public:
  explicit Inserter(const Model& model)
      : model_(model), suffix_(model.size()), scratch_(model.size()) {}

  /// Fixes all of the complete `sequence` but the positions from `first` up to `last`.
  void fix_around(const Sequence& sequence, int first, int last);

  /// Inserts `job` at the earliest best position. Returns the cost with prefix and suffix.
  Time insert(Sequence& segment, JobId job);

 private:
  const Model& model_;
  State prefix_;
  SuffixCost suffix_;
  SuffixCost scratch_;
  std::vector<State> with_job_;
};

}  // namespace flowlag
