// Local search by insertion, one segment of the sequence at a time.
//
// Good schedules keep every job near its place in a shortest-first order, so nearly all useful
// moves are short. Working on a segment makes a move's price independent of the number of jobs.
#pragma once

#include <cstdint>

#include "heuristics/insertion.hpp"
#include "model/random.hpp"
#include "model/stop.hpp"

namespace flowlag {

class LocalSearch {
 public:
  LocalSearch(const Problem& problem, std::uint64_t seed, StopCheck stop);

  /// One sweep over overlapping segments, each taken to a local optimum.
  void descend(Sequence& sequence);

  /// Iterated greedy search (Ruiz and Stuetzle 2007) on one random segment: take a few jobs out,
  /// put each back at its best place, descend, and repeat. Never makes the sequence worse.
  void perturb(Sequence& sequence);

 private:
  Time descend_segment(Sequence& segment);

  const Problem& problem_;
  Random random_;
  StopCheck stop_;
  Inserter inserter_;
  Sequence turns_;
};

}  // namespace flowlag
