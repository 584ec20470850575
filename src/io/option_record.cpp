#include "io/option_record.hpp"

#include <algorithm>
#include <climits>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/errors.hpp"
#include "io/input.hpp"
#include "io/option_table.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// Calls `visit` with the option and its member of each of the flags.
template <typename Visitor>
void visit_member(const Visitor& visit, const OptionRow& option, ReadOptions& flags,
                  ReadOptions& others) {
  std::visit(
      [&]<typename Value>(Value* value) { visit(*value, *std::get<Value*>(option.slot(others))); },
      option.slot(flags));
}

// How each type of flag is written and read.
struct FlagJson {
  static std::string of(const std::string& text) { return json_string(text); }
  static std::string of(bool value) { return value ? "true" : "false"; }
  static std::string of(LagKind lags) { return json_string(name_of(lags)); }
  static std::string of(int value) { return std::to_string(value); }

  template <typename Value>
  static std::string of(const std::optional<Value>& value) {
    return value ? of(*value) : "null";
  }

  template <typename Value>
  static std::string of(const std::vector<Value>& values) {
    std::string items;
    for (const Value& value : values) items += (items.empty() ? "" : ", ") + of(value);
    return '[' + items + ']';
  }

  static std::string of(const Choices& choices) {
    std::string items;
    for (const auto& [key, value] : choices)
      items += fmt::format("{}{}: {}", items.empty() ? "" : ", ", of(key), of(value));
    return '{' + items + '}';
  }

  static void expect(const Json& json, bool condition, std::string_view kind) {
    if (!condition)
      throw InputError(json.line(), fmt::format("{} must be {}", in_quotes(json.key()), kind));
  }

  static void read(const Json& json, std::string& text) { text = json.string(); }

  static void read(const Json& json, LagKind& lags) { lags = lag_kind(json.string()); }

  static void read(const Json& json, bool& value) {
    expect(json, json.kind() == Json::Kind::boolean, "true or false");
    value = json.text() == "true";
  }

  static void read(const Json& json, int& value) {
    expect(json, json.whole() >= 0 && json.whole() <= INT_MAX, "a number from 0");
    value = static_cast<int>(json.whole());
  }

  template <typename Value>
  static void read(const Json& json, std::optional<Value>& value) {
    read(json, value.emplace());
  }

  template <typename Value>
  static void read(const Json& json, std::vector<Value>& values) {
    for (const Json& item : json.array()) read(item, values.emplace_back());
  }

  static void read(const Json& json, Choices& choices) {
    expect(json, json.kind() == Json::Kind::object, "a JSON object");
    for (const Json& item : json) read(item, choices[std::string(item.key())]);
  }
};

}  // namespace

std::string json_value(const OptionRow& option, ReadOptions flags) {
  return std::visit([](const auto* value) { return FlagJson::of(*value); }, option.slot(flags));
}

std::string book_record(ReadOptions flags) {
  std::vector<std::string> members;
  for (const OptionRow& option : read_options()) {
    if (option.has(OptionRow::unrecorded)) continue;
    std::visit(
        [&]<typename Value>(const Value* value) {
          if (*value != Value())
            members.push_back(fmt::format(R"("{}": {})", option.key(), FlagJson::of(*value)));
        },
        option.slot(flags));
  }
  return fmt::format("{{{}}}", fmt::join(members, ", "));
}

ReadOptions recorded_flags(const Json& record) {
  FlagJson::expect(record, record.kind() == Json::Kind::object, "a JSON object");
  ReadOptions flags;
  for (const Json& member : record) {
    const OptionRow* const option = read_option(member.key());
    if (option == nullptr || option->has(OptionRow::unrecorded)) {
      throw InputError(member.line(),
                       fmt::format("the book has {}, which this flowlag does not know",
                                   in_quotes(member.key())));
    }
    if (member.kind() != Json::Kind::null)
      std::visit([&](auto* value) { FlagJson::read(member, *value); }, option->slot(flags));
  }
  return flags;
}

std::vector<std::string> adopt_flags(ReadOptions& flags, ReadOptions recorded) {
  std::vector<std::string> differing;
  for (const OptionRow& option : read_options()) {
    const auto adopt = [&]<typename Value>(Value& given, const Value& wanted) {
      if (given == Value()) given = wanted;
      if (given != wanted && !option.has(OptionRow::unrecorded))
        differing.push_back(fmt::format("`--{}`", option.name));
    };
    visit_member(adopt, option, flags, recorded);
  }
  return differing;
}

}  // namespace flowlag
