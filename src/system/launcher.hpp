// What mpirun, srun and their like tell a process about its neighbours.
#pragma once

#include <optional>

namespace flowlag {

/// How many processes a launcher has started side by side on this machine, this one included.
[[nodiscard]] int ranks_on_node();

/// The cores that the launcher has set aside for this process, if it says.
[[nodiscard]] std::optional<int> cores_per_rank();

}  // namespace flowlag
