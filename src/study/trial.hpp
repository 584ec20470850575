// The work of a study on one instance.
#pragma once

#include "study/catalogue.hpp"
#include "study/store.hpp"

namespace flowlag {

struct Outcome {
  enum Kind : int {
    proved,
    infeasible,
    open,
    busy,     ///< another run is at it
    skipped,  ///< interrupted
    failed,   ///< the instance cannot be read, or its proof fails
    fatal,    ///< the result cannot be written
  };
  Kind kind = skipped;
  std::string message = {};  ///< the error, or else a warning
};

[[nodiscard]] inline Outcome::Kind outcome_of(const Result& result) {
  if (result.infeasible()) return Outcome::infeasible;
  return result.optimal() ? Outcome::proved : Outcome::open;
}

struct TrialOptions {
  ReadOptions reading = {};
  bool proofs = false;       ///< whether each solve writes one, which is then checked
  bool checkpoints = false;  ///< whether each open instance keeps one
};

/// Whether a trial has nothing to add.
[[nodiscard]] bool is_finished(const Record& record, const Item& item, const TrialOptions& trial,
                               const Options& options);

/// Runs H1 to H6, if they are defined, and the solver within one time limit, unless the store has a
/// finished result. An unfinished one is the start, and its bound is kept.
[[nodiscard]] Outcome run_trial(const Item& item, const TrialOptions& trial, const Options& options,
                                const Store& store);

}  // namespace flowlag
