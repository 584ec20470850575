// The flags that follow from the table of options.
#pragma once

#include "cli/flags.hpp"
#include "io/option_table.hpp"

namespace flowlag::cli {

inline void add_options(CLI::App& command, OptionRow::Command which, Request& request) {
  for (const OptionRow& option : all_options()) {
    if (option.has(OptionRow::hidden) || (option.commands & which) == 0) continue;
    const std::string name = fmt::format("--{}", option.name);
    const std::string help(option.help);
    CLI::Option* const added =
        option.value_name.empty()
            ? command.add_flag_callback(
                  name, [&] { option.set(request, ""); }, help)
            : add_value(command, name, std::string(option.value_name), help,
                        [&](const std::string& text) { option.set(request, text); });
    added->group(std::string(option.group));
    if (option.has(OptionRow::repeats)) added->take_all();
  }
}

/// The same command, with the flags for reading that it has and those of the answer.
inline std::string answered_command(char** argv, const ReadOptions& reading, const Flags& answer) {
  std::string command = shell_word(argv[0]);
  for (char** word = argv + 1; *word != nullptr; ++word) {
    const std::string_view text = *word;
    const OptionRow* const option =
        text.starts_with("--") ? read_option(text.substr(2, text.find('=') - 2)) : nullptr;
    if (option == nullptr) command += ' ' + shell_word(text);
    if (option != nullptr && !option->value_name.empty() &&
        text.find('=') == std::string_view::npos && word[1] != nullptr)
      ++word;
  }
  return command + ' ' + shell_text(flags_of(with_flags(reading, answer)));
}

}  // namespace flowlag::cli
