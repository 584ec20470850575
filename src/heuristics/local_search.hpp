// Local search by insertion, one segment of the sequence at a time.
//
// Good schedules keep every job near its place in a shortest-first order, so nearly all useful
// moves are short. Working on a segment makes a move's price independent of the number of jobs.
#pragma once

#include <cstdint>

#include "heuristics/insertion.hpp"
#include "model/parameters.hpp"
#include "model/random.hpp"
#include "model/stop.hpp"

namespace flowlag {

class LocalSearch {
 public:
  LocalSearch(const Model& model, const PrimalParameters& parameters, std::uint64_t seed,
              const StopCheck& stop)
      : model_(model), parameters_(parameters), random_(seed), stop_(stop), inserter_(model) {}

  /// One sweep over overlapping segments, each taken to a local optimum.
  void descend(Sequence& sequence);

  /// Iterated greedy search (Ruiz and Stuetzle 2007) on one random segment: take a few jobs out,
  /// put each back at its best place, descend, and repeat. Never makes the sequence worse.
  void perturb(Sequence& sequence);

 private:
  Time descend_segment(Sequence& segment);

  const Model& model_;
  const PrimalParameters& parameters_;
  Random random_;
  StopCheck stop_;
  Inserter inserter_;
  Sequence turns_;
};

/// Cuts both sequences wherever they have placed the same jobs so far, and takes each stretch from
/// the one in which it is cheaper. The result is no worse than either. In a long sequence, two good
/// schedules tend to err in different places, and this keeps the best of both.
[[nodiscard]] Sequence crossover(const Model& model, Sequence base, Sequence donor);

}  // namespace flowlag
