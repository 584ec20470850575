#include "heuristics/local_search.hpp"

#include <algorithm>
#include <utility>

namespace flowlag {
namespace {

constexpr int descent_length = 64;
constexpr int greedy_length = 30;
constexpr int greedy_rounds = 20;
constexpr int jobs_taken_out = 6;

}  // namespace

LocalSearch::LocalSearch(const Problem& problem, std::uint64_t seed, StopCheck stop)
    : problem_(problem), random_(seed), stop_(std::move(stop)), inserter_(problem) {}

Time LocalSearch::descend_segment(Sequence& segment) {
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
  return cost;
}

void LocalSearch::descend(Sequence& sequence) {
  const int size = problem_.size();
  for (int first = 0, last = 0; last < size && !stop_(); first += descent_length / 2) {
    last = std::min(size, first + descent_length);
    inserter_.fix_around(sequence, first, last);
    Sequence segment(sequence.begin() + first, sequence.begin() + last);
    descend_segment(segment);
    std::copy(segment.begin(), segment.end(), sequence.begin() + first);
  }
}

void LocalSearch::perturb(Sequence& sequence) {
  const int size = problem_.size();
  const int length = std::min(size, greedy_length);
  const int first = std::clamp(random_.below(size) - length / 2, 0, size - length);
  inserter_.fix_around(sequence, first, first + length);
  Sequence best(sequence.begin() + first, sequence.begin() + first + length);
  Time best_cost = descend_segment(best);
  Sequence trial;
  Sequence taken_out;
  for (int round = 0; round < greedy_rounds && !stop_(); ++round) {
    trial = best;
    taken_out.clear();
    for (int count = std::min(jobs_taken_out, length); count > 0; --count) {
      const auto taken = trial.begin() + random_.below(static_cast<int>(trial.size()));
      taken_out.push_back(*taken);
      trial.erase(taken);
    }
    for (const JobId job : taken_out) inserter_.insert(trial, job);
    if (const Time cost = descend_segment(trial); cost <= best_cost) {
      best_cost = cost;
      best.swap(trial);
    }
  }
  std::copy(best.begin(), best.end(), sequence.begin() + first);
}

}  // namespace flowlag
