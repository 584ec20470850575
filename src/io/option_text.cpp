// An option's value from its text, and as such.
#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/containers/delimited.hpp"
#include "io/escape.hpp"
#include "io/input.hpp"
#include "io/option_table.hpp"
#include "io/option_values.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Texts = std::vector<std::string>;

// The comma before the next "key=", or the end. A heading may hold commas.
std::size_t end_of_choice(std::string_view text) {
  constexpr std::string_view key_letters =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_ ";
  for (std::size_t at = text.find(','); at != std::string_view::npos; at = text.find(',', at + 1)) {
    const std::size_t end = text.find_first_not_of(key_letters, at + 1);
    if (end != std::string_view::npos && text[end] == '=') return at;
  }
  return text.size();
}

// How each type of flag is read from its text, and written as such.
struct FlagText {
  const OptionRow& option;

  [[nodiscard]] std::string chosen(std::string_view text) const {
    if (option.choices.empty()) return std::string(text);
    static_cast<void>(choice(text, option.choices));
    return lower_case(text);
  }

  [[nodiscard]] int counted(std::string_view text) const {
    return whole(text, option.name == "round" ? 0 : 1);
  }

  void read(std::string_view text, std::string& value) const { value = chosen(text); }
  static void read(std::string_view /*text*/, bool& value) { value = true; }
  void read(std::string_view text, std::optional<bool>& value) const {
    value = chosen(text) == "yes";
  }
  void read(std::string_view text, std::optional<int>& value) const { value = counted(text); }
  static void read(std::string_view text, std::optional<LagKind>& value) {
    value = lag_kind(lower_case(text));
  }
  static void read(std::string_view text, Chains& chains) { chains.push_back(split_names(text)); }

  void read(std::string_view text, std::vector<int>& values) const {
    for (const std::string_view word : words_of(text, ", ")) values.push_back(counted(word));
  }

  void read(std::string_view text, Texts& values) const {
    if (!option.has(OptionRow::splits) || trim(text).empty()) return values.push_back(chosen(text));
    if (!option.has(OptionRow::repeats)) values.clear();
    for (const std::string& item : split_line(text, ',')) values.push_back(chosen(item));
  }

  static void read(std::string_view text, Choices& choices) {
    do {
      const std::string_view pair = text.substr(0, end_of_choice(text));
      text.remove_prefix(std::min(text.size(), pair.size() + 1));
      const std::size_t sign = pair.find('=');
      if (sign == std::string_view::npos)
        throw InputError(fmt::format("{} is not FIELD=VALUE, as in p1=Saw", in_quotes(pair)));
      const std::string key = lower_case(trim(pair.substr(0, sign)));
      std::string_view value = trim(pair.substr(sign + 1));
      if (value.size() > 1 && value.starts_with('"') && value.ends_with('"'))
        value = value.substr(1, value.size() - 2);
      if (!choices.emplace(key, value).second)
        throw InputError(fmt::format("{} is given twice", key));
    } while (!text.empty());
  }

  static Texts of(const std::string& value) { return {value}; }
  static Texts of(bool /*value*/) { return {""}; }
  static Texts of(std::optional<bool> value) { return {value == true ? "yes" : "no"}; }
  static Texts of(std::optional<int> value) { return {std::to_string(value.value_or(0))}; }
  static Texts of(std::optional<LagKind> value) {
    return {std::string(name_of(value.value_or(LagKind::min)))};
  }
  static Texts of(const std::vector<int>& values) {
    return {fmt::to_string(fmt::join(values, ","))};
  }

  static Texts of(const Chains& chains) {
    Texts texts;
    for (const Texts& chain : chains) texts.push_back(join_names(chain));
    return texts;
  }

  [[nodiscard]] Texts of(Texts values) const {
    if (!option.has(OptionRow::splits)) return values;
    for (std::string& value : values) value = list_item(value);
    return {fmt::to_string(fmt::join(values, ","))};
  }

  static Texts of(const Choices& choices) {
    Texts pairs;
    for (const auto& [key, value] : choices) pairs.push_back(fmt::format("{}={}", key, value));
    return {fmt::to_string(fmt::join(pairs, ","))};
  }
};

}  // namespace

std::string OptionRow::key() const {
  std::string text(name);
  std::ranges::replace(text, '-', '_');
  return text;
}

void OptionRow::set(Request& request, std::string_view text) const {
  if (is_for_reading()) return set(request.reading, text);
  take(request, FlagText{*this}.chosen(text));
}

void OptionRow::set(ReadOptions& options, std::string_view text) const {
  std::visit([&](auto* value) { FlagText{*this}.read(text, *value); }, slot(options));
}

void OptionRow::reset(ReadOptions& options) const {
  std::visit([]<typename Value>(Value* value) { *value = Value(); }, slot(options));
}

Texts OptionRow::texts(const ReadOptions& options) const {
  return std::visit(
      [&]<typename Value>(const Value* value) {
        return *value == Value() ? Texts() : FlagText{*this}.of(*value);
      },
      slot(const_cast<ReadOptions&>(options)));  // which is only read
}

ReadOptions with_flags(ReadOptions options, const Flags& flags) {
  for (const auto& [name, value, replaced] : flags) {
    const OptionRow& option = *read_option(name);
    const OptionRow::Slot slot = option.slot(options);
    if (Choices* const* const choices = std::get_if<Choices*>(&slot)) {
      Choices later;
      FlagText::read(value, later);
      later.merge(**choices);
      **choices = std::move(later);
      continue;
    }
    if (!replaced.empty()) std::erase(*std::get<Texts*>(slot), replaced);
    if (replaced.empty() || !value.empty()) option.set(options, value);
  }
  return options;
}

Flags flags_of(const ReadOptions& options) {
  Flags flags;
  for (const OptionRow& option : read_options()) {
    if (option.has(OptionRow::hidden)) continue;
    for (std::string& text : option.texts(options))
      flags.push_back({std::string(option.name), std::move(text)});
  }
  return flags;
}

}  // namespace flowlag
