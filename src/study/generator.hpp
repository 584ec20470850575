// Random instances. docs/study.md specifies the generator, which must never change.
#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "io/input.hpp"

namespace flowlag {

inline constexpr std::array paper_sizes{20, 30, 50, 70, 100, 200};

struct Range {
  Time low = 0;
  Time high = 0;
};

/// What a user asks for. Ranges that are given replace those of the set.
struct Recipe {
  bool paper = false;  ///< the paper's sets, sizes and count, where none are given
  std::vector<std::string> sets = {};
  std::vector<int> sizes = {};
  std::optional<int> count = std::nullopt;  ///< per set and size
  std::optional<Range> p1 = std::nullopt;
  std::optional<Range> lag = std::nullopt;
  std::optional<Range> p2 = std::nullopt;
  std::optional<Range> window = std::nullopt;  ///< of max_lag - lag
  std::optional<std::string> name = std::nullopt;
  std::uint64_t seed = 0;
  std::optional<Range> setup1 = std::nullopt;
  std::optional<Range> setup2 = std::nullopt;
  // These add to any set, and leave its times as they are. Percent is of the busier machine's work.
  std::optional<Range> weight = std::nullopt;
  std::optional<Range> release_percent = std::nullopt;
  std::optional<Range> due_percent = std::nullopt;  ///< after the job could end at the earliest
  /// In its place, the design of Potts and Van Wassenhove (1985): a set for each pair of these.
  std::vector<double> tardiness_factors = {};
  std::vector<double> due_ranges = {};
};

/// Visits each instance with its name, as in S1_50_0. Throws std::invalid_argument.
void generate_each(const Recipe& recipe,
                   const std::function<void(const std::string&, const Input&)>& visit);

/// Returns how many there are. If a file name is taken by other content, it throws before it
/// writes any.
std::size_t write_instances(const Recipe& recipe, const std::filesystem::path& folder);

}  // namespace flowlag
