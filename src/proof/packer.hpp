#pragma once

#include <cstdint>
#include <span>
#include <string>

namespace flowlag {

/// The numbers of a proof, as one member of a gzip file (see docs/proof.md).
class Packer {
 public:
  explicit Packer(std::string text = {}) : bytes_(std::move(text)) {}

  Packer& operator<<(std::int64_t number) {
    auto bits = static_cast<std::uint64_t>(number) << 1U ^ static_cast<std::uint64_t>(number >> 63);
    for (; bits >= 128; bits >>= 7U) bytes_.push_back(static_cast<char>(bits | 128U));
    bytes_.push_back(static_cast<char>(bits));
    return *this;
  }

  Packer& operator<<(std::span<const std::int64_t> numbers) {
    for (const std::int64_t number : numbers) *this << number;
    return *this;
  }

  [[nodiscard]] std::size_t size() const { return bytes_.size(); }

  /// Compresses what has gathered, and starts anew.
  [[nodiscard]] std::string take();

 private:
  std::string bytes_;
};

}  // namespace flowlag
