// The proof checker. This folder is all that must be trusted, and includes nothing from outside.
#pragma once

#include <functional>
#include <string_view>

#include "check/proof/shop.hpp"

namespace flowlag::checker {

/// Gives the next bytes of a proof, unpacked; none at its end.
using Source = std::function<std::string_view()>;

/// The bytes are no proof in a format that this checker knows, or they end too soon.
struct Unreadable : Refusal {
  using Refusal::Refusal;
};

/// What a proof shows if no sequence meets the deadlines.
inline constexpr Int no_sequence = INT64_MAX;

/// The objective that no sequence is below. Throws Refusal unless the proof shows it.
[[nodiscard]] Int verify(const Given& given, const Source& source);

}  // namespace flowlag::checker
