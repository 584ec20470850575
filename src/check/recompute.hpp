#pragma once

#include "check/proof_file.hpp"
#include "flowlag/certificate.hpp"

namespace flowlag {

/// The lower bound that the certificate proves, whatever it claims; see docs/certificate.md.
/// Throws std::invalid_argument if the certificate breaks a condition, and CheckStopped.
[[nodiscard]] Time recompute_bound(const Instance& instance, const Certificate& certificate,
                                   const CheckLimits& limits = {}, const FixedJobs& fixed = {});

}  // namespace flowlag
