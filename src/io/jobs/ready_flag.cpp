#include "io/jobs/ready_flag.hpp"

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/spelling.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// 8:30 is refused, since it may be a time of day, or hours and minutes, or minutes and seconds.
Number ready_time(const std::string& text) {
  std::optional<Number> number = parse_number(text, '.');
  if (!number || number->value < 0 || number->colons == 1) {
    throw InputError(fmt::format(
        "--ready: {} is not a time from the start of the plan, such as 90, 90min or 1:30:00; "
        "a date or a time of day needs --clock",
        in_quotes(text)));
  }
  if (number->colons == 2) number->unit = time_unit("s");
  number->value = std::min(number->value, power_of_ten(28));  // leaves room for a change of unit
  return *number;
}

}  // namespace

void check_ready_flag(const std::vector<std::string>& times) {
  if (!times.empty() && times.size() != 2)
    throw InputError("--ready takes a time for each of the two machines, as in --ready 0,45");
  for (const std::string& text : times) ready_time(text);
}

Input with_ready_flag(Input input, const std::vector<std::string>& times, bool converted) {
  check_ready_flag(times);
  const TimeUnit* const unit = time_unit(input.unit);
  DecimalReady ready{};
  bool bare = false;
  for (std::size_t machine = 0; machine < times.size(); ++machine) {
    const Number time = ready_time(times[machine]);
    if (time.value == 0) continue;
    if (time.unit != nullptr && unit == nullptr) {
      throw InputError(fmt::format(
          "--ready has {}, but the unit of the jobs' times is unknown; name it with --unit",
          in_quotes(times[machine])));
    }
    bare = bare || time.unit == nullptr;
    ready[machine] = time.unit == nullptr
                         ? time.value
                         : time.value * time.unit->milliseconds / unit->milliseconds;
  }
  if (bare && converted && unit != nullptr) {
    input.warnings.push_back(fmt::format(
        "--ready is taken to be in {}, as the results are; it may name its unit, as in 90min",
        unit->name));
  }
  return with_ready(std::move(input), ready);
}

}  // namespace flowlag
