#include "io/time_zone.hpp"

#include <cstdlib>

#include <cctz/time_zone.h>
#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"
#include "system/local_zone.hpp"

namespace flowlag {
namespace {

using UnixSeconds = cctz::time_point<cctz::seconds>;

UnixSeconds in_seconds(UnixTime time) {
  return UnixSeconds(std::chrono::floor<cctz::seconds>(time));
}

cctz::civil_second civil(Moment moment) {
  return cctz::civil_second(1970) +
         in_seconds(moment.time_since_epoch()).time_since_epoch().count();
}

// A name may come from a result's file, and cctz would take a path for one.
bool load_zone(const std::string& name, cctz::time_zone& zone) {
  return !name.empty() && name[0] != '/' && name.find_first_of(".:\\") == std::string::npos &&
         name != "localtime" && cctz::load_time_zone(name, &zone);
}

}  // namespace

TimeZone::TimeZone(const std::string& name) {
  if (lower_case(name) == "none") return;
  const auto zone = std::make_shared<cctz::time_zone>();
  zone_ = zone;
  if (load_zone(name, *zone)) return;
  throw InputError(fmt::format(
      "{} is no time zone that this computer knows; write one such as Europe/Berlin, UTC or none",
      in_quotes(name)));
}

Moment TimeZone::shown_at(UnixTime time) const {
  return Moment(time + std::chrono::seconds(zone_ ? zone_->lookup(in_seconds(time)).offset : 0));
}

UnixTime TimeZone::first_time(Moment moment) const {
  if (!zone_) return moment.time_since_epoch();
  const auto fraction = moment - std::chrono::floor<std::chrono::seconds>(moment);
  return cctz::convert(civil(moment), *zone_).time_since_epoch() + fraction;
}

bool TimeZone::repeats(Moment moment) const {
  return zone_ && zone_->lookup(civil(moment)).kind == cctz::time_zone::civil_lookup::REPEATED;
}

// A week is shorter than any summer. cctz lists no transitions beyond those in its file.
bool TimeZone::changes_between(UnixTime from, UnixTime to) const {
  const auto offset = [&](UnixTime time) { return shown_at(time).time_since_epoch() - time; };
  to = std::min<UnixTime>(to, from + std::chrono::years(10));
  for (UnixTime time = to; time > from; time -= std::chrono::weeks(1)) {
    if (offset(time) != offset(from)) return true;
  }
  return false;
}

std::string name_of_local_zone() {
  const char* const variable = std::getenv("TZ");
  std::string name = variable != nullptr ? variable : "";
  if (name.starts_with(':')) name.erase(0, 1);
  if (variable == nullptr || name.starts_with('/')) name = zone_of_system(name);
  cctz::time_zone zone;
  if (find_word("UTC0 Etc/UTC", name) || (variable != nullptr && *variable == 0)) return "UTC";
  if (load_zone(name, zone)) return name;
  throw InputError(
      "this computer's time zone has no known name; give the shop's, as in `--time-zone "
      "Europe/Berlin`, or `--time-zone none` for a clock without summer time",
      {{"time-zone", "none"}});
}

}  // namespace flowlag
