// The inner loops over rows of potentials, with the jobs as 16-bit vector lanes. All instruction
// sets give the same integers.
#pragma once

#include <array>

#include "network/network.hpp"

namespace flowlag {

/// Rows are padded with zeros to a multiple of the first. The kernels take none above the second.
inline constexpr std::size_t row_alignment = 32;
inline constexpr int max_row_size = 512;

inline std::size_t row_size_for(int jobs) {
  return (jobs + row_alignment - 1) / row_alignment * row_alignment;
}

/// A table with one row of zeros for each block.
inline Potentials zero_rows(const Network& network, int jobs) {
  const std::size_t row_size = row_size_for(jobs);
  return {std::vector(network.blocks.size(), RowTable(row_size)), row_size};
}

/// The kernels share their loads and their sums across lanes among so many rows.
inline constexpr std::size_t rows_at_once = 4;

/// Leaves room for half of the greatest smoothing.
inline constexpr Potential max_potential = 32'600;
inline constexpr int max_smoothing = 254;

/// An arc as the averaging sees it from one of its ends, in units of the potentials.
class Link {
 public:
  Link() = default;
  Link(std::uint32_t length, NodeId node, unsigned job)
      : bits_(std::uint64_t{length} << 40U | std::uint64_t{node} << 16U | job) {}

  [[nodiscard]] std::int32_t length() const { return static_cast<std::int32_t>(bits_ >> 40U); }
  [[nodiscard]] NodeId node() const { return (bits_ >> 16U) % max_block_nodes; }
  [[nodiscard]] unsigned job() const { return bits_ & 0xffffU; }

 private:
  std::uint64_t bits_ = 0;
};

/// The links of a block's nodes in one direction. Each node has its best links first, in
/// nested working sets: few links matter at any time, and the others need only a look now and then.
struct Links {
  static constexpr int all = 2;  ///< the widest working set
  struct Range {
    std::uint32_t first = 0;
    std::array<std::uint32_t, all + 1> sizes{};
  };
  std::vector<Link> links;
  std::vector<Range> ranges;  ///< per node
};

/// One block of a pass of the averaging (see averaging.hpp).
struct BlockUpdate {
  Links& links;
  const Potential* source_rows;  ///< at the other ends of the links, just updated
  const std::int32_t* source_labels;
  const Potential* opposite_rows;  ///< of this block, from the pass in the other direction
  Potential* older_rows;           ///< those of the sweep before, for the momentum; may be null
  Potential* rows;                 ///< the results
  std::int32_t* labels;
  std::int32_t* totals;  ///< per node, the soft minimum over its links
  std::size_t row_size;
  int working_set;
  int smoothing;          ///< the width of the soft minimum of two potentials; even
  float temperature;      ///< that of the soft minimum over links
  std::int16_t momentum;  ///< in 2^-15
  /// How much longer than a node's best link those of each working set may be.
  std::array<std::int32_t, Links::all> margins;
};

struct RowKernels {
  std::int32_t (*sum_of_minima)(const Potential* a, const Potential* b, std::size_t size);
  /// Over the jobs whose bits are set.
  std::int32_t (*sum_over)(const Potential* row, const std::uint64_t* jobs, std::size_t size);
  /// The same for each of the `rows`. Both arrays must go on to a multiple of `rows_at_once`.
  void (*sums_over)(std::span<const Potential* const> rows, const std::uint64_t* jobs,
                    std::size_t size, std::int32_t* sums);
  /// Likewise, the sum of min(0, row - `from`) over the jobs whose bits are not set.
  void (*sums_of_falls)(std::span<const Potential* const> rows, const Potential* from,
                        const std::uint64_t* spared, std::size_t size, std::int32_t* sums);
  void (*average)(const BlockUpdate& update, std::span<const NodeId> nodes);
};

/// For each instruction set of this processor, the widest first.
[[nodiscard]] std::span<const RowKernels> row_kernels();

}  // namespace flowlag
