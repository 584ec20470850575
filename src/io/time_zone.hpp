// Between what the clock on the wall shows and the time that passes. cctz knows the zones.
#pragma once

#include <chrono>
#include <memory>
#include <string>

namespace cctz {
class time_zone;
}

namespace flowlag {

/// What a clock on the wall shows.
using Moment = std::chrono::sys_time<std::chrono::milliseconds>;
/// Since 1970 in UTC.
using UnixTime = std::chrono::milliseconds;

class TimeZone {
 public:
  /// Without summer time, and without a relation to UTC.
  TimeZone() = default;
  /// Such as Europe/Berlin, or none. Throws InputError.
  explicit TimeZone(const std::string& name);

  [[nodiscard]] bool is_none() const { return !zone_; }
  [[nodiscard]] Moment shown_at(UnixTime time) const;
  /// When clocks first reach the moment, or jump past it.
  [[nodiscard]] UnixTime first_time(Moment moment) const;
  /// Whether clocks show it twice, as when summer time ends.
  [[nodiscard]] bool repeats(Moment moment) const;
  [[nodiscard]] bool changes_between(UnixTime from, UnixTime to) const;

 private:
  std::shared_ptr<const cctz::time_zone> zone_;
};

/// Throws InputError if it has none that another computer would know.
[[nodiscard]] std::string name_of_local_zone();

}  // namespace flowlag
