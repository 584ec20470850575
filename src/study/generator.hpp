// Random instances. docs/study.md specifies the generator, which must never change.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "flowlag/instance.hpp"

namespace flowlag {

struct Range {
  Time low = 0;
  Time high = 0;
};

struct Family {
  std::string name;
  Range p1;
  Range lag;
  Range p2;
  std::optional<Range> window = std::nullopt;  ///< of max_lag - lag
};

/// S1 to S4. Throws std::invalid_argument for any other name.
[[nodiscard]] Family paper_set(std::string_view name);

/// Throws std::invalid_argument if a range or the number of jobs is not valid.
[[nodiscard]] Instance generate(const Family& family, int jobs, int index, std::uint64_t seed);

struct Design {
  std::vector<Family> families;
  std::vector<int> sizes;
  int count = 1;  ///< per family and size
  std::uint64_t seed = 0;
};

[[nodiscard]] Design paper_design();

/// Writes files named as in S1_50_0.csv and returns how many. If one of these names is taken by
/// other content, it throws before it writes any.
std::size_t write_design(const Design& design, const std::filesystem::path& folder);

}  // namespace flowlag
