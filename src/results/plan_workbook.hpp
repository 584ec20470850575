#pragma once

#include <optional>
#include <string>

#include "flowlag/solve.hpp"
#include "results/occasion.hpp"

namespace flowlag {

/// An .xlsx file with the sheets Schedule and Summary, and one for each machine.
[[nodiscard]] std::string plan_workbook(const Input& input, const Result& result,
                                        const Occasion& occasion);

}  // namespace flowlag
