// Lines and words of UTF-8.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace flowlag {

struct Character {
  char32_t code;
  std::size_t bytes;
};

/// Empty unless the text, which must not be empty, starts with valid UTF-8.
[[nodiscard]] std::optional<Character> first_character(std::string_view text);

/// With \n as the only line ending, and no byte order mark. Throws InputError for too long a line.
[[nodiscard]] std::string plain_lines(std::string text);

/// Takes the next line off the front of `text`.
std::string_view take_line(std::string_view& text);

/// Without spaces of any kind at either end.
[[nodiscard]] std::string_view trim(std::string_view text);

/// The stretches between any of the `separators`, without the empty ones.
[[nodiscard]] std::vector<std::string_view> words_of(std::string_view text,
                                                     std::string_view separators = " \t\n");

/// The position of `word` among the words of `list`, which has one space between them.
[[nodiscard]] std::optional<int> find_word(std::string_view list, std::string_view word);

/// Runs of letters and runs of digits, in lower case.
[[nodiscard]] std::vector<std::string> tokens_of(std::string_view text);

/// In lower case for Latin, Greek and Cyrillic letters, and with the wide forms of East Asia made
/// ASCII.
[[nodiscard]] std::string folded(std::string_view text);
[[nodiscard]] std::string lower_case(std::string_view text);

inline bool is_digit(char character) {
  return character >= '0' && character <= '9';
}

/// In quotes, and shortened if it is long, for a message.
[[nodiscard]] std::string in_quotes(std::string_view text);

/// At most so many characters, with an ellipsis if some were cut.
[[nodiscard]] std::string shortened(std::string_view text, std::size_t characters);

[[nodiscard]] std::size_t character_count(std::string_view text);

}  // namespace flowlag
