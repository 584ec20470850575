#pragma once

#include "flowlag/certificate.hpp"

namespace flowlag {

/// The lower bound that the certificate proves, whatever it claims. docs/certificate.md has the
/// method and its proof. Throws std::invalid_argument if the certificate breaks a condition of it.
[[nodiscard]] Time recompute_bound(const Instance& instance, const Certificate& certificate);

}  // namespace flowlag
