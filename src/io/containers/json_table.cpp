#include "io/containers/json_table.hpp"

#include <algorithm>
#include <unordered_set>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/containers/json_rows.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Kind = Json::Kind;

// The lists of {"p1": [7, 3], "p2": [4, 9]}. A shorter one of words, such as the machines' names,
// stays.
std::vector<Json> take_lists(std::vector<Json>& members) {
  std::size_t length = 0;
  for (const Json& member : members)
    length = std::max(length, member.kind() == Kind::array ? member.size() : 0);
  std::vector<Json> lists;
  std::erase_if(members, [&](const Json& member) {
    const std::size_t size = member.kind() == Kind::array ? member.size() : 0;
    if (size == 0 || (size < length && (*member.begin()).kind() != Kind::number)) return false;
    if (size < length) {
      throw InputError(member.line(), fmt::format("{} has {} values, but another list has {}",
                                                  in_quotes(member.key()), size, length));
    }
    lists.push_back(member);
    return true;
  });
  return lists;
}

// {"p1": {"0": 7, "1": 3}, "p2": {"0": 4, "1": 9}}: the same numbers are the keys of each column.
bool holds_indexed_columns(const Json& json) {
  const Json first = *json.begin();
  if (counts_rows(json, &Json::key) && !counts_rows(first, &Json::key)) return false;
  for (const Json& column : json) {
    if (column.count_values() != first.count_values() || column.size() != column.count_values())
      return false;
    Json::Iterator other = first.begin();
    for (const Json& value : column) {
      const std::string_view key = value.key();
      if (key != (*other).key() || !std::all_of(key.begin(), key.end(), is_digit)) return false;
      ++other;
    }
  }
  return true;
}

// Records share their keys, and the parts of a document do not.
bool holds_records(const Json& json) {
  if (!holds_nested(json)) return false;
  const Json first = *json.begin();
  std::unordered_set<std::string_view> keys;
  for (const Json& value : first) {
    if (keys.size() < most_keys) keys.insert(value.key());
  }
  for (const Json& member : json) {
    if (member.kind() != Kind::object || member.count_values() == 0 ||
        !keys.contains((*member.begin()).key()))
      return false;
  }
  return json.size() > 1 || first.size() == first.count_values();
}

void add_value(const Json& json, const NestingTest& nests, Table& table);

// The table is the object itself, or its largest member that holds records or lists.
void add_object(const Json& json, const NestingTest& nests, Table& table) {
  if (json.size() > most_keys)
    throw InputError(json.line(), fmt::format("more than the limit of {} keys", most_keys));
  std::vector<Json> members;
  for (const Json& member : json) members.push_back(member);
  const auto is_list = [](const Json& member) {
    return member.kind() == Kind::array && holds_nested(member);
  };
  const bool records = holds_records(json);
  if ((records || (members.size() > 1 && std::ranges::all_of(members, is_list))) &&
      add_operations(json, nests, table))
    return;
  if (records) {
    return holds_indexed_columns(json) ? add_columns(members, table) : add_records(json, table);
  }
  const auto weight = [](const Json& member) {
    if (member.key() == "schema" || !is_nested(member)) return std::size_t{0};
    return member.count_values();
  };
  const auto largest =
      std::max_element(members.begin(), members.end(),
                       [&](const Json& a, const Json& b) { return weight(a) < weight(b); });
  if (largest == members.end() || weight(*largest) == 0)
    throw InputError(
        json.line(),
        "there are no jobs; JSON holds them as a list of records, or as a list for each column");
  if (largest->key() == "data" && json.find("columns") && holds_nested(*largest) &&
      (*largest->begin()).kind() == Kind::array) {
    add_split(json, table);
    std::erase_if(members, [](const Json& member) {
      return find_word("data columns index", member.key()).has_value();
    });
  } else if (holds_nested(*largest) || largest->kind() == Kind::object) {
    for (const Json& member : members) {
      if (&member == &*largest || member.kind() != Kind::array || member.count_values() == 0 ||
          (*member.begin()).kind() != Kind::number)
        continue;
      throw InputError(
          member.line(),
          fmt::format(
              "both {} and {} hold numbers; give a record for each job, or a list for each column",
              in_quotes(largest->key()), in_quotes(member.key())));
    }
    add_value(*largest, nests, table);
    members.erase(largest);
  } else {
    add_columns(take_lists(members), table);
  }
  std::vector<std::string> unused;
  for (const Json& member : members) {
    if (unused.size() == 20 || member.key() == "schema") continue;
    unused.push_back(in_quotes(member.key()));
    if (member.kind() != Kind::null) table.other_keys.emplace_back(member.key());
  }
  if (!unused.empty())
    table.warnings.push_back(fmt::format("key{} not used: {}", unused.size() > 1 ? "s are" : " is",
                                         fmt::join(unused, ", ")));
}

void add_value(const Json& json, const NestingTest& nests, Table& table) {
  if (json.kind() == Kind::object) return add_object(json, nests, table);
  if (!holds_nested(json))
    throw InputError(
        json.line(),
        "there are no jobs; JSON holds them as a list of records, or as a list for each column");
  if (add_operations(json, nests, table)) return;
  if ((*json.begin()).kind() == Kind::object) return add_records(json, table);
  add_lists(json, std::nullopt, table);
}

}  // namespace

bool starts_as_json(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  if (text.starts_with("\uFEFF")) text.remove_prefix(3);
  const std::size_t first = text.find_first_not_of(blanks);
  if (first == std::string_view::npos || (text[first] != '{' && text[first] != '[')) return false;
  const std::size_t second = text.find_first_not_of(blanks, first + 1);
  const std::string_view openers = text[first] == '{' ? "\"'}" : "{[\"]";
  return second == std::string_view::npos || openers.find(text[second]) != std::string_view::npos;
}

Table json_table(const Json& documents, const NestingTest& nests) {
  Table table;
  table.generated = true;
  const Json first = *documents.begin();
  // JSON Lines with one job is a lone record.
  const bool is_record =
      first.kind() == Kind::object && first.size() > 1 && first.size() == first.count_values();
  add_value(documents.size() == 1 && !is_record ? first : documents, nests, table);
  return table;
}

}  // namespace flowlag
