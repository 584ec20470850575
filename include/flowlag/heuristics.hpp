#pragma once

#include "flowlag/schedule.hpp"

namespace flowlag {

/// By which job they take next. H1 to H6 are the insertion heuristics of Amdouni and Ladhari
/// (2015), for the plain problem. The others dispatch the released jobs of any instance.
enum class Rule {
  h1,    ///< smallest PRTCTl priority
  h2,    ///< largest p1 + lag + p2
  h3,    ///< smallest p1
  h4,    ///< smallest p2
  h5,    ///< smallest p1 + lag
  h6,    ///< smallest p2 + lag
  edd,   ///< earliest due date
  wspt,  ///< greatest weight per work, which is both operations with their setups
  atc,   ///< greatest apparent tardiness cost (Vepsalainen and Morton 1987), with a look-ahead of 2
};

/// Ties go to the job that comes first in the instance, and to the earliest position. A sequence
/// keeps the precedences, but may miss deadlines.
[[nodiscard]] Solution heuristic(const Instance& instance, Rule rule);

}  // namespace flowlag
