#include "results/sequence_text.hpp"

#include <unordered_map>

#include <fmt/format.h>

#include "flowlag/schedule.hpp"
#include "io/containers/delimited.hpp"
#include "io/errors.hpp"
#include "io/escape.hpp"
#include "io/text.hpp"
#include "system/files.hpp"

namespace flowlag {
namespace {

Sequence jobs_named(const Instance& instance, const std::vector<std::string>& names) {
  if (names.empty()) return {};
  std::unordered_map<std::string_view, JobId> ids;
  for (const Job& job : instance.jobs()) ids.emplace(job.name, static_cast<JobId>(ids.size()));
  Sequence sequence;
  for (const std::string& name : names) {
    const auto found = ids.find(name);
    if (found == ids.end())
      throw InputError(fmt::format("there is no job named {}", in_quotes(name)));
    sequence.push_back(found->second);
  }
  return sequence;
}

std::vector<std::string> names_listed(const std::optional<Json>& list) {
  return list ? strings_in(*list) : std::vector<std::string>();
}

}  // namespace

std::vector<std::string> names_of(const Instance& instance, const Sequence& sequence) {
  std::vector<std::string> names;
  names.reserve(sequence.size());
  for (const JobId job : sequence) names.push_back(instance.jobs()[job].name);
  return names;
}

Sequence sequence_of(const Instance& instance, const std::vector<std::string>& names) {
  return evaluate(instance, jobs_named(instance, names)).sequence;
}

std::pair<Sequence, Sequence> fixed_jobs(const Instance& instance,
                                         const std::vector<std::string>& first,
                                         const std::vector<std::string>& last, bool as_options) {
  std::unordered_map<JobId, std::string> list_of;
  const auto jobs_in = [&](const std::string& list, const std::vector<std::string>& names) {
    Sequence jobs = naming_file(list, [&] { return jobs_named(instance, names); });
    for (const JobId job : jobs) {
      const auto [earlier, fresh] = list_of.emplace(job, list);
      if (fresh) continue;
      throw InputError(
          fmt::format("{}: job {} is {}", list, in_quotes(instance.jobs()[job].name),
                      earlier->second == list ? "named twice" : "in " + earlier->second + " too"));
    }
    return jobs;
  };
  return {jobs_in(as_options ? "`--first`" : "first", first),
          jobs_in(as_options ? "`--last`" : "last", last)};
}

std::pair<Sequence, Sequence> fixed_jobs(const Instance& instance, const Json& result) {
  return fixed_jobs(instance, names_listed(result.find("first")),
                    names_listed(result.find("last")));
}

Sequence conflict_in(const Instance& instance, const Json& result) {
  return jobs_named(instance, names_listed(result.find("conflict")));
}

std::string condition_text(std::size_t first, std::size_t last) {
  if (first == 1 && last == 1) return " with the first and the last job fixed";
  if (first > 0 && last > 0)
    return fmt::format(" with the first {} and last {} jobs fixed", first, last);
  if (first + last == 0) return {};
  return fmt::format(" with the {} {} fixed", first > 0 ? "first" : "last",
                     first + last == 1 ? "job" : fmt::format("{} jobs", first + last));
}

std::vector<std::string> names_in(const Json& result) {
  return names_listed(result.at("sequence"));
}

bool names_a_file(const std::string& argument) {
  std::error_code missing;
  return argument.ends_with(".json") || argument.ends_with(".csv") || argument.ends_with(".xlsx") ||
         argument.starts_with("/dev/") ||
         std::filesystem::is_regular_file(path_of(argument), missing);
}

}  // namespace flowlag
