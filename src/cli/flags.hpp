// Kinds of flag that CLI11 lacks. Its own numbers would read 010 as 8, and -1 as a huge count.
#pragma once

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "io/option_values.hpp"

namespace flowlag::cli {

/// A flag with one value. `take` stores it, or throws std::invalid_argument.
inline CLI::Option* add_value(CLI::App& command, const std::string& name,
                              const std::string& value_name, const std::string& help,
                              const std::function<void(const std::string&)>& take) {
  const auto take_all = [=](const CLI::results_t& values) {
    for (const std::string& value : values) naming_file(name, [&] { take(value); });
    return true;
  };
  return command.add_option(name, take_all, help)->type_name(value_name);
}

/// The same for a flag that may be repeated, or given a list between commas.
inline CLI::Option* add_list(CLI::App& command, const std::string& name,
                             const std::string& value_name, const std::string& help,
                             const std::function<void(const std::string&)>& take) {
  return add_value(command, name, value_name, help,
                   [=](const std::string& list) {
                     for (const std::string_view value : words_of(list, ", "))
                       take(std::string(value));
                   })
      ->take_all();
}

}  // namespace flowlag::cli
