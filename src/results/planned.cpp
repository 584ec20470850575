#include "results/planned.hpp"

#include <algorithm>

#include "io/scaling.hpp"
#include "results/result_json.hpp"
#include "results/sequence_text.hpp"

namespace flowlag {
namespace {

// The times of started jobs are facts, and do not follow from the sequence.
Solution as_written(Input& input, const Json& json, const Past& past) {
  Solution solution;
  if (names_in(json).empty()) return solution;
  solution.sequence = sequence_of(input.instance, names_in(json));
  solution.objective = json.at("objective").whole(input.objective_scale());
  const Json rows = json.at("schedule").array();
  if (rows.size() != solution.sequence.size()) throw InputError("its schedule lacks jobs");
  for (const Json& row : rows) {
    const auto time = [&](const char* key) { return row.at(key).whole(input.scale); };
    const JobId job = solution.sequence[solution.schedule.size()];
    if (solution.schedule.size() < past.started.size()) {
      input.setup_starts[job] = input.instance.has_setups()
                                    ? std::array{time("setup1_start"), time("setup2_start")}
                                    : std::array{time("start1"), time("start2")};
    }
    solution.schedule.push_back({job, time("start1"), time("end1"), time("start2"), time("end2")});
  }
  return solution;
}

Input in_steps_of(const Input& input, const Json& replan) {
  const Scale scale{static_cast<int>(replan.at("places").whole()), replan.at("parts").whole()};
  DecimalBook book = decimal_book(input);
  for (const Json& free : replan.at("free").array())
    book.further.push_back(scale.value(free.whole(scale)));
  return with_book(input, std::move(book), scale);
}

}  // namespace

Planned planned_from(Input input, const Json& json) {
  Result result;
  Occasion occasion{.given = !json.find("status")};
  if (const auto replan = json.find("replan")) {
    input = in_steps_of(input, *replan);
    const Past& past = occasion.past.emplace(past_from(input, *replan, json.at("broken")));
    result = result_with(as_written(input, json, past), input, json);
    const std::size_t started = std::min(past.started.size(), result.schedule.size());
    occasion.clock = clock_after(input, past, std::span(result.schedule).first(started));
  } else if (occasion.given) {
    static_cast<Solution&>(result) =
        evaluate(input.instance, sequence_of(input.instance, names_in(json)));
  } else {
    result = result_from(input, json);
  }
  if (!occasion.past) occasion.clock = clock_of(input);
  if (const auto changes = json.find("changes")) occasion.changes = changes_from(input, *changes);
  if (json.find("warnings")) input.warnings = strings_in(json.at("warnings"));
  return {std::make_shared<Input>(std::move(input)), std::move(result), std::move(occasion)};
}

std::optional<Clock> clock_after(const Input& input, const Past& past,
                                 std::span<const ScheduledJob> started) {
  std::vector<Time> times{past.now, past.free.machine1, past.free.machine2};
  for (const auto& [job, start1, end1, start2, end2] : started) {
    const auto [setup1, setup2] = input.setup_starts.at(job);
    times.insert(times.end(), {start1, end1, start2, end2, setup1, setup2});
  }
  return clock_of(input, times);
}

}  // namespace flowlag
