// An earlier order of jobs, made one of today's.
#pragma once

#include <string>

#include "flowlag/solve.hpp"

namespace flowlag {

/// The order with the jobs that it lacks, each where it costs least. Those that the options fix go
/// to their ends.
[[nodiscard]] Sequence completed(const Instance& instance, Sequence order, const Options& options);

/// The same from names, of which some may be no job's. The `warning` counts both kinds, and is
/// empty if there are none. Throws InputError if a job is there twice, or none is.
[[nodiscard]] Sequence start_from(const Instance& instance, const std::vector<std::string>& names,
                                  const Options& options, std::string& warning);

}  // namespace flowlag
