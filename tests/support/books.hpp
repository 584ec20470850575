// Seeded random order books, and an oracle for them that steps through the working hours one unit
// of time after another.
#pragma once

#include "support/cases.hpp"

namespace flowlag {

struct BookCase {
  Instance instance;
  FixedJobs fixed;  ///< which the precedences allow

  /// Any objective and kind of lag, with or without each rule. Times are short if there are hours.
  static BookCase random(Dice& dice, int jobs);

  /// Nothing if the sequence breaks a deadline or a precedence, or moves a fixed job.
  [[nodiscard]] std::optional<Time> objective(const Sequence& sequence) const;
  /// Nothing if there is no schedule. For up to about 14 jobs.
  [[nodiscard]] std::optional<Sequence> best_sequence() const;
  [[nodiscard]] std::optional<Time> optimum() const;

  /// The same jobs with only these deadlines.
  [[nodiscard]] BookCase with_deadlines_of(const Sequence& jobs) const;
  [[nodiscard]] std::string text() const;
};

/// Like `random_parameters`, with lattices from a single point to a step of 1.
Parameters random_book_parameters(Dice& dice);

}  // namespace flowlag
