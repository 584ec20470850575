#pragma once

#include <cstdint>

namespace flowlag {

/// std::popcount, but inline: without flags for a particular x86 processor, that one is a call.
constexpr int count_bits(std::uint64_t word) {
  word -= word >> 1U & 0x5555555555555555U;
  word = (word & 0x3333333333333333U) + (word >> 2U & 0x3333333333333333U);
  return static_cast<int>(((word + (word >> 4U)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U >>
                          56U);
}

}  // namespace flowlag
