// Enumerates the suffixes of sequences from the back, to raise the labels that bound a prefix.
//
// An enumeration grows exponentially with the gap that it must close, and the gap is spread along
// the sequence. So what this one closes at the back, the one from the front need not.
//
// Proof: a suffix from node v with the jobs S has the bound net length - p(v, S) + so_far(v), which
// never falls as the suffix grows. So it is at least the smaller of the frontier's limit and the
// best state at v, and that less so_far(v) is a valid to_go(v) (see reduced_network.hpp).
#pragma once

#include "decomposition/reduced_network.hpp"

namespace flowlag {

/// For at most `max_job_bits` jobs. The labels stay valid if stopped.
/// Returns the frontier's limit at each layer but the last.
std::vector<Ticks> enumerate_suffixes(const Problem& problem, ReducedNetwork& reduced,
                                      std::size_t width, const StopCheck& stop);

}  // namespace flowlag
