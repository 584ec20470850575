#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace flowlag {

/// What a proof calls each step. Only a checkpoint has the first and the last.
enum Code : int {
  leaf_code,
  potentials_code,
  narrower_cells_code,
  split_code,
  divide_code,
  enumerate_code,
  dolls_code,
  repricing_code,
  neighbours_code,
  anchored_dolls_code,
  deferral_code,
  search_code
};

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

  /// By its bits.
  Packer& real(double value) { return *this << std::bit_cast<std::int64_t>(value); }

  [[nodiscard]] std::size_t size() const { return bytes_.size(); }

  /// Compresses what has gathered, and starts anew.
  [[nodiscard]] std::string take();

 private:
  std::string bytes_;
};

struct BadCheckpoint : std::invalid_argument {
  explicit BadCheckpoint(const char* cause = "the checkpoint is damaged")
      : std::invalid_argument(cause) {}
};

/// Reads what packers wrote. Everything throws BadCheckpoint.
class Unpacker {
 public:
  /// They may hold so many bytes in all.
  Unpacker(const std::vector<std::string>& members, double most_bytes);

  bool operator==(const Unpacker&) const = default;

  [[nodiscard]] bool at_end() const { return next_ == bytes_.size(); }

  std::int64_t number() {
    std::uint64_t bits = 0;
    for (unsigned shift = 0; shift < 64 && next_ < bytes_.size(); shift += 7) {
      const std::uint64_t byte = static_cast<unsigned char>(bytes_[next_++]);
      bits |= byte % 128 << shift;
      if (byte < 128) return static_cast<std::int64_t>(bits / 2 ^ -(bits % 2));
    }
    throw BadCheckpoint();
  }

  template <typename Number = int>
  Number within(std::int64_t low, std::int64_t high) {
    const std::int64_t value = number();
    if (value < low || value > high) throw BadCheckpoint();
    return static_cast<Number>(value);
  }

  double real(double low, double high) {
    const auto value = std::bit_cast<double>(number());
    if (low <= value && value <= high) return value;
    throw BadCheckpoint();
  }

 private:
  std::string bytes_;
  std::size_t next_ = 0;
};

}  // namespace flowlag
