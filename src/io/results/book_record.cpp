#include "io/results/book_record.hpp"

#include <algorithm>
#include <climits>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// Calls `visit` with each key, and its member of each of the options.
template <typename Visitor, typename... Flags>
void for_each_flag(const Visitor& visit, Flags&... flags) {
  visit("objective", flags.book.objective...);
  visit("weights", flags.book.weights...);
  visit("before", flags.book.before...);
  visit("closed", flags.book.closed[0]...);
  visit("closed1", flags.book.closed[1]...);
  visit("closed2", flags.book.closed[2]...);
  visit("shifts", flags.book.shifts[0]...);
  visit("shifts1", flags.book.shifts[1]...);
  visit("shifts2", flags.book.shifts[2]...);
  visit("no_pauses", flags.book.no_pauses...);
  visit("clock", flags.clock...);
  visit("unit", flags.unit...);
  visit("columns", flags.columns...);
  visit("sheet", flags.sheet...);
  visit("hidden_rows", flags.hidden_rows...);
  visit("decimal", flags.decimal...);
  visit("instance", flags.instance...);
  visit("machines", flags.machines...);
  visit("lag_machine", flags.lag_machine...);
  visit("rows", flags.rows...);
  visit("header", flags.header...);
  visit("keep", flags.keep...);
  visit("departed", flags.departed...);
}

// How each type of flag is written and read.
struct FlagJson {
  using Choices = std::map<std::string, std::string>;

  static std::string of(const std::string& text) { return json_string(text); }
  static std::string of(bool value) { return value ? "true" : "false"; }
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

  static void read(const Json& json, bool& value) {
    expect(json, json.kind() == Json::Kind::boolean, "true or false");
    value = json.text() == "true";
  }

  static void read(const Json& json, int& value) {
    expect(json, json.whole() >= 1 && json.whole() <= INT_MAX, "a number from 1");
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

std::string book_record(const ReadOptions& flags) {
  std::vector<std::string> members;
  for_each_flag(
      [&]<typename Value>(std::string_view key, const Value& value) {
        if (value != Value())
          members.push_back(fmt::format(R"("{}": {})", key, FlagJson::of(value)));
      },
      flags);
  return fmt::format("{{{}}}", fmt::join(members, ", "));
}

ReadOptions recorded_flags(const Json& record) {
  FlagJson::expect(record, record.kind() == Json::Kind::object, "a JSON object");
  ReadOptions flags;
  for (const Json& member : record) {
    bool known = false;
    for_each_flag(
        [&](std::string_view key, auto& value) {
          if (key != member.key()) return;
          known = true;
          if (member.kind() != Json::Kind::null) FlagJson::read(member, value);
        },
        flags);
    if (!known) {
      throw InputError(member.line(),
                       fmt::format("the book has {}, which this flowlag does not know",
                                   in_quotes(member.key())));
    }
  }
  return flags;
}

std::string flags_beyond(const ReadOptions& flags, const ReadOptions& given) {
  std::string names;
  for_each_flag(
      [&](std::string key, const auto& value, const auto& own) {
        std::ranges::replace(key, '_', '-');
        if (value != own) names += " --" + key;
      },
      flags, given);
  return names;
}

std::vector<std::string> adopt_flags(ReadOptions& flags, const ReadOptions& recorded) {
  std::vector<std::string> differing;
  for_each_flag(
      [&]<typename Value>(std::string key, Value& given, const Value& wanted) {
        std::ranges::replace(key, '_', '-');
        if (given == Value()) given = wanted;
        if (given != wanted) differing.push_back("--" + key);
      },
      flags, recorded);
  return differing;
}

}  // namespace flowlag
