#include "io/text.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <boost/locale/utf.hpp>

#include "io/errors.hpp"

namespace flowlag {
namespace {

void check_lines(std::string_view text) {
  for (std::size_t number = 1; !text.empty(); ++number) {
    if (text[0] == '\n') {
      text.remove_prefix(1);
      continue;
    }
    const std::string_view line = take_line(text);
    if (line.size() > max_line_bytes) {
      throw InputError(number,
                       fmt::format("the line is above the limit of {} MB", max_line_bytes >> 20U));
    }
  }
}

bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

char32_t small_letter(char32_t code) {
  const auto within = [&](char32_t first, char32_t last) { return code >= first && code <= last; };
  if (within('A', 'Z') || (within(0xC0, 0xDE) && code != 0xD7) || within(0x391, 0x3AB) ||
      within(0x410, 0x42F))
    return code + 0x20;
  if (within(0x400, 0x40F)) return code + 0x50;
  // In these stretches each capital stands just before its small letter.
  if (within(0x100, 0x137) || within(0x14A, 0x177) || within(0x218, 0x21F) || within(0x460, 0x4BF))
    return code | 1U;
  if (within(0x139, 0x148) || within(0x179, 0x17E)) return code + code % 2;
  if (within(0x388, 0x38A)) return code + 0x25;
  if (within(0x38E, 0x38F)) return code + 0x3F;
  if (code == 0x386 || code == 0x38C) return code == 0x386 ? 0x3AC : 0x3CC;
  return code == 0x3C2 ? 0x3C3 : code;
}

}  // namespace

std::string folded(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    auto [code, bytes] = first_character(text).value_or(Character{'?', 1});
    if (code >= 0xFF01 && code <= 0xFF5E) code -= 0xFEE0;
    if (code == 0xA0 || code == 0x2019 || code == 0x3000) code = ' ';
    code = small_letter(code);
    if (code < 0x80) {
      plain += static_cast<char>(code);
    } else if (bytes == 2) {
      plain += {static_cast<char>(0xC0U | code >> 6U), static_cast<char>(0x80U | (code & 0x3FU))};
    } else {
      plain += text.substr(0, bytes);
    }
    text.remove_prefix(bytes);
  }
  return plain;
}

std::optional<Character> first_character(std::string_view text) {
  namespace utf = boost::locale::utf;
  const char* next = text.data();
  const utf::code_point code = utf::utf_traits<char>::decode(next, text.data() + text.size());
  if (!utf::is_valid_codepoint(code)) return std::nullopt;
  return Character{code, static_cast<std::size_t>(next - text.data())};
}

std::string plain_lines(std::string text) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  std::size_t size = 0;
  char previous = 0;
  for (std::size_t index = text.starts_with(byte_order_mark) ? 3 : 0; index < text.size();
       ++index) {
    const char byte = text[index];
    if (byte != '\n' || previous != '\r') text[size++] = byte == '\r' ? '\n' : byte;
    previous = byte;
  }
  text.resize(size);
  if (text.ends_with('\x1A')) text.pop_back();  // the end-of-file mark of DOS
  check_lines(text);
  return text;
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(text.size(), line.size() + 1));
  return line;
}

std::string_view trim(std::string_view text) {
  static constexpr std::array<std::string_view, 7> spaces{" ",      "\t",     "\n",    "\u00A0",
                                                          "\u202F", "\u200B", "\uFEFF"};
  const auto is_plain = [](char byte) { return byte > ' ' && byte <= '~'; };
  while (text.starts_with(' ')) text.remove_prefix(1);
  if (text.empty() || (is_plain(text.front()) && is_plain(text.back()))) return text;
  for (std::size_t before = 0; before != text.size() && !text.empty();) {
    before = text.size();
    for (const std::string_view space : spaces) {
      while (!text.empty() && text.front() == space.front() && text.starts_with(space))
        text.remove_prefix(space.size());
      while (!text.empty() && text.back() == space.back() && text.ends_with(space))
        text.remove_suffix(space.size());
    }
  }
  return text;
}

std::vector<std::string_view> words_of(std::string_view text, std::string_view separators) {
  std::vector<std::string_view> words;
  for (std::size_t start = text.find_first_not_of(separators); start != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, start);
    words.push_back(text.substr(start, end - start));
    start = text.find_first_not_of(separators, end);
  }
  return words;
}

std::optional<int> find_word(std::string_view list, std::string_view word) {
  for (std::size_t at = list.find(word); at != std::string_view::npos && !word.empty();
       at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) {
      return static_cast<int>(std::count(list.begin(), list.begin() + at, ' '));
    }
  }
  return std::nullopt;
}

std::vector<std::string> tokens_of(std::string_view text) {
  std::vector<std::string> tokens;
  char previous = ' ';
  for (const char character : folded(trim(text))) {
    const bool kept = is_digit(character) || (character >= 'a' && character <= 'z') ||
                      static_cast<unsigned char>(character) >= 0x80;
    if (kept && (previous == ' ' || is_digit(previous) != is_digit(character)))
      tokens.emplace_back();
    if (kept) tokens.back() += character;
    previous = kept ? character : ' ';
  }
  return tokens;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string in_quotes(std::string_view text) {
  return fmt::format("\"{}\"", shortened(text, 60));
}

std::string shortened(std::string_view text, std::size_t characters) {
  if (character_count(text) <= characters) return std::string(text);
  std::size_t size = 0;
  for (std::size_t kept = 1; kept < characters; ++kept) {
    for (++size; continues_character(text[size]);) ++size;
  }
  return fmt::format("{}\u2026", text.substr(0, size));
}

std::size_t character_count(std::string_view text) {
  return text.size() - std::count_if(text.begin(), text.end(), continues_character);
}

}  // namespace flowlag
