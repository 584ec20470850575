// A user's own heuristic, as runs with a sequence or an objective each.
#pragma once

#include "study/run_table.hpp"
#include "study/summary.hpp"

namespace flowlag {

struct Comparison {
  std::string name;
  RunTable table;

  /// Each is worth the price of its sequence, or else its objective. Faulty rows, and sequences
  /// that break a deadline or a precedence, are noted and left out. A plan that beats the `best`
  /// replaces it.
  [[nodiscard]] std::vector<MethodRun> runs(const Item& item, const Input& input, Solution& best,
                                            Notes& notes) const;
};

}  // namespace flowlag
