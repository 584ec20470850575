// Flow shop benchmark files: Taillard, VRF, OR-Library, and a bare matrix after "n m".
#pragma once

#include "io/reader.hpp"

namespace flowlag {

/// Empty if the text is in none of these layouts. Throws InputError.
[[nodiscard]] std::optional<Input> read_benchmark(std::string copy, const ReadOptions& options);

}  // namespace flowlag
