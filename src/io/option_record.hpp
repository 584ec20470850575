// The flags that made an order book of a file, as results and workbooks record them for `check`.
#pragma once

#include <string>
#include <vector>

#include "io/json.hpp"
#include "io/option_table.hpp"

namespace flowlag {

/// Of an option for reading.
[[nodiscard]] std::string json_value(const OptionRow& option, ReadOptions flags);

/// An object on one line, with the flags that were given. Lags and ready times have keys of their
/// own in every result, and are left out.
[[nodiscard]] std::string book_record(ReadOptions flags);

/// The inverse. Throws InputError, also for an unknown key, which could be a rule.
[[nodiscard]] ReadOptions recorded_flags(const Json& record);

/// Fills in the flags that were not given. Returns the names, such as `--closed`, of those that
/// were given otherwise than recorded, but for the lags and the ready times.
std::vector<std::string> adopt_flags(ReadOptions& flags, ReadOptions recorded);

}  // namespace flowlag
