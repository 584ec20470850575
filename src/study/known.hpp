// Best known values: flowlag's own table of the paper's design, and users' tables.
#pragma once

#include "study/run_table.hpp"

namespace flowlag {

struct Known {
  Solution best;
  Time lower_bound = 0;
  std::string source;
};

/// What `Known::source` calls the table in instances/paper-*.csv.
inline constexpr std::string_view own_table = "flowlag's table";

/// From that table, for an instance with the same jobs in any order and under any names.
[[nodiscard]] std::optional<Known> best_known(const Input& input);

/// From a user's table, by name. A row counts only if its sequence has its objective; other rows
/// are noted. Its bound is taken on trust.
[[nodiscard]] std::optional<Known> best_known(const RunTable& table, const Item& item,
                                              const Input& input, Notes& notes);

}  // namespace flowlag
