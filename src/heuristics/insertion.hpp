#pragma once

#include "model/model.hpp"
#include "model/suffix_cost.hpp"

namespace flowlag {

/// Inserts jobs at their best place in a segment that lies between a fixed prefix and suffix.
class Inserter {
 public:
  explicit Inserter(const Model& model)
      : model_(model), suffix_(model.size()), scratch_(model.size()) {}

  /// Fixes all of the complete `sequence` but the positions from `first` up to `last`.
  void fix_around(const Sequence& sequence, int first, int last) {
    prefix_ = model_.after(std::span(sequence).first(first));
    suffix_ = SuffixCost(model_.size());
    for (int position = model_.size() - 1; position >= last; --position) {
      suffix_.prepend(model_.job(sequence[position]));
    }
  }

  /// Inserts `job` at the earliest best position. Returns the cost with prefix and suffix.
  Time insert(Sequence& segment, JobId job) {
    const int size = static_cast<int>(segment.size());
    const JobTimes& times = model_.job(job);
    with_job_.resize(size + 1);
    State state = prefix_;
    const int first = model_.size() - suffix_.jobs() - size - 1;  // so that it ends at the suffix
    for (int index = 0; index < size; ++index) {
      with_job_[index] = model_.append(state, times, first + index);
      state = model_.append(state, model_.job(segment[index]), first + index);
    }
    with_job_[size] = model_.append(state, times, first + size);

    scratch_.assign(suffix_);
    Time best_cost = unbounded;
    int best_index = size;
    for (int index = size; index >= 0; --index) {
      const Time cost = with_job_[index].cost + scratch_(with_job_[index].backlog);
      if (cost <= best_cost) {
        best_cost = cost;
        best_index = index;
      }
      if (index > 0) scratch_.prepend(model_.job(segment[index - 1]));
    }
    segment.insert(segment.begin() + best_index, job);
    return best_cost;
  }

 private:
  const Model& model_;
  State prefix_;
  SuffixCost suffix_;
  SuffixCost scratch_;
  std::vector<State> with_job_;
};

}  // namespace flowlag
