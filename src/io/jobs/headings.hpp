// What the text at the top of a column means.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace flowlag {

enum Field : std::size_t { p1_field, lag_field, p2_field, max_lag_field, job_field };

inline constexpr std::array time_fields{p1_field, lag_field, p2_field, max_lag_field};
inline constexpr std::array field_names{"p1", "lag", "p2", "max_lag", "job"};

struct TimeUnit {
  std::string_view name;
  std::int64_t milliseconds = 0;

  bool operator==(const TimeUnit&) const = default;
};

/// For a word such as "min", "Hours" or "(s)".
[[nodiscard]] std::optional<TimeUnit> time_unit(std::string_view word);

struct Heading {
  Field field = job_field;
  std::optional<TimeUnit> unit;
  int doubt = 0;  ///< of two headings for one field, the one with less of it is meant
};

[[nodiscard]] std::optional<Heading> read_heading(std::string_view text);

}  // namespace flowlag
