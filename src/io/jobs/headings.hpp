// What the text at the top of a column means, in English and some other languages.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "io/time_unit.hpp"

namespace flowlag {

enum Field : std::size_t { job_field, p1_field, lag_field, max_lag_field, p2_field };

/// As the native format has them.
inline constexpr std::array field_names{"job", "p1", "lag", "max_lag", "p2"};
inline constexpr std::array all_fields{job_field, p1_field, lag_field, max_lag_field, p2_field};
inline constexpr std::array time_fields{p1_field, lag_field, p2_field, max_lag_field};

/// Headings further right are not looked up.
inline constexpr std::size_t most_headings = 20'000;

struct Heading {
  /// What a column holds that is no field: the first three are those of a row per operation.
  enum class Topic { unknown, machine, step, time, foreign };

  std::optional<Field> field = std::nullopt;
  int doubt = 0;  ///< of two headings for one field, the one with less of it is meant
  Topic topic = Topic::unknown;
  /// "M" and 3 for M3. The family is empty unless the heading is that of a numbered machine.
  std::string family = {};
  int number = 0;
  const TimeUnit* unit = nullptr;

  [[nodiscard]] bool known() const { return field || topic != Topic::unknown || !family.empty(); }
};

[[nodiscard]] Heading read_heading(std::string_view text);

/// Whether jobs are called so too, as P1, P2, P3 for products or T1, T2, T3 for tasks.
[[nodiscard]] bool could_name_jobs(std::string_view family);

}  // namespace flowlag
