#include "io/containers/json_rows.hpp"

#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include <fmt/format.h>

#include "io/text.hpp"

namespace flowlag {
namespace {

using Kind = Json::Kind;

constexpr std::size_t most_values_in_a_job = 20'000;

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

// A nested value gives a column for each of its own: "times": [7, 4] has "times 1" and "times 2".
template <typename Visitor>
void visit_values(const Json& json, const std::string& prefix, const Visitor& visitor,
                  std::optional<std::string_view> skipped = std::nullopt) {
  if (!is_nested(json))
    throw InputError(json.line(), "a job must be a JSON object, like the others");
  std::size_t position = 0;
  for (const Json& item : json) {
    if (item.key() == skipped) continue;
    std::string key =
        json.kind() == Kind::array ? std::to_string(++position) : shortened(item.key(), 100);
    if (!prefix.empty()) key.insert(0, shortened(prefix, 100) + ' ');
    if (is_nested(item)) {
      visit_values(item, key, visitor);
    } else {
      visitor(key, item);
    }
  }
}

// Rows whose cells come under keys, in any order. Column 0 is for the rows' own labels.
class KeyedRows {
 public:
  explicit KeyedRows(std::size_t line, std::string_view corner = "") {
    header_.line = line;
    header_.append(corner);
  }

  std::size_t column_of(const std::string& key, std::size_t line) {
    const auto [entry, added] = columns_.try_emplace(key, header_.width);
    if (columns_.size() > most_keys)
      throw InputError(line, fmt::format("more than the limit of {} keys", most_keys));
    if (added) header_.append(key);
    return entry->second;
  }

  [[nodiscard]] const Row& header() const { return header_; }

  // A key that is `left_out` gets no heading.
  void start(Table& table, std::optional<std::string_view> left_out = std::nullopt) const {
    Row header;
    header.line = header_.line;
    for (const Cell& cell : header_) {
      if (cell.text != left_out) header.add(cell);
    }
    table.add(header);
    table.keyed = table.indexed = true;
  }

  void put(const std::string& key, const Json& value, std::vector<Cell>& cells) {
    if (cells.size() > most_keys)
      throw InputError(value.line(), fmt::format("{} is there twice", in_quotes(key)));
    if (value.kind() != Kind::null) cells.push_back(cell_of(value, column_of(key, value.line())));
  }

  void add(std::vector<Cell>& cells, std::size_t line, std::string_view label, Table& table) {
    std::ranges::sort(cells, {}, &Cell::column);
    row_.restart(line);
    if (!cells.empty()) row_.append(label);
    for (const Cell& cell : cells) {
      if (cell.column < row_.width)
        throw InputError(line,
                         fmt::format("{} is there twice", in_quotes(header_.text(cell.column))));
      row_.add(cell);
    }
    table.add(row_);
  }

 private:
  Row header_;
  Row row_;
  std::unordered_map<std::string, std::size_t> columns_;
};

// Records that each hold a list of operations under one key, or are such a list.
class NestedRecords {
 public:
  NestedRecords(const Json& first, const Json& list) {
    if (first.kind() == Kind::object) key_ = list.key();
    own_values(first, [&](const std::string& key, const Json&) { own_keys_.insert(key); });
    // The list's order is the route, unless a key may say otherwise or the items are jobs.
    visit_operation(*list.begin(), [&](const std::string& key, const Json&) {
      const std::vector<std::string> words = tokens_of(key);
      counted_ =
          counted_ && (words.empty() ||
                       !find_word("op operation step seq sequence position job order", words[0]));
    });
  }

  void name_columns(const Json& record, KeyedRows& rows) const {
    const auto name = [&](const std::string& key, const Json& value) {
      rows.column_of(key, value.line());
    };
    own_values(record, name);
    for (const Json& operation : list_in(record)) visit_operation(operation, name);
    if (counted_) rows.column_of("step", record.line());
  }

  void add(const Json& record, std::string_view label, KeyedRows& rows, Table& table) const {
    std::vector<Cell> own;
    own_values(record,
               [&](const std::string& key, const Json& value) { rows.put(key, value, own); });
    std::erase_if(own, [](const Cell& cell) { return cell.empty(); });
    std::size_t count = 0;
    for (const Json& operation : list_in(record)) {
      std::vector<Cell> cells = own;
      visit_operation(operation, [&](const std::string& key, const Json& value) {
        rows.put(key, value, cells);
      });
      const std::string step = std::to_string(++count);
      if (counted_) cells.push_back({rows.column_of("step", 0), step});
      rows.add(cells, operation.line(), label, table);
    }
  }

 private:
  [[nodiscard]] Json list_in(const Json& record) const {
    const auto list =
        key_ && record.kind() == Kind::object ? record.find(*key_) : std::optional(record);
    if (!list || list->kind() != Kind::array || !holds_nested(*list))
      throw InputError(record.line(), "this job has no list of operations, as the first has");
    return *list;
  }

  template <typename Visitor>
  void own_values(const Json& record, const Visitor& visitor) const {
    if (key_) visit_values(record, {}, visitor, key_);
  }

  template <typename Visitor>
  void visit_operation(const Json& operation, const Visitor& visitor) const {
    const bool pair = operation.kind() == Kind::array && operation.count_values() == 2;
    visit_values(operation, {}, [&](const std::string& key, const Json& value) {
      const bool own = own_keys_.contains(key) || find_word("id name task", lower_case(key));
      visitor(pair ? (key == "1" ? "machine" : "time") : (own ? "operation " + key : key), value);
    });
  }

  std::optional<std::string_view> key_;
  std::unordered_set<std::string> own_keys_;
  bool counted_ = true;
};

// Whether the first record's `list` holds operations; if so, adds those of all records.
bool add_operations_in(const Json& records, const Json& list, const NestingTest& nests,
                       Table& table) {
  if (list.kind() != Kind::array || !holds_nested(list)) return false;
  const Json first = *records.begin();
  const NestedRecords nested(first, list);
  KeyedRows flat(0);
  if (first.kind() == Kind::object) {
    visit_values(first, {}, [&](const std::string& key, const Json& value) {
      flat.column_of(key, value.line());
    });
  }
  // The jobs' places serve as their names where no key holds those.
  for (const std::string_view corner : {"", "#"}) {
    KeyedRows rows(records.line(), corner);
    nested.name_columns(first, rows);
    if (!nests(flat.header(), rows.header())) continue;
    const bool named_lists = records.kind() == Kind::object && first.kind() == Kind::array;
    const bool pairs = (*list.begin()).kind() == Kind::array;
    if (named_lists && (corner.empty() || pairs)) return false;  // the parts of a document
    if (pairs)
      table.warnings.emplace_back("each pair of values is taken for a machine and its time");
    for (const Json& record : records) nested.name_columns(record, rows);
    rows.start(table);
    std::size_t count = 0;
    for (const Json& record : records) {
      const std::string place = std::to_string(++count);
      nested.add(record, records.kind() == Kind::object ? record.key() : place, rows, table);
    }
    return true;
  }
  return false;
}

}  // namespace

bool holds_nested(const Json& json) {
  return is_nested(json) && json.begin() != json.end() && is_nested(*json.begin());
}

bool add_operations(const Json& records, const NestingTest& nests, Table& table) {
  const Json first = *records.begin();
  if (first.count_values() > most_values_in_a_job) return false;
  if (first.kind() == Kind::array) return add_operations_in(records, first, nests, table);
  int tried = 0;
  for (const Json& member : first) {
    if (holds_nested(member) && ++tried < 10 && add_operations_in(records, member, nests, table))
      return true;
  }
  return false;
}

bool is_nested(const Json& json) {
  return json.kind() == Kind::array || json.kind() == Kind::object;
}

bool counts_rows(const Json& json, std::string_view (Json::*label)() const) {
  std::size_t count = 0;
  for (const Json& item : json) {
    if ((item.*label)() != std::to_string(count++)) return false;
  }
  return true;
}

void add_records(const Json& records, Table& table) {
  const bool labelled = records.kind() == Kind::object && !counts_rows(records, &Json::key);
  KeyedRows rows(records.line());
  std::optional<std::string_view> row_count = "index";  // if that key only counts the rows
  std::size_t count = 0;
  for (const Json& record : records) {
    const auto index =
        row_count && record.kind() == Kind::object ? record.find("index") : std::nullopt;
    if (!index || index->text() != std::to_string(count++)) row_count.reset();
    visit_values(record, {}, [&](const std::string& key, const Json& value) {
      rows.column_of(key, value.line());
    });
  }
  rows.start(table, row_count);
  std::vector<Cell> cells;
  for (const Json& record : records) {
    cells.clear();
    visit_values(
        record, {}, [&](const std::string& key, const Json& value) { rows.put(key, value, cells); },
        row_count);
    rows.add(cells, record.line(), labelled ? record.key() : "", table);
  }
}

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

}  // namespace flowlag
