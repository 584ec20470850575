// Plans without a search: an order of the user's, or one of H1 to H6.
#pragma once

#include "app/source.hpp"
#include "flowlag/heuristics.hpp"
#include "model/stop.hpp"
#include "results/planned.hpp"

namespace flowlag {

struct Scheduled {
  Planned planned;
  Warnings warnings;  ///< about the orders
};

/// Times the rows of `order`, and says what differs from the plan `against`. Throws InputError.
[[nodiscard]] Scheduled schedule(std::shared_ptr<const Input> input, const Plan& order,
                                 const std::optional<Plan>& against = {});

/// The same for a request's `sequence`. The jobs are read with the flags of `against`, or else of
/// that sequence.
[[nodiscard]] Scheduled schedule(const Source& source, const Request& request);

/// Empty if it was stopped. Throws InputError for H1 to H6 on an order book.
[[nodiscard]] std::optional<Planned> construct(std::shared_ptr<const Input> input, Rule rule,
                                               const StopCheck& stop);

}  // namespace flowlag
