// What the engine says to its worker: results on standard output, and all else on standard error.
#pragma once

#include <fmt/format.h>

#include "io/escape.hpp"
#include "io/mentions.hpp"
#include "system/terminal.hpp"

namespace flowlag::engine {

inline void print(const Content& content) {
  write_to(Stream::output, content, nullptr);
}

/// One line. `kind` is "error", "warning" or "report".
inline void tell(std::string_view kind, std::string_view text) {
  write_to(Stream::error, content_of(fmt::format("{}: {}\n", kind, printable(in_flags(text)))),
           nullptr);
}

inline void tell_each(std::string_view kind, const std::vector<std::string>& texts) {
  for (const std::string& text : texts) tell(kind, text);
}

}  // namespace flowlag::engine
