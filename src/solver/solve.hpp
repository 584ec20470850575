// The solver with what its public interface leaves out.
#pragma once

#include "flowlag/solve.hpp"
#include "model/parameters.hpp"

namespace flowlag {

class Checkpoint;
class ProofLog;

/// Throws std::invalid_argument, naming the option, if one is out of range.
void check_options(const Options& options);

/// Those of the instance's model.
[[nodiscard]] Parameters parameters_for(const Instance& instance);

/// With the model's own parameters, unless it gets `tuned` ones. Fills the `proof` if there is one,
/// and ignores that of the options. Carries a `checkpoint` on, and saves it at the end.
[[nodiscard]] Result solve(const Instance& instance, const Options& asked,
                           std::optional<Parameters> tuned, ProofLog* proof = nullptr,
                           Checkpoint* checkpoint = nullptr);

/// As far as the options' limits and flag let it get.
[[nodiscard]] Time network_bound(const Instance& instance, const Options& options);

}  // namespace flowlag
