// All that a user may ask for. Each member has a row in option_table.cpp.
#pragma once

#include <filesystem>

#include "flowlag/solve.hpp"
#include "io/read_options.hpp"

namespace flowlag {

/// A result, a plan or an order of jobs, before it is parsed.
struct GivenPlan {
  /// Names between commas, or a file. With one of the next, it is only how messages call that.
  std::string text;
  std::optional<std::string> bytes = std::nullopt;  ///< of a file
  std::optional<std::vector<std::string>> names = std::nullopt;
};

struct Request {
  ReadOptions reading = {};
  Options solving = {};  ///< without its orders of jobs, which the next three give by name
  std::optional<GivenPlan> start = std::nullopt;
  std::optional<GivenPlan> first = std::nullopt;
  std::optional<GivenPlan> last = std::nullopt;

  std::optional<GivenPlan> replan = std::nullopt;
  std::string freeze = {};
  /// The share of its objective that a plan may lose for staying near the old one.
  std::optional<double> worth = std::nullopt;
  std::string unreported = {};

  std::optional<GivenPlan> sequence = std::nullopt;
  std::optional<GivenPlan> against = std::nullopt;

  std::vector<std::filesystem::path> outputs = {};
  std::optional<std::filesystem::path> gantt = std::nullopt;
  std::string gantt_by = {};
  std::optional<std::filesystem::path> proof = std::nullopt;  ///< to write, or to check
  std::optional<std::filesystem::path> checkpoint = std::nullopt;
};

}  // namespace flowlag
