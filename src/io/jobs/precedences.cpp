#include "io/jobs/precedences.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include <fmt/format.h>

#include "io/containers/delimited.hpp"
#include "io/escape.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

class JobNames {
 public:
  // False if the name is taken.
  bool add(std::string_view name, JobId job) { return ids_.emplace(name, job).second; }

  // A column with gaps makes a program write 3.0 for job 3, and project planners write 3FS.
  [[nodiscard]] std::optional<JobId> find(std::string_view name) const {
    auto found = ids_.find(name);
    if (found == ids_.end() && (name.ends_with(".0") || name.ends_with("FS")))
      found = ids_.find(trim(name.substr(0, name.size() - 2)));
    if (found == ids_.end() && name.size() > 2 && name.starts_with('\'') && name.ends_with('\''))
      found = ids_.find(name.substr(1, name.size() - 2));
    return found == ids_.end() ? std::nullopt : std::optional(found->second);
  }

  // One name, or several between the first separator that gives only names, perhaps in brackets.
  [[nodiscard]] Sequence listed(std::string_view text) const {
    if (const auto job = find(text)) return {*job};
    if (text.size() > 1 && find_word("[] () {}", std::string{text.front(), text.back()}))
      text = trim(text.substr(1, text.size() - 2));
    if (says_none(text)) return {};
    std::optional<std::string> unknown;
    for (const char separator : {';', ',', '|', ' '}) {
      if (separator != ' ' && text.find(separator) == std::string_view::npos) continue;
      std::vector<std::string> names = split_line(text, separator);
      std::erase(names, "");
      Sequence jobs;
      for (const std::string& name : names) {
        if (const auto job = find(name)) {
          jobs.push_back(*job);
        } else if (!unknown && separator != ' ') {
          unknown = name;
        }
      }
      if (!jobs.empty() && jobs.size() == names.size()) return jobs;
    }
    throw InputError(
        fmt::format("names {}, which is no job", in_quotes(unknown ? *unknown : text)));
  }

 private:
  std::unordered_map<std::string_view, JobId> ids_;
};

// Empty unless each cell names jobs.
std::optional<std::vector<Precedence>> pairs_by(const JobNames& names, const BookColumns& columns,
                                                std::size_t jobs) try {
  std::vector<Precedence> pairs;
  for (const BookColumn& column : columns) {
    for (std::size_t job = 0; job < jobs && column.field == after_field; ++job) {
      if (column.cell(job).kind == Cell::Kind::refused) return std::nullopt;
      for (const JobId earlier : names.listed(without_formula_guard(column.cell(job).text)))
        pairs.push_back({earlier, static_cast<JobId>(job)});
    }
  }
  return pairs;
} catch (const InputError&) {
  return std::nullopt;
}

std::vector<Precedence> pairs_in(const BookColumns& columns, const JobNames& names,
                                 const std::vector<DecimalJob>& jobs, Faults& faults) {
  if (auto pairs = pairs_by(names, columns, jobs.size())) return *pairs;
  for (const BookColumn& column : columns) {
    JobNames ids;
    bool distinct = column.field == job_field && read_heading(column.name).field == job_field;
    for (std::size_t job = 0; job < jobs.size() && distinct; ++job)
      distinct = ids.add(column.cell(job).text, static_cast<JobId>(job));
    if (auto pairs = distinct ? pairs_by(ids, columns, jobs.size()) : std::nullopt) return *pairs;
  }
  for (const BookColumn& column : columns) {
    if (column.field != after_field) continue;
    for_each_cell(column, jobs, faults, [&](std::size_t, const Cell& cell) {
      static_cast<void>(names.listed(without_formula_guard(cell.text)));
    });
  }
  return {};
}

}  // namespace

std::vector<Precedence> read_precedences(const BookColumns& columns, ReadOptions& options,
                                         const std::vector<DecimalJob>& jobs, Faults& faults) {
  const std::vector<std::string> departed = std::exchange(options.departed, {});
  if (options.book.before.empty() &&
      std::ranges::count(columns, after_field, &BookColumn::field) == 0)
    return {};
  JobNames names;
  for (JobId id = 0; const DecimalJob& job : jobs) names.add(job.name, id++);
  for (auto id = static_cast<JobId>(jobs.size()); const std::string& name : departed)
    names.add(name, id++);
  std::vector<Precedence> pairs = pairs_in(columns, names, jobs, faults);
  std::set<JobId> gone;
  for (const std::vector<std::string>& chain : options.book.before) {
    std::optional<JobId> earlier;
    for (const std::string& name : chain) {
      const auto job = names.find(name);
      if (!job)
        faults.add(
            InputError(fmt::format("`--before`: there is no job named {}", in_quotes(name))));
      if (job >= std::ssize(jobs)) gone.insert(job.value_or(0));
      if (!job || *job >= std::ssize(jobs)) continue;
      if (earlier) pairs.push_back({*earlier, *job});
      earlier = job;
    }
  }
  for (const Precedence pair : pairs) {
    if (pair.earlier >= std::ssize(jobs)) gone.insert(pair.earlier);
  }
  for (const JobId job : gone) options.departed.push_back(departed[job - jobs.size()]);
  std::erase_if(pairs, [&](Precedence pair) { return gone.contains(pair.earlier); });
  std::ranges::sort(pairs, {}, [](Precedence pair) { return std::pair(pair.later, pair.earlier); });
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

}  // namespace flowlag
