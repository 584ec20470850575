// From an old plan, today's file and the facts in both to the state of the shop.
#pragma once

#include "replan/shop.hpp"

namespace flowlag {

/// `old` is from `rows_for`. Gives `today` steps of time that are fine enough for all that has
/// happened. Throws InputError.
[[nodiscard]] Shop take_stock(Input& today, const std::string& file, const Plan& old,
                              const ReadOptions& given, Unreported unreported);

}  // namespace flowlag
