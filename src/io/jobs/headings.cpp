#include "io/jobs/headings.hpp"

#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t longest_heading = 80;

// `name` is a heading's tokens, joined, without its unit and the words that say nothing.
std::optional<Heading> meaning_of(const std::string& name) {
  constexpr std::string_view machines =
      "p m machine mach maschine pm t tm pt op operation stage step station pj time";
  for (const auto& [field, number, letter, ordinal] :
       {std::tuple{p1_field, "1", "a", "first"}, std::tuple{p2_field, "2", "b", "second"}}) {
    const std::string_view text = name;
    if (text.ends_with(number) && find_word(machines, text.substr(0, text.size() - 1))) {
      return Heading{field, {}, text.size() == 2 && text[0] == 'p' ? 0 : 1};
    }
    std::string_view machine;  // as in "machine A" or "first stage"
    if (text.ends_with(letter)) machine = text.substr(0, text.size() - 1);
    if (text.starts_with(ordinal)) machine = text.substr(std::string_view(ordinal).size());
    if (machine.size() > 3 && find_word(machines, machine)) return Heading{field, {}, 1};
  }
  if (const auto doubt = find_word(
          "lag lags timelag timelags minlag minimumlag minimallag lagmin exactlag minwait mindelay "
          "delay timedelay wait waiting l lj lmin transport transfer cooling",
          name)) {
    return Heading{lag_field, {}, *doubt == 0 ? 0 : 1};
  }
  if (const auto doubt =
          find_word("maxlag lagmax maximumlag maximallag maxtimelag lagmaximum maxdelay delaymax "
                    "maximumdelay maxwait waitmax maximumwait maxwaiting lmax",
                    name)) {
    return Heading{max_lag_field, {}, *doubt == 0 ? 0 : 1};
  }
  if (const auto doubt = find_word(
          "job jobs jobname jobid jobno jobnumber jobnr name task taskname taskid order orderid "
          "orderno ordernumber id product part item batch lot j no nr number",
          name)) {
    return Heading{job_field, {}, *doubt};
  }
  return std::nullopt;
}

std::optional<Heading> meaning_of(const std::vector<std::string>& tokens) {
  std::string name;
  bool timed = false;
  for (const std::string& token : tokens) {
    const bool says_time =
        find_word("processing process proc time times duration processingtime proctime", token)
            .has_value();
    timed = timed || says_time;
    if (!says_time && !find_word("on of the in at", token) && (token != "j" || name.empty()))
      name += token;
  }
  return meaning_of(timed && (name == "1" || name == "2") ? "time" + name : name);
}

}  // namespace

std::optional<Heading> read_heading(std::string_view text) {
  if (text.size() > longest_heading) return std::nullopt;
  if (text == "#") return Heading{job_field, {}, 99};
  std::vector<std::string> tokens = tokens_of(text);
  const TimeUnit* const unit = tokens.size() > 1 ? time_unit(tokens.back()) : nullptr;
  if (unit) tokens.pop_back();
  std::optional<Heading> heading = meaning_of(tokens);
  if (heading) heading->unit = unit;
  // Any other remark in brackets, such as (hh:mm:ss).
  const std::size_t bracket = text.find_first_of("([");
  if (!heading && bracket != std::string_view::npos) {
    heading = meaning_of(tokens_of(text.substr(0, bracket)));
    if (heading) heading = Heading{heading->field, unit, heading->doubt + 1};
  }
  return heading;
}

}  // namespace flowlag
