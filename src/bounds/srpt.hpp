// The bound LB_pmtn of Amdouni and Ladhari (2015).
//
// Let machine 1 run all jobs at once and let machine 2 interrupt them. Every real schedule is still
// allowed, and what is left, one machine with release times and preemption, is solved by always
// running the job with the shortest remaining processing time (Schrage 1968).
#pragma once

#include <functional>
#include <span>

#include <boost/heap/priority_queue.hpp>

#include "model/model.hpp"

namespace flowlag {

class SrptBound {
 public:
  explicit SrptBound(const Model& model) : model_(model) {}

  /// A lower bound on the cost of placing `unplaced[t]` jobs of each type t after `backlog`.
  [[nodiscard]] Time operator()(std::span<const int> unplaced, Time backlog);
  /// On the cost of a whole sequence: that of its fixed start, and this bound after it.
  [[nodiscard]] Time at_root();

 private:
  const Model& model_;
  boost::heap::priority_queue<Time, boost::heap::compare<std::greater<>>> waiting_;
};

}  // namespace flowlag
