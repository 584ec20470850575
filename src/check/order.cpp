// The sequence: each job once, the precedences and the fixed jobs, and its earliest schedule.
#include <map>
#include <tuple>

#include "check/inspection.hpp"
#include "io/text.hpp"

namespace flowlag {

void Inspection::check_order(const std::vector<std::string>& names) {
  std::map<std::string_view, std::pair<const Job*, int>> uses;
  for (const Job& job : input_.instance.jobs()) uses[job.name] = {&job, 0};
  for (const std::string& name : names) {
    const auto found = uses.find(name);
    if (found == uses.end()) {
      fault("job {}: the instance has no such job", in_quotes(name));
      continue;
    }
    if (++found->second.second == 2) fault("job {}: it is in the sequence twice", name);
    order_.push_back(found->second.first);
  }
  for (const Job& job : input_.instance.jobs()) {
    if (uses[job.name].second == 0) fault("job {}: it is missing from the sequence", job.name);
  }
  if (!sound()) return;
  DecimalReady free = findings_.ready;
  for (const Job* job : order_) {
    const auto [first, second] = timing_.earliest(timing_.order(*job), free);
    free = {first.end, second.end};
    if (misses_deadline(*job, second.end)) missed_.emplace_back(job, second.end);
    earliest_ = timing_.objective_after(earliest_, *job, second.end);
  }
  findings_.objective = earliest_;
  verified("the sequence holds each of the {} jobs once", order_.size());
}

void Inspection::check_precedences() {
  if (!sound() || !parts_.precedences) return;
  const std::vector<Job>& jobs = input_.instance.jobs();
  std::vector<std::size_t> place(jobs.size());
  for (std::size_t position = 0; position < order_.size(); ++position)
    place[order_[position] - jobs.data()] = position;
  for (const auto& [earlier, later] : input_.instance.rules().before) {
    if (place[earlier] > place[later])
      fault("job {}: it must come after job {}", jobs[later].name, jobs[earlier].name);
  }
  if (sound()) verified("the sequence keeps every precedence");
}

void Inspection::check_earliest_ends() {
  for (const auto& [job, end] : missed_) {
    fault("job {}: it ends at {} at the earliest, after its deadline of {}", job->name,
          to_text(end), input_.scale.text(job->deadline.value_or(0)));
  }
  if (sound() && parts_.deadlines) verified("its earliest schedule meets every deadline");
}

void Inspection::check_condition(const Json& result) {
  try {
    std::tie(fixed_.first, fixed_.last) = fixed_jobs(input_.instance, result);
  } catch (const InputError& error) {
    return fault("the result's fixed jobs are not valid: {}", error.what());
  }
  findings_.first = names_of(input_.instance, fixed_.first);
  findings_.last = names_of(input_.instance, fixed_.last);
  if (order_.empty()) return;
  check_places("first", findings_.first, 0);
  check_places("last", findings_.last, order_.size() - findings_.last.size());
  if (!sound() || condition().empty()) return;
  verified("the sequence {}{}{}, as the result requires; its bounds hold only among such sequences",
           fixed_.first.empty() ? "" : "starts with " + join_names(findings_.first),
           fixed_.first.empty() || fixed_.last.empty() ? "" : " and ",
           fixed_.last.empty() ? "" : "ends with " + join_names(findings_.last));
}

void Inspection::check_places(std::string_view key, const std::vector<std::string>& names,
                              std::size_t position) {
  for (const std::string& name : names) {
    const std::string& found = order_[position++]->name;
    if (found != name)
      fault("job {}: \"{}\" fixes it at position {}, but the sequence has {} there", name, key,
            position, in_quotes(found));
  }
}

}  // namespace flowlag
