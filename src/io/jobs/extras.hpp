// What a planner's export has beside its times: the lines of orders, the names of the machines, and
// the columns that a plan should carry.
#pragma once

#include "io/input.hpp"
#include "io/jobs/survey.hpp"

namespace flowlag {

/// The columns that --keep and --columns line= name. Throws InputError if one is not there.
[[nodiscard]] std::vector<std::size_t> extra_columns(const Survey& survey, const Places& places,
                                                     const ReadOptions& options);

/// Adds its line to each job's name, as in 4711/10. Throws InputError if a name repeats and the
/// options do not say how to tell its lines apart.
void name_lines(const Survey& survey, const std::vector<const Row*>& rows,
                const ReadOptions& options, std::vector<DecimalJob>& jobs);

void add_extras(const Survey& survey, const Places& places, const std::vector<const Row*>& rows,
                const ReadOptions& options, Input& input);

}  // namespace flowlag
