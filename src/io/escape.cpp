#include "io/escape.hpp"

#include <bit>
#include <map>
#include <optional>

#include <fmt/core.h>

#include "io/text.hpp"

namespace flowlag {
namespace {

std::string replaced(std::string_view text, const std::map<char, std::string_view>& replacements) {
  std::string result;
  for (const char& character : text) {
    const auto found = replacements.find(character);
    result += found == replacements.end() ? std::string_view(&character, 1) : found->second;
  }
  return result;
}

struct Character {
  char32_t code;
  std::size_t bytes;
};

std::optional<Character> first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
  if (bytes == 0) return Character{lead, 1};
  if (bytes == 1 || bytes > 4 || bytes > text.size()) return std::nullopt;
  char32_t code = lead & (0x7FU >> bytes);
  for (const char next : text.substr(1, bytes - 1)) {
    if ((static_cast<unsigned char>(next) & 0xC0U) != 0x80U) return std::nullopt;
    code = code << 6U | (static_cast<unsigned char>(next) & 0x3FU);
  }
  const char32_t least = bytes == 2 ? 0x80 : 1U << (5 * bytes - 4);
  if (code < least || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return std::nullopt;
  return Character{code, bytes};
}

bool is_control(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
         (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

bool could_be_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of("' ");
  return first != std::string_view::npos &&
         std::string_view("=+-@\t\r\n").find(text[first]) != std::string_view::npos;
}

}  // namespace

std::string printable(std::string_view text) {
  std::string result;
  while (!text.empty()) {
    const auto character = first_character(text);
    if (!character) {
      result += fmt::format("\\x{:02x}", static_cast<unsigned char>(text[0]));
    } else if (is_control(character->code)) {
      result += fmt::format("\\u{:04x}", static_cast<unsigned>(character->code));
    } else {
      result += text.substr(0, character->bytes);
    }
    text.remove_prefix(character ? character->bytes : 1);
  }
  return result;
}

std::string xml_text(std::string_view text) {
  static const std::map<char, std::string_view> entities{
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}, {'"', "&quot;"}, {'\'', "&#39;"}};
  return replaced(printable(text), entities);
}

std::string latex_text(std::string_view text) {
  static const std::map<char, std::string_view> commands{
      {'\\', "\\textbackslash{}"}, {'~', "\\textasciitilde{}"}, {'^', "\\textasciicircum{}"},
      {'<', "\\textless{}"}, {'>', "\\textgreater{}"}, {'|', "\\textbar{}"},
      {'&', "\\&"}, {'%', "\\%"}, {'$', "\\$"}, {'#', "\\#"}, {'_', "\\_"},
      {'{', "\\{"}, {'}', "\\}"}, {'[', "{[}"}, {']', "{]}"}, {'*', "{*}"}};
  return replaced(printable(text), commands);
}

std::string markdown_text(std::string_view text) {
  static const std::map<char, std::string_view> escapes{
      {'\\', "\\\\"}, {'`', "\\`"}, {'*', "\\*"}, {'_', "\\_"}, {'[', "\\["}, {']', "\\]"},
      {'|', "\\|"}, {'~', "\\~"}, {'$', "\\$"}, {'#', "\\#"},
      {'&', "&amp;"}, {'<', "&lt;"}, {'>', "&gt;"}};
  return replaced(printable(text), escapes);
}

std::string csv_field(std::string_view text) {
  const std::string guarded = fmt::format("{}{}", could_be_formula(text) ? "'" : "", text);
  const bool plain = text.find_first_of(",;\"\t\r\n") == std::string_view::npos && trim(text) == text;
  return plain ? guarded : csv_quoted(guarded);
}

std::string_view without_formula_guard(std::string_view text) {
  return text.starts_with('\'') && could_be_formula(text) ? text.substr(1) : text;
}

std::string csv_quoted(std::string_view text) {
  return fmt::format("\"{}\"", replaced(text, {{'"', "\"\""}}));
}

}  // namespace flowlag
