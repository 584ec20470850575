// Whether a book's deadlines can be met, which is settled before its objective is looked at.
//
// Take some of the jobs, with their deadlines as due dates. Leaving jobs out of a sequence delays
// none of the others, so if these have tardiness in every order, the book has no schedule. And if
// the jobs with deadlines and all that must precede them have none, the rest can follow. So the
// solver answers the question itself, and its proof of a bound of 1 is the proof of infeasibility.
#pragma once

#include "flowlag/solve.hpp"

namespace flowlag {

/// What a solve for no tardiness found. It has settled nothing if a limit ended it.
struct Attempt {
  Sequence best;
  bool on_time = false;
  bool impossible = false;
};

/// Solves the part of a book that holds the `jobs`, with the options' first and last jobs. Unless
/// it is to be `exact`, only heuristics and simple bounds have a try.
using Attempter =
    std::function<Attempt(const Instance& part, const Options&, const Sequence& jobs, bool exact)>;

/// At most one of the two is given.
struct Feasibility {
  Sequence sequence;  ///< that keeps all rules
  Sequence conflict;  ///< the jobs of the last attempt that proved impossible
};

/// A conflict is made smaller in at most so many further attempts.
[[nodiscard]] Feasibility meet_deadlines(const Instance& instance, const Options& options,
                                         int most_attempts, const Attempter& attempt);

}  // namespace flowlag
