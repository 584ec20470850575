#include "io/results/sequence_text.hpp"

#include <unordered_map>

#include <fmt/format.h>

#include "flowlag/schedule.hpp"
#include "io/containers/delimited.hpp"
#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/text.hpp"
#include "system/files.hpp"

namespace flowlag {

std::vector<std::string> names_of(const Instance& instance, const Sequence& sequence) {
  std::vector<std::string> names;
  names.reserve(sequence.size());
  for (const JobId job : sequence) names.push_back(instance.jobs()[job].name);
  return names;
}

Sequence sequence_of(const Instance& instance, const std::vector<std::string>& names) {
  std::unordered_map<std::string_view, JobId> ids;
  for (const Job& job : instance.jobs()) ids.emplace(job.name, static_cast<JobId>(ids.size()));
  Sequence sequence;
  for (const std::string& name : names) {
    const auto found = ids.find(name);
    if (found == ids.end())
      throw InputError(fmt::format("there is no job named {}", in_quotes(name)));
    sequence.push_back(found->second);
  }
  return evaluate(instance, sequence).sequence;
}

std::vector<std::string> split_names(std::string_view text) {
  text = trim(text);
  if (text.starts_with('[') && text.ends_with(']')) text = text.substr(1, text.size() - 2);
  char separator = ' ';
  bool quoted = false;
  for (const char character : text) {
    quoted = quoted != (character == '"');
    if (!quoted && separator != ',' && (character == ',' || character == ';'))
      separator = character;
  }
  return split_line(text, separator);
}

std::string join_names(const std::vector<std::string>& names) {
  std::string text;
  for (const std::string& name : names) {
    const bool plain = name.find_first_of(" \t\n,;\"[") == std::string::npos && trim(name) == name;
    text += text.empty() ? "" : " ";
    text += plain ? name : csv_quoted(name);
  }
  return text;
}

std::vector<std::string> names_in(const Json& result) {
  std::vector<std::string> names;
  for (const Json& name : result.at("sequence").array()) names.push_back(name.string());
  return names;
}

bool names_a_file(const std::string& argument) {
  std::error_code missing;
  return argument.ends_with(".json") || argument.ends_with(".csv") || argument.ends_with(".xlsx") ||
         argument.starts_with("/dev/") ||
         std::filesystem::is_regular_file(path_of(argument), missing);
}

}  // namespace flowlag
