// The forms in which JSON holds a table, each as rows of cells. All throw InputError.
#pragma once

#include "io/containers/table.hpp"
#include "io/errors.hpp"
#include "io/json.hpp"

namespace flowlag {

inline constexpr std::size_t most_keys = max_jobs + 1;

/// Whether records hold their operations: from the keys with a row per record, and from those with
/// a row per item of the record's list.
using NestingTest = std::function<bool(const Row& per_record, const Row& per_item)>;

[[nodiscard]] bool is_nested(const Json& json);
/// Whether its first item is nested too.
[[nodiscard]] bool holds_nested(const Json& json);

/// Whether the items' keys or texts are 0, 1, 2, …, which a data frame writes if it has no labels.
[[nodiscard]] bool counts_rows(const Json& json, std::string_view (Json::*label)() const);

/// [{"p1": 7, "p2": 4}, …], or {"A": {"p1": 7, "p2": 4}, …} with the names as keys.
void add_records(const Json& records, Table& table);

/// [{"job": "A", "operations": [{"machine": 1, "time": 7}, …]}, …], with a row per operation. A
/// record may be that list alone, and an operation a pair of machine and time. False if it is not
/// so.
[[nodiscard]] bool add_operations(const Json& records, const NestingTest& nests, Table& table);

/// [[7, 4], [3, 9]], perhaps with a list of labels for the rows.
void add_lists(const Json& lists, const std::optional<Json>& index, Table& table);

/// {"columns": […], "index": […], "data": [[…], …]}
void add_split(const Json& json, Table& table);

/// Each is a list, or an object whose keys label the rows. All have one length.
void add_columns(const std::vector<Json>& columns, Table& table);

}  // namespace flowlag
