// From all that is known of an instance to its row in a study's tables.
#pragma once

#include <span>

#include "flowlag/heuristics.hpp"
#include "study/comparison.hpp"
#include "study/known.hpp"
#include "study/store.hpp"

namespace flowlag {

/// A known or compared plan that beats the record's becomes its plan, and is stored. A known bound
/// counts only in the observation, unless a plan refutes it.
[[nodiscard]] Observation observe(const Item& item, const Input& input, Record record,
                                  std::span<const Rule> rules,
                                  const std::vector<Comparison>& comparisons, const Known* known,
                                  const Store& store, Notes& notes);

/// What every reader of the tables must know. Also warns of heuristics that were cut short.
void add_remarks(Summary& summary, std::size_t items, Notes& notes);

}  // namespace flowlag
