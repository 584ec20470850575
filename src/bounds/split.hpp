// Splitting: copy each node by how many jobs of a few chosen types are placed, and keep only the
// paths that place each of them exactly as often as it exists. Every real sequence does, so none is
// lost. This is successive sublimation (Ibaraki and Nakamura 1994).
//
// A type is counted only between its first and last position, so types far apart share the bits of
// one small state. All states of a node are one short vector, which lets two passes over the old
// network tell which copies will survive the filter before any is made.
#pragma once

#include <optional>
#include <span>

#include "bounds/network.hpp"

namespace flowlag {

/// The most bits of state at any position. Eight states fill a vector of 128 bits.
inline constexpr int max_split_bits = 3;

/// Splits a filtered network on the types with the largest `violations` that fit in `bits`. The
/// result is measured. Empty if stopped, if no type fits, or if it would exceed `max_arcs`.
[[nodiscard]] std::optional<Network> split(const Problem& problem, const Network& network,
                                           std::span<const double> violations, int bits,
                                           std::size_t max_arcs, const StopCheck& stop);

}  // namespace flowlag
