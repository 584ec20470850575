// From the bytes of a file to UTF-8: uchardet names the encoding, and iconv converts.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "io/read_options.hpp"

namespace flowlag {

/// Notes a detected encoding other than Unicode's. Throws InputError, also for a binary file.
[[nodiscard]] std::string to_utf8(std::string_view bytes, const ReadOptions& options = {},
                                  std::vector<std::string>* notes = nullptr);

}  // namespace flowlag
