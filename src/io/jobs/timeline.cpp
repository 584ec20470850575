#include "io/jobs/timeline.hpp"

#include <algorithm>

#include "io/errors.hpp"
#include "io/spelling.hpp"

namespace flowlag {
namespace {

Decimal in_unit(Decimal milliseconds, const TimeUnit* unit) {
  if (unit == nullptr)
    throw InputError("the unit of the jobs' times is unknown; name it, as in --unit min");
  return milliseconds / unit->milliseconds;
}

}  // namespace

Moment Timeline::zero() const {
  if (!clock) throw InputError(R"(say when time 0 is, as in --clock "2026-03-02 06:00")");
  return *clock;
}

Decimal Timeline::length(std::chrono::milliseconds duration) const {
  return in_unit(duration.count() * decimal_one, unit);
}

std::optional<Decimal> Timeline::number(std::string_view text) const {
  const std::optional<Number> read = parse_number(text, '.');
  if (!read || read->colons == 1) return std::nullopt;
  const TimeUnit* const own = read->colons == 2 ? time_unit_spelt("s") : read->unit;
  const Decimal value = std::clamp(read->value, -power_of_ten(28), power_of_ten(28));
  return own == nullptr || value == 0 ? value : in_unit(value * own->milliseconds, unit);
}

}  // namespace flowlag
