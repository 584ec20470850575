// What the text at the top of a column means, in English and some other languages.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "io/decimal.hpp"
#include "io/time_unit.hpp"

namespace flowlag {

enum Field : std::size_t {
  job_field,
  p1_field,
  lag_field,
  max_lag_field,
  p2_field,
  setup1_field,
  setup2_field,
  quantity_field,
  weight_field,
  release_field,
  due_field,
  deadline_field,
  after_field
};

/// As the native format has them.
inline constexpr std::array field_names{"job",    "p1",       "lag",      "max_lag", "p2",
                                        "setup1", "setup2",   "quantity", "weight",  "release",
                                        "due",    "deadline", "after"};
inline constexpr std::array all_fields{job_field,    p1_field,      lag_field,    max_lag_field,
                                       p2_field,     setup1_field,  setup2_field, quantity_field,
                                       weight_field, release_field, due_field,    deadline_field,
                                       after_field};
inline constexpr std::array time_fields{p1_field,      lag_field,    p2_field,
                                        max_lag_field, setup1_field, setup2_field};
/// Of an order book. `read_heading` gives none of them; `book_heading` does.
inline constexpr std::array book_fields{weight_field, release_field, due_field, deadline_field,
                                        after_field};
inline constexpr std::array date_fields{release_field, due_field, deadline_field};

constexpr bool is_date_field(Field field) {
  return field == release_field || field == due_field || field == deadline_field;
}

/// Headings further right are not looked up.
inline constexpr std::size_t most_headings = 20'000;

/// The machine that the heading of a setup names: "saw" in "Saw setup", "m2" and 2 in "Setup M2".
struct SetupOf {
  std::string name = {};
  std::optional<int> number = std::nullopt;
};

/// What a heading, or a cell in a row of units, says of the times below it.
struct Measure {
  const TimeUnit* unit = nullptr;
  const TimeUnit* last_part = nullptr;  ///< of a time such as 1:30: min for "h:mm", s for "mm:ss"
  int pieces = 0;     ///< that a time is for: 1 for "min/pc", 100 for "h/100 pcs", 0 for the job
  bool rate = false;  ///< as "pcs/h", which is no time
  enum class Doubt : std::uint8_t {
    none,
    remark,        ///< words in brackets that are no unit, as in "Lag (oven)"
    working_time,  ///< as "working hours", which only work counts in
    unknown_unit,  ///< as "shifts" or "1/100 h"
  };
  Doubt doubt = Doubt::none;
  Decimal factor = decimal_one;  ///< how many of the unit 1 is
};

struct Heading {
  /// What a column holds that is no field: the first three are those of a row per operation.
  enum class Topic { unknown, machine, step, time, foreign };

  std::optional<Field> field = std::nullopt;
  int doubt = 0;  ///< of two headings for one field, the one with less of it is meant
  Topic topic = Topic::unknown;
  /// "M" and 3 for M3. The family is empty unless the heading is that of a numbered machine.
  std::string family = {};
  int number = 0;
  Measure measure = {};
  bool counts_pieces = false;  ///< as "Quantity" does, which is a field only beside times per piece
  /// Which field a setup is depends on the machines that are chosen. Its topic is `foreign`, except
  /// that of s1 and s2, which may be anything.
  std::optional<SetupOf> setup = std::nullopt;

  [[nodiscard]] bool is_setup() const { return setup && topic == Topic::foreign; }
  [[nodiscard]] bool known() const { return field || topic != Topic::unknown || !family.empty(); }
};

[[nodiscard]] Heading read_heading(std::string_view text);

/// Whether a caption announces such as due dates, setups or lags, and not jobs or their times.
[[nodiscard]] bool names_other_data(std::string_view caption);

/// As "Order date" and "Liefertermin" do.
[[nodiscard]] bool speaks_of_dates(std::string_view heading);

/// Whether any word of the text is in the list.
[[nodiscard]] bool has_word_of(std::string_view list, std::string_view text);

/// Whether jobs are called so too, as P1, P2, P3 for products or T1, T2, T3 for tasks.
[[nodiscard]] bool could_name_jobs(std::string_view family);

}  // namespace flowlag
