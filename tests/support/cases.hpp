// Seeded random instances for property tests.
#pragma once

#include <initializer_list>
#include <random>
#include <string>

#include "check/proof_file.hpp"
#include "solver/solve.hpp"

namespace flowlag {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  Time between(Time low, Time high) {
    return low + static_cast<Time>(engine_() % (high - low + 1));
  }
  int up_to(int high) { return static_cast<int>(between(1, high)); }
  bool chance(int percent) { return up_to(100) <= percent; }
  template <typename Value>
  Value one_of(std::initializer_list<Value> values) {
    return values.begin()[between(0, std::ssize(values) - 1)];
  }
  Sequence permutation(std::size_t size);

 private:
  std::mt19937_64 engine_;
};

/// Any kind of lag, with times from 0 to 10^9, and often ties, zeros and repeated jobs.
/// Half have setups, overlap or busy machines.
Instance random_instance(Dice& dice, int jobs);

/// Times from 1 to `longest`, and lags from 1 to `longest_lag`.
Instance uniform_instance(std::uint64_t seed, int jobs, Time longest, Time longest_lag,
                          LagKind lags = LagKind::min);

/// One time in four, any number of jobs at either end. Otherwise none.
FixedJobs random_fixed_jobs(Dice& dice, const Instance& instance);

inline bool keeps(const Sequence& sequence, const FixedJobs& fixed) {
  return std::equal(fixed.first.begin(), fixed.first.end(), sequence.begin()) &&
         std::equal(fixed.last.rbegin(), fixed.last.rend(), sequence.rbegin());
}

/// Without heuristics, and with steps at random and short ones, so that a few jobs meet them all.
Parameters stirred_parameters(Parameters parameters = {});

/// Mostly like those, with any techniques switched off.
Parameters random_parameters(Dice& dice, const Parameters& usual = {});

/// Sets one of the options' limits at random. It must outlive the solve.
class RandomLimit {
 public:
  RandomLimit(Dice& dice, Options& options, std::initializer_list<double> megabytes);

  [[nodiscard]] StopReason reason() const { return reason_; }

 private:
  std::atomic<bool> cancel_ = false;
  int reports_left_;
  StopReason reason_;
};

Instance worked_example(LagKind lags);

std::string describe(const Instance& instance);

/// The seeds of a property test: `quick` of them, times the variable FLOWLAG_EFFORT if it is set.
std::vector<std::uint64_t> seeds(int quick);

}  // namespace flowlag
