#include "io/containers/workbook/strings.hpp"

#include <algorithm>
#include <charconv>

#include "io/text.hpp"

namespace flowlag::xlsx {
namespace {

constexpr std::size_t escape_size = 7;

// The UTF-16 unit of an escape at the front, or 0.
char32_t escape_at(std::string_view text) {
  if (text.size() < escape_size || !text.starts_with("_x") || text[6] != '_') return 0;
  unsigned unit = 0;
  return std::from_chars(&text[2], &text[6], unit, 16).ptr == &text[6] ? unit : 0;
}

void append_utf8(std::string& text, char32_t code) {
  const int more = (code >= 0x80 ? 1 : 0) + (code >= 0x800 ? 1 : 0) + (code >= 0x10000 ? 1 : 0);
  text += static_cast<char>((more == 0 ? 0 : 0xFF80U >> more) | code >> (6 * more));
  for (int shift = 6 * (more - 1); shift >= 0; shift -= 6)
    text += static_cast<char>(0x80U | (code >> shift & 0x3FU));
}

// Takes one character's escapes off the front. Half of a surrogate pair is no character.
char32_t take_escaped(std::string_view& text) {
  const char32_t first = escape_at(text);
  if (first == 0) return 0;
  if (first < 0xD800 || first > 0xDFFF) {
    text.remove_prefix(escape_size);
    return first;
  }
  const char32_t second = escape_at(text.substr(escape_size));
  if (first > 0xDBFF || second < 0xDC00 || second > 0xDFFF) return 0;
  text.remove_prefix(2 * escape_size);
  return 0x10000 + ((first - 0xD800) << 10U) + (second - 0xDC00);
}

}  // namespace

std::string unescaped(std::string_view text, bool verbatim) {
  if (std::ranges::none_of(text, [](char byte) { return byte == '_' || byte == '\r'; }))
    return std::string(text);
  std::string plain;
  while (!text.empty()) {
    if (const char32_t code = take_escaped(text)) {
      append_utf8(plain, code);
    } else if (verbatim && text.starts_with("_x0000_")) {
      plain += '\0';
      text.remove_prefix(escape_size);
    } else {
      plain += text.front();
      text.remove_prefix(1);
    }
    if (!verbatim && plain.ends_with("\r\n")) plain.erase(plain.size() - 2, 1);
  }
  if (!verbatim) std::ranges::replace(plain, '\r', '\n');
  return plain;
}

bool is_run_of_text(const Element& element) {
  return element.name == "t" &&
         (element.parent == "si" || element.parent == "is" || element.parent == "r");
}

void SharedStrings::read(Package& package, const std::string& part, bool verbatim) {
  std::string text;
  const auto add = [&](const Element& element) {
    if (is_run_of_text(element)) text += unescaped(element.text, verbatim);
    if (element.name != "si") return;
    texts_ += verbatim ? text : trim(text);
    bounds_.push_back(static_cast<std::uint32_t>(texts_.size()));
    text.clear();
  };
  package.read(part, {.close = add});
}

std::string_view SharedStrings::at(std::string_view index) const {
  const std::size_t number = whole_number(index).value_or(SIZE_MAX);
  if (number >= bounds_.size() - 1) throw Damage("there is no shared string " + in_quotes(index));
  return std::string_view(texts_).substr(bounds_[number], bounds_[number + 1] - bounds_[number]);
}

}  // namespace flowlag::xlsx
