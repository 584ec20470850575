// The heuristics that users ask for by name.
#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "flowlag/heuristics.hpp"
#include "model/stop.hpp"

namespace flowlag {

/// In the order of `Rule`.
inline constexpr std::array<std::string_view, 9> rule_names{"H1", "H2",  "H3",   "H4", "H5",
                                                            "H6", "EDD", "WSPT", "ATC"};
inline constexpr std::array insertion_rules{Rule::h1, Rule::h2, Rule::h3,
                                            Rule::h4, Rule::h5, Rule::h6};
inline constexpr std::array dispatching_rules{Rule::edd, Rule::wspt, Rule::atc};

[[nodiscard]] inline std::string_view name_of(Rule rule) {
  return rule_names.at(static_cast<std::size_t>(rule));
}
[[nodiscard]] inline bool dispatches(Rule rule) {
  return rule >= Rule::edd;
}

/// Empty if it was stopped. Throws std::invalid_argument for H1 to H6 on an order book.
[[nodiscard]] std::optional<Sequence> sequence_by(const Instance& instance, Rule rule,
                                                  const StopCheck& stop);

}  // namespace flowlag
