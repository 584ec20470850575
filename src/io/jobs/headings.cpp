#include "io/jobs/headings.hpp"

#include <algorithm>
#include <string>
#include <tuple>
#include <vector>

#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::size_t longest_heading = 80;

// The position of `word` among the words of `list`.
std::optional<int> find_in(std::string_view list, std::string_view word) {
  for (std::size_t at = list.find(word); at != std::string_view::npos && !word.empty();
       at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) {
      return static_cast<int>(std::count(list.begin(), list.begin() + at, ' '));
    }
  }
  return std::nullopt;
}

// Runs of letters and runs of digits, in lower case.
std::vector<std::string> tokens_of(std::string_view text) {
  std::vector<std::string> tokens;
  char previous = ' ';
  for (const char character : lower_case(trim(text))) {
    const bool kept = is_digit(character) || (character >= 'a' && character <= 'z') ||
                      static_cast<unsigned char>(character) >= 0x80;
    if (kept && (previous == ' ' || is_digit(previous) != is_digit(character)))
      tokens.emplace_back();
    if (kept) tokens.back() += character;
    previous = kept ? character : ' ';
  }
  return tokens;
}

// `name` is a heading's tokens, joined, without its unit and the words that say nothing.
std::optional<Heading> meaning_of(const std::string& name) {
  constexpr std::string_view machines =
      "p m machine mach maschine pm t tm pt op operation stage step station pj time";
  for (const auto& [field, number, letter, ordinal] :
       {std::tuple{p1_field, "1", "a", "first"}, std::tuple{p2_field, "2", "b", "second"}}) {
    const std::string_view text = name;
    if (text.ends_with(number) && find_in(machines, text.substr(0, text.size() - 1))) {
      return Heading{field, {}, text.size() == 2 && text[0] == 'p' ? 0 : 1};
    }
    std::string_view machine;  // as in "machine A" or "first stage"
    if (text.ends_with(letter)) machine = text.substr(0, text.size() - 1);
    if (text.starts_with(ordinal)) machine = text.substr(std::string_view(ordinal).size());
    if (machine.size() > 3 && find_in(machines, machine)) return Heading{field, {}, 1};
  }
  if (const auto doubt = find_in(
          "lag lags timelag timelags minlag minimumlag minimallag lagmin exactlag minwait mindelay "
          "delay timedelay wait waiting l lj lmin transport transfer cooling",
          name)) {
    return Heading{lag_field, {}, *doubt == 0 ? 0 : 1};
  }
  if (const auto doubt =
          find_in("maxlag lagmax maximumlag maximallag maxtimelag lagmaximum maxdelay delaymax "
                  "maximumdelay maxwait waitmax maximumwait maxwaiting lmax",
                  name)) {
    return Heading{max_lag_field, {}, *doubt == 0 ? 0 : 1};
  }
  if (const auto doubt = find_in(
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
        find_in("processing process proc time times duration processingtime proctime", token)
            .has_value();
    timed = timed || says_time;
    if (!says_time && !find_in("on of the in at", token) && (token != "j" || name.empty()))
      name += token;
  }
  return meaning_of(timed && (name == "1" || name == "2") ? "time" + name : name);
}

}  // namespace

std::optional<TimeUnit> time_unit(std::string_view word) {
  const std::vector<std::string> tokens = tokens_of(word.substr(0, longest_heading));
  if (tokens.size() != 1) return std::nullopt;
  for (const auto& [unit, spellings] :
       {std::pair{TimeUnit{"ms", 1}, "ms msec milliseconds"},
        std::pair{TimeUnit{"s", 1000}, "s sec secs second seconds"},
        std::pair{TimeUnit{"min", 60'000}, "min mins minute minutes"},
        std::pair{TimeUnit{"h", 3'600'000}, "h hr hrs hour hours"},
        std::pair{TimeUnit{"d", 86'400'000}, "d day days"},
        std::pair{TimeUnit{"weeks", 604'800'000}, "wk week weeks"}}) {
    if (find_in(spellings, tokens[0])) return unit;
  }
  return std::nullopt;
}

std::optional<Heading> read_heading(std::string_view text) {
  if (text.size() > longest_heading) return std::nullopt;
  if (text == "#") return Heading{job_field, {}, 99};
  std::vector<std::string> tokens = tokens_of(text);
  const std::optional<TimeUnit> unit = tokens.size() > 1 ? time_unit(tokens.back()) : std::nullopt;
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
