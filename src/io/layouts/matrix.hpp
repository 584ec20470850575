// Flow shop benchmarks: sizes and a matrix of times, as Taillard, VRF and OR-Library have them.
#pragma once

#include <optional>

#include "io/jobs/columns.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// Whether sizes and the plain numbers that fit them come before any header.
[[nodiscard]] bool opens_with_matrix(const Table& table, const ReadOptions& options);

/// A column for each machine of the instance that --instance picks, and for each further section
/// with a number per job. Empty if the table has no sizes. Throws InputError.
[[nodiscard]] std::optional<Columns> sized_matrix(Table& table, const ReadOptions& options,
                                                  Warnings& warnings);

}  // namespace flowlag
