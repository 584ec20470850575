// Proofs as lists of numbers, for tests that change them or make them up.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "check/proof/proof.hpp"
#include "check/proof_file.hpp"

namespace flowlag {

using Numbers = std::vector<std::int64_t>;

inline constexpr std::string_view proof_magic = "flowlag proof\n";

/// The objective that the checker finds proved, unless it refuses.
inline std::optional<Time> certified(const checker::Given& given, const Numbers& numbers) {
  std::string bytes(proof_magic);
  for (const std::int64_t number : numbers) {
    std::uint64_t bits = number < 0 ? ~(2 * std::uint64_t(number)) : 2 * std::uint64_t(number);
    for (; bits >= 128; bits /= 128) bytes.push_back(static_cast<char>(128 + bits % 128));
    bytes.push_back(static_cast<char>(bits));
  }
  std::string_view left = bytes;
  try {
    return checker::verify(given, [&] { return std::exchange(left, {}); }).value;
  } catch (const checker::Refusal&) {
    return std::nullopt;
  }
}

inline std::optional<Time> certified(const Instance& instance, const Numbers& numbers) {
  return certified(given_by(instance), numbers);
}

}  // namespace flowlag
