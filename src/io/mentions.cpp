#include "io/mentions.hpp"

#include <algorithm>
#include <functional>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "io/option_record.hpp"
#include "io/option_table.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

constexpr std::string_view mention_start = "`--";

// What stands between two backticks.
struct Mention {
  std::string_view text;
  Flags flags;
  bool heads = false;  // whether a colon follows
};

// Takes a word as `shell_word` writes it off the front.
std::string take_shell_word(std::string_view& text) {
  constexpr std::string_view quoted_apostrophe = R"('\'')";
  std::string word;
  const char quote = text[0];
  if (quote != '"' && quote != '\'') {
    word = text.substr(0, text.find_first_of(" `"));
    text.remove_prefix(word.size());
    return word;
  }
  text.remove_prefix(1);
  while (!text.empty()) {
    const bool apostrophe = text.starts_with(quoted_apostrophe);
    const char letter = text[0];
    text.remove_prefix(apostrophe ? quoted_apostrophe.size() : 1);
    if (letter == quote && !apostrophe) break;
    word += letter;
  }
  return word;
}

// The text starts after the first backtick. Empty if there is no second one.
std::optional<Mention> mention_in(std::string_view text) {
  Flags flags;
  std::string_view rest = text;
  while (!rest.empty() && rest[0] != '`') {
    if (rest.starts_with("--")) {
      const std::string_view name = rest.substr(0, rest.find_first_of(" =`"));
      flags.push_back({std::string(name.substr(2)), ""});
      rest.remove_prefix(name.size());
    } else {
      std::string& value = flags.back().value;
      value += (value.empty() ? "" : " ") + take_shell_word(rest);
    }
    if (rest.starts_with(' ') || rest.starts_with('=')) rest.remove_prefix(1);
  }
  if (rest.empty()) return std::nullopt;
  return Mention{text.substr(0, text.size() - rest.size()), std::move(flags),
                 rest.starts_with("`:")};
}

std::string respelt(std::string_view message,
                    const std::function<std::string(const Mention&)>& spelling) {
  std::string text;
  for (std::size_t at = 0; (at = message.find(mention_start)) != std::string_view::npos;) {
    const std::optional<Mention> found = mention_in(message.substr(at + 1));
    if (!found) break;
    text += std::string(message.substr(0, at)) + spelling(*found);
    message.remove_prefix(at + found->text.size() + 2);
  }
  return text + std::string(message);
}

// As a result records it, which is how Python takes it. Empty if the option takes no such value.
std::optional<std::string> recorded_value(const OptionRow& option, const Flags& flags) try {
  Flags own;
  std::ranges::copy_if(flags, std::back_inserter(own),
                       [&](const Flag& flag) { return flag.name == option.name; });
  std::string json = json_value(option, with_flags({}, own));
  if (json == "true" || json == "false") return json == "true" ? "True" : "False";
  return json;
} catch (const InputError&) {
  return std::nullopt;
}

std::string keyword_of(const Flag& flag, const Mention& found) {
  std::string keyword = flag.name;
  std::ranges::replace(keyword, '-', '_');
  const OptionRow* const option = read_option(flag.name);
  const bool is_switch = option != nullptr && option->value_name.empty();
  if (flag.value.empty() && !is_switch) return found.heads ? keyword : '`' + keyword + '`';
  keyword += '=';
  if (const auto value = option != nullptr ? recorded_value(*option, found.flags) : std::nullopt)
    return keyword + *value;
  return keyword +
         (std::ranges::all_of(flag.value, is_digit) ? flag.value : json_string(flag.value));
}

// A flag may be repeated, and a keyword may not.
std::string keywords_of(const Mention& found) {
  std::vector<std::string> keywords;
  for (const Flag& flag : found.flags) {
    std::string keyword = keyword_of(flag, found);
    if (std::ranges::count(keywords, keyword) == 0) keywords.push_back(std::move(keyword));
  }
  return fmt::to_string(fmt::join(keywords, ", "));
}

}  // namespace

std::string shell_word(std::string_view text) {
  if (!text.empty() &&
      text.find_first_of(" \t\n!\"#$&'()*;<>?[\\]^`{|}~") == std::string_view::npos)
    return std::string(text);
  // Double quotes serve on Windows too.
  if (text.find_first_of("!\"$\\`") == std::string_view::npos) return fmt::format("\"{}\"", text);
  std::string word = "'";
  for (const char letter : text) word += letter == '\'' ? R"('\'')" : std::string(1, letter);
  return word + '\'';
}

std::string shell_text(const Flags& flags) {
  std::vector<std::string> words;
  for (const auto& [name, value, replaced] : flags) {
    if (value.empty() && !replaced.empty()) continue;
    // A value that starts with a dash would be taken for a flag.
    words.push_back(value.empty() ? "--" + name
                                  : fmt::format("--{}{}{}", name, value[0] == '-' ? '=' : ' ',
                                                shell_word(value)));
  }
  return fmt::to_string(fmt::join(words, " "));
}

std::string mention(const Flags& flags) {
  return '`' + shell_text(flags) + '`';
}

std::string in_flags(std::string_view message) {
  return respelt(message, [](const Mention& found) { return std::string(found.text); });
}

std::vector<std::string> in_flags(std::vector<std::string> messages) {
  for (std::string& message : messages) message = in_flags(message);
  return messages;
}

std::string in_keywords(std::string_view message) {
  return respelt(message, keywords_of);
}

}  // namespace flowlag
