// What the text at the top of a column means.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "io/time_unit.hpp"

namespace flowlag {

enum Field : std::size_t { p1_field, lag_field, p2_field, max_lag_field, job_field };

inline constexpr std::array time_fields{p1_field, lag_field, p2_field, max_lag_field};
inline constexpr std::array field_names{"p1", "lag", "p2", "max_lag", "job"};

struct Heading {
  Field field = job_field;
  const TimeUnit* unit = nullptr;
  int doubt = 0;  ///< of two headings for one field, the one with less of it is meant
};

[[nodiscard]] std::optional<Heading> read_heading(std::string_view text);

}  // namespace flowlag
