// Local search by insertion, one segment of the sequence at a time.
//
// Good schedules keep every job near its place in a shortest-first order, so nearly all useful
// moves are short. Working on a segment makes a move's price independent of the number of jobs.
#pragma once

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
  void descend(Sequence& sequence) {
    const int length = parameters_.descent_length;
    const int end = model_.end_free();
    for (int first = model_.first_free(), last = first; last < end && !stop_();
         first += length / 2) {
      last = std::min(end, first + length);
      inserter_.fix_around(sequence, first, last);
      Sequence segment(sequence.begin() + first, sequence.begin() + last);
      descend_segment(segment);
      std::copy(segment.begin(), segment.end(), sequence.begin() + first);
    }
  }

 private:
  void descend_segment(Sequence& segment) {
    const int size = static_cast<int>(segment.size());
    turns_ = segment;
    random_.shuffle(turns_);
    Time cost = unbounded;
    for (int turn = 0, unchanged = 0; unchanged < size; turn = (turn + 1) % size) {
      std::erase(segment, turns_[turn]);
      const Time moved = inserter_.insert(segment, turns_[turn]);
      unchanged = moved < cost ? 1 : unchanged + 1;
      cost = moved;
    }
  }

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
[[nodiscard]] inline Sequence crossover(const Model& model, Sequence base, Sequence donor) {
  if (model.after(donor).cost < model.after(base).cost) base.swap(donor);
  std::vector<int> position_in_donor(donor.size());
  std::vector<State> states{model.start()};  // of the base, per layer; each with one job's cost
  const auto next = [&](State state, JobId job, int position) {
    return model.append({0, state.backlog, state.clock}, model.type_of(job), position);
  };
  for (int position = 0; position < model.size(); ++position) {
    position_in_donor[donor[position]] = position;
    states.push_back(next(states.back(), base[position], position));
  }
  std::vector<State> trial;
  const auto try_stretch = [&](int first, int end) {
    trial.assign(1, states[first]);
    Time change = 0;
    for (int at = first;
         at < model.size() && (at < end || trial.back().ends() != states[at].ends()); ++at) {
      trial.push_back(next(trial.back(), (at < end ? donor : base)[at], at));
      change += trial.back().cost - states[at + 1].cost;
    }
    if (change >= 0) return;
    std::copy(donor.begin() + first, donor.begin() + end, base.begin() + first);
    std::ranges::copy(trial, states.begin() + first);
  };
  for (int first = 0, last = 0, furthest = 0; last < model.size(); ++last) {
    furthest = std::max(furthest, position_in_donor[base[last]]);
    if (furthest > last) continue;
    if (last > first) try_stretch(first, last + 1);
    first = last + 1;
  }
  return base;
}

}  // namespace flowlag
