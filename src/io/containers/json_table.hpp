// JSON as records or as columns, in the forms that data frames and web services write.
#pragma once

#include "io/containers/json_rows.hpp"

namespace flowlag {

/// Whether the text opens as a JSON object or list of objects, lists or strings does.
[[nodiscard]] bool starts_as_json(std::string_view text);

/// `documents` is what `parse_json_lines` gives. Throws InputError.
[[nodiscard]] Table json_table(const Json& documents, const NestingTest& nests);

}  // namespace flowlag
