#pragma once

#include "flowlag/solve.hpp"
#include "io/results/occasion.hpp"
#include "system/sink.hpp"

namespace flowlag::cli {

/// What solve prints for people.
void write_result_text(const Sink& sink, const Input& input, const Result& result,
                       const Occasion& occasion);

}  // namespace flowlag::cli
