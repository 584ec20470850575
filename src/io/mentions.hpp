// How a message names an option.
//
// It writes the program's flag between backticks, perhaps with a value: "use `--dates dmy`". Each
// interface spells that in its own way, at the moment when it shows the message.
#pragma once

#include <string>
#include <string_view>

#include "io/errors.hpp"

namespace flowlag {

/// In quotes if a shell needs them.
[[nodiscard]] std::string shell_word(std::string_view text);
/// Such as --dates dmy --ignore "Order date".
[[nodiscard]] std::string shell_text(const Flags& flags);

/// The same between backticks, for a message.
[[nodiscard]] std::string mention(const Flags& flags);

/// The message for the program, the page and all files: use --dates dmy.
[[nodiscard]] std::string in_flags(std::string_view message);
[[nodiscard]] std::vector<std::string> in_flags(std::vector<std::string> messages);

/// The message for Python: use dates=["dmy"].
[[nodiscard]] std::string in_keywords(std::string_view message);

}  // namespace flowlag
