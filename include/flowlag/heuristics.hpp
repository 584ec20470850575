#pragma once

#include "flowlag/schedule.hpp"

namespace flowlag {

/// The insertion heuristics of Amdouni and Ladhari (2015), by which job they take next.
enum class Rule {
  h1,  ///< smallest PRTCTl priority
  h2,  ///< largest p1 + lag + p2
  h3,  ///< smallest p1
  h4,  ///< smallest p2
  h5,  ///< smallest p1 + lag
  h6,  ///< smallest p2 + lag
};

/// Ties go to the job that comes first in the instance, and to the earliest position.
[[nodiscard]] Solution heuristic(const Instance& instance, Rule rule);

}  // namespace flowlag
