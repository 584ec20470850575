#include "io/containers/json_table.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

using Kind = Json::Kind;

constexpr std::size_t most_keys = max_jobs + 1;

bool is_nested(const Json& json) {
  return json.kind() == Kind::array || json.kind() == Kind::object;
}

bool holds_nested(const Json& json) {
  return is_nested(json) && json.begin() != json.end() && is_nested(*json.begin());
}

// A data frame without labels for its rows writes 0, 1, 2, … in their place.
bool counts_rows(const Json& json, std::string_view (Json::*label)() const) {
  std::size_t count = 0;
  for (const Json& item : json) {
    if ((item.*label)() != std::to_string(count++)) return false;
  }
  return true;
}

Cell cell_of(const Json& json, std::size_t column) {
  if (is_nested(json))
    return {column, json.kind() == Kind::array ? "[...]" : "{...}", Cell::Kind::label};
  const std::string_view text = json.text();
  if (json.kind() == Kind::boolean) return {column, text, Cell::Kind::label};
  // Digits alone read the same as text, which takes less room.
  if (json.kind() != Kind::number || std::all_of(text.begin(), text.end(), is_digit))
    return {column, text};
  return {column, text, Cell::Kind::number, json.decimal()};
}

// Rows whose cells come under keys, in any order. Column 0 is for the rows' own labels.
class KeyedRows {
 public:
  explicit KeyedRows(const Json& records) {
    header_.line = records.line();
    header_.append("");
    std::size_t count = 0;
    for (const Json& record : records) {
      const auto index =
          counts_rows_ && record.kind() == Kind::object ? record.find("index") : std::nullopt;
      counts_rows_ = index && index->text() == std::to_string(count++);
      visit(record, {}, [&](const std::string& key, const Json& value) {
        if (!columns_.emplace(key, header_.width).second) return;
        if (columns_.size() > most_keys)
          throw InputError(value.line(), fmt::format("more than the limit of {} keys", most_keys));
        header_.append(key);
      });
    }
  }

  void start(Table& table) const {
    Row header;
    header.line = header_.line;
    for (const Cell& cell : header_) {
      if (!is_row_count(cell.column)) header.add(cell);
    }
    table.add(header);
    table.keyed = table.indexed = true;
  }

  void add(const Json& record, std::string_view label, Table& table) {
    values_.clear();
    visit(record, {}, [&](const std::string& key, const Json& value) {
      values_.emplace_back(columns_.at(key), value);
    });
    std::sort(values_.begin(), values_.end(),
              [](const auto& a, const auto& b) { return a.first < b.first; });
    row_.restart(record.line());
    for (const auto& [column, value] : values_) {
      if (column < row_.width)
        throw InputError(value.line(),
                         fmt::format("{} is there twice", in_quotes(header_.text(column))));
      if (value.kind() == Kind::null || is_row_count(column)) continue;
      if (row_.empty()) row_.append(label);
      row_.add(cell_of(value, column));
    }
    table.add(row_);
  }

 private:
  [[nodiscard]] bool is_row_count(std::size_t column) const {
    return counts_rows_ && header_.text(column) == "index";
  }

  // A nested value gives a column for each of its own: "times": [7, 4] has "times 1" and "times 2".
  template <typename Visitor>
  static void visit(const Json& json, const std::string& prefix, const Visitor& visitor) {
    if (!is_nested(json))
      throw InputError(json.line(), "a job must be a JSON object, like the others");
    std::size_t position = 0;
    for (const Json& item : json) {
      const std::string own =
          json.kind() == Kind::array ? std::to_string(++position) : shortened(item.key(), 100);
      const std::string key = prefix.empty() ? own : shortened(prefix, 100) + ' ' + own;
      if (is_nested(item)) {
        visit(item, key, visitor);
      } else {
        visitor(key, item);
      }
    }
  }

  bool counts_rows_ = true;  // the key "index" does
  Row header_;
  Row row_;
  std::unordered_map<std::string, std::size_t> columns_;
  std::vector<std::pair<std::size_t, Json>> values_;
};

// [{"p1": 7, "p2": 4}, …], or {"A": {"p1": 7, "p2": 4}, …} with the names as keys.
void add_records(const Json& records, Table& table) {
  const bool labelled = records.kind() == Kind::object && !counts_rows(records, &Json::key);
  KeyedRows rows(records);
  rows.start(table);
  for (const Json& record : records) rows.add(record, labelled ? record.key() : "", table);
}

// [[7, 4], [3, 9]], perhaps with a list of labels for the rows.
void add_lists(const Json& lists, const std::optional<Json>& index, Table& table) {
  Row row;
  std::optional<Json::Iterator> label = index ? std::optional(index->begin()) : std::nullopt;
  for (const Json& list : lists) {
    if (list.kind() != Kind::array)
      throw InputError(list.line(), "a row must be a list, like the others");
    row.restart(list.line());
    if (label) row.append(cell_of(**label, 0));
    if (label) ++*label;
    for (const Json& value : list) row.append(cell_of(value, 0));
    table.add(row);
  }
}

// {"columns": […], "index": […], "data": [[…], …]}
void add_split(const Json& json, Table& table) {
  std::optional<Json> index = json.find("index");
  if (index && index->array().size() != json.at("data").size())
    throw InputError(index->line(), "\"index\" and \"data\" differ in length");
  if (index && counts_rows(*index, &Json::text)) index.reset();
  Row header;
  header.line = json.at("columns").line();
  if (index) header.append("");
  for (const Json& heading : json.at("columns").array()) header.append(heading.text());
  table.add(header);
  table.keyed = true;
  table.indexed = index.has_value();
  add_lists(json.at("data"), index, table);
}

// Each is a list, or an object whose keys label the rows. All have one length.
void add_columns(const std::vector<Json>& columns, Table& table) {
  table.keyed = true;
  table.indexed = columns[0].kind() == Kind::object && !counts_rows(columns[0], &Json::key);
  Row row;
  row.line = columns[0].line();
  if (table.indexed) row.append("");
  std::vector<Json::Iterator> values;
  for (const Json& column : columns) {
    row.append(column.key());
    values.push_back(column.begin());
  }
  table.add(row);
  for (const Json& first : columns[0]) {
    row.restart(first.line());
    if (table.indexed) row.append(first.key());
    for (Json::Iterator& value : values) {
      row.append(cell_of(*value, 0));
      ++value;
    }
    table.add(row);
  }
}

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

void add_value(const Json& json, Table& table);

// The table is the object itself, or its largest member that holds records or lists.
void add_object(const Json& json, Table& table) {
  if (json.size() > most_keys)
    throw InputError(json.line(), fmt::format("more than the limit of {} keys", most_keys));
  std::vector<Json> members;
  for (const Json& member : json) members.push_back(member);
  if (holds_records(json)) {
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
    add_value(*largest, table);
    members.erase(largest);
  } else {
    add_columns(take_lists(members), table);
  }
  std::vector<std::string> unused;
  for (const Json& member : members) {
    if (unused.size() < 20 && member.key() != "schema") unused.push_back(in_quotes(member.key()));
  }
  if (!unused.empty())
    table.warnings.push_back(fmt::format("key{} not used: {}", unused.size() > 1 ? "s are" : " is",
                                         fmt::join(unused, ", ")));
}

void add_value(const Json& json, Table& table) {
  if (json.kind() == Kind::object) return add_object(json, table);
  if (!holds_nested(json))
    throw InputError(
        json.line(),
        "there are no jobs; JSON holds them as a list of records, or as a list for each column");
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

Table json_table(const Json& documents) {
  Table table;
  table.generated = true;
  const bool is_record =
      documents.size() == 1 && (*documents.begin()).count_values() == (*documents.begin()).size() &&
      (*documents.begin()).kind() == Kind::object && documents.count_values() > 2;
  add_value(documents.size() == 1 && !is_record ? *documents.begin() : documents, table);
  return table;
}

}  // namespace flowlag
