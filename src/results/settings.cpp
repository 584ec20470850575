#include "results/settings.hpp"

#include <fmt/format.h>

#include "io/option_record.hpp"
#include "io/text.hpp"
#include "results/result_json.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {

// A file does not say whether its lags are minimum or exact, but it shows its windows.
void Settings::set_lags(LagKind lags) {
  flags.lags = lags == LagKind::window ? std::nullopt : std::optional(lags);
}

void Settings::set_ready(DecimalReady ready) {
  flags.ready.clear();
  for (const Decimal time : ready) {
    if (ready != DecimalReady{})
      flags.ready.push_back(to_text(time) + (time_unit(unit) != nullptr ? " " + unit : ""));
  }
}

ReadOptions Settings::as_it_was_read() const {
  ReadOptions options = flags;
  if (first_release) options.read_as = "0.1";
  if (replan) options.now = replan->at("now").text();
  return options;
}

std::optional<UnixTime> Settings::zero() const {
  if (flags.clock.empty()) return std::nullopt;
  return Timeline(with_time_zone(as_it_was_read()), nullptr).zero();
}

Settings settings_in(const Json& json) {
  Settings settings;
  const auto book = json.find("book");
  const auto version = json.find("format_version");
  settings.book = book.has_value();
  settings.first_release = version ? version->whole() < format_version : settings.book;
  if (const auto flags = book ? book : json.find("flags")) settings.flags = recorded_flags(*flags);
  if (!settings.flags.clock.empty() && settings.flags.time_zone.empty())
    settings.flags.time_zone = "none";
  if (const auto unit = json.find("unit")) settings.unit = unit->string();
  if (const auto lags = json.find("lags")) settings.set_lags(lag_kind(lags->string()));
  if (const auto ready = ready_in(json)) settings.set_ready(*ready);
  if (json.find("format_version")) settings.proved = false;  // an order of the user's has no status
  if (const auto status = json.find("status"))
    settings.proved = status->string().starts_with("optimal");
  if (const auto last = json.find("last")) settings.last = strings_in(*last);
  settings.replan = json.find("replan");
  return settings;
}

std::string flags_member(const Input& input) {
  const std::string flags = book_record(input.asked);
  return input.book || flags != "{}"
             ? fmt::format(R"("{}": {})", input.book ? "book" : "flags", flags)
             : "";
}

std::string settings_json(const Input& input, const Result& result, const Occasion& occasion,
                          bool with_flags) {
  std::string members;
  const auto add = [&](std::string_view key, const std::string& value) {
    members += fmt::format(R"(, "{}": {})", key, value);
  };
  if (with_flags && !flags_member(input).empty()) members += ", " + flags_member(input);
  if (input.instance.lags() == LagKind::exact || input.asked.lags)
    add("lags", json_string(name_of(input.instance.lags())));
  if (input.instance.ready() != Ready{}) add("ready", ready_json(input));
  if (!result.last.empty()) add("last", json_strings(names_of(input.instance, result.last)));
  if (occasion.past) add("replan", past_json(input, *occasion.past));
  if (with_flags && members.empty() && (occasion.given || result.optimal())) return {};
  if (!input.unit.empty()) add("unit", json_string(input.unit));
  if (!occasion.given) add("status", json_string(status_of(result, occasion)));
  return fmt::format(R"({{"format_version": {}{}}})", format_version, members);
}

std::vector<std::string_view> cell_sized(std::string_view text) {
  constexpr std::size_t longest = 15'000;  // bytes
  std::vector<std::string_view> pieces;
  while (!text.empty()) {
    // A piece ends between two visible letters, since spreadsheets trim their cells.
    std::size_t size = std::min(text.size(), longest);
    const auto may_end = [&](std::size_t at) {
      return first_character(text.substr(at)) && text[at] != ' ' && text[at - 1] != ' ';
    };
    while (size < text.size() && size > longest / 2 && !may_end(size)) --size;
    pieces.push_back(text.substr(0, size));
    text.remove_prefix(size);
  }
  return pieces;
}

}  // namespace flowlag
