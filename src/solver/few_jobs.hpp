// A solve with few free jobs. It starts no thread and builds no network.
#pragma once

#include "model/parameters.hpp"
#include "search/monitor.hpp"

namespace flowlag {

class ProofLog;

/// A proved optimum. Empty if too many jobs are free, if a limit ends it, or if no sequence meets
/// the deadlines.
[[nodiscard]] std::optional<Result> solve_few_jobs(const Instance& instance, const Model& model,
                                                   const Options& options,
                                                   const Parameters& parameters, ProofLog* proof,
                                                   Monitor::Clock::time_point started);

}  // namespace flowlag
