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

/// Runs H1 to H6, if they are defined, and the solver within one time limit, unless the store has a
/// finished result. An unfinished one is the start, and its bound is kept. With `proofs`, the solve
/// writes one, and it is checked.
[[nodiscard]] Outcome run_trial(const Item& item, const ReadOptions& reading,
                                const Options& options, bool proofs, const Store& store);

}  // namespace flowlag
