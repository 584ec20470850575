#include "study/study.hpp"

#include <algorithm>
#include <set>
#include <thread>

#include <fmt/core.h>

#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/results/sequence_text.hpp"
#include "io/text.hpp"
#include "model/random.hpp"
#include "search/setup.hpp"
#include "study/report.hpp"

namespace flowlag {
namespace {

constexpr auto lock_retry = std::chrono::milliseconds(20);

std::vector<std::string> paper_heuristic_names() {
  return {"H1", "H2", "H3", "H4", "H5", "H6"};
}

std::vector<Item> checked_items(const StudyOptions& options, Notes& notes) {
  check_options(options.solving);
  if (same_file(options.folder, options.out))
    throw InputError("the output needs a folder of its own");
  if (options.shards && (*options.shards == 0 || options.shard > *options.shards))
    throw InputError("a shard K/N needs K from 1 to N");
  std::vector<Item> items = list_items(options.folder, options.reading, notes);
  if (items.empty()) {
    throw InputError(
        fmt::format("{}: there are no instances{}", options.folder.string(),
                    notes.errors.empty() ? "" : " that can be read; " + notes.errors[0]));
  }
  return items;
}

std::vector<Comparison> read_comparisons(const StudyOptions& options,
                                         const std::vector<Item>& items, Notes& notes) {
  std::string header = lower_case(instances_csv({paper_heuristic_names(), {}}));
  std::ranges::replace_if(header, [](char letter) { return letter == ',' || letter == '\n'; }, ' ');
  const auto columns = words_of(header);
  std::set<std::string> taken(columns.begin(), columns.end());
  std::vector<Comparison> comparisons;
  for (const auto& [name, file] : options.comparisons) {
    if (name.empty() || !taken.insert(lower_case(name)).second)
      throw InputError(fmt::format("the name {} is taken; give the compared heuristic another",
                                   in_quotes(name)));
    for (const char* const table : {"instances.csv", "summary.csv"}) {
      if (same_file(file, options.out / table))
        throw InputError(file.string() + ": the study would overwrite this file");
    }
    comparisons.emplace_back(name, file, items, notes);
  }
  return comparisons;
}

Observation observe(const Item& item, const Input& input, const Record& record,
                    const std::vector<Comparison>& comparisons, Notes& notes) {
  const Result& result = record.result;
  const Scale scale = input.scale;
  Observation seen{item.name,
                   set_of(item, input.instance.size()),
                   input.instance.size(),
                   name_of(input.instance.lags()),
                   scale.value(result.objective),
                   scale.value(result.lower_bound),
                   scale.value(result.lb_pmtn),
                   {},
                   result.seconds,
                   join_names(names_of(input.instance, result.sequence))};
  for (const Time value : record.heuristics) seen.heuristics.emplace_back(scale.value(value));
  for (const Comparison& comparison : comparisons) {
    const auto value = seen.heuristics.emplace_back(comparison.value(item, input, notes));
    if (!value || *value >= seen.lower_bound) continue;
    notes.alarms.push_back(fmt::format(
        "{} gives {} for {}, below the proven lower bound of {} under {} lags. One of the two is "
        "wrong.",
        comparison.name(), to_text(*value), item.name, to_text(seen.lower_bound), seen.lags));
  }
  return seen;
}

}  // namespace

Study::Study(StudyOptions options)
    : options_(std::move(options)),
      items_(checked_items(options_, notes_)),
      comparisons_(read_comparisons(options_, items_, notes_)),
      store_(options_.out) {
  queue_unfinished();
  Random(0).shuffle(waiting_);  // so that the time so far tells the time left
  done_before_ = progress_.done;
  started_ = std::chrono::steady_clock::now();
  if (options_.on_progress) options_.on_progress(progress_);
}

void Study::queue_unfinished() {
  const std::size_t shards = options_.shards.value_or(1);
  for (std::size_t index = (options_.shard + shards - 1) % shards; index < items_.size();
       index += shards) {
    const Item& item = items_[index];
    try {
      const auto record = store_.load(item.name, read_item(item, options_.reading));
      ++progress_.total;
      if (record && record->finished(options_.solving.time_limit.value_or(0))) {
        ++progress_.done;
        progress_.proved += record->result.optimal() ? 1 : 0;
      } else {
        waiting_.push_back(item);
      }
    } catch (const InputError& error) {
      notes_.errors.emplace_back(error.what());
    }
  }
}

// Solves side by side use the cores better than threads within one, and repeat exactly.
void Study::work() {
  const int threads = wanted_threads(options_.solving);
  const int workers = [&] {
    const std::scoped_lock lock(mutex_);
    return static_cast<int>(std::clamp<std::size_t>(waiting_.size(), 1, threads));
  }();
  Options options = options_.solving;
  options.threads = threads / workers;
  options.memory_limit = memory_limit(options) / workers;
  std::vector<std::jthread> pool;
  pool.reserve(workers);
  for (int worker = 0; worker < workers; ++worker) {
    pool.emplace_back([&] {
      while (const std::optional<Item> item = take()) {
        const Outcome outcome = run_trial(*item, options_.reading, options, store_);
        if (outcome.kind == Outcome::busy) std::this_thread::sleep_for(lock_retry);
        settle(*item, outcome);
      }
    });
  }
}

std::optional<Item> Study::take() {
  const std::scoped_lock lock(mutex_);
  if (waiting_.empty() || broken_ || cancelled()) return std::nullopt;
  Item item = std::move(waiting_.front());
  waiting_.pop_front();
  return item;
}

void Study::settle(const Item& item, const Outcome& outcome) {
  const std::scoped_lock lock(mutex_);
  if (!outcome.message.empty())
    (outcome.kind >= Outcome::failed ? notes_.errors : notes_.warnings).push_back(outcome.message);
  if (outcome.kind == Outcome::busy) waiting_.push_back(item);
  broken_ = broken_ || outcome.kind == Outcome::fatal;
  if (outcome.kind > Outcome::open) return;
  ++progress_.done;
  progress_.proved += outcome.kind == Outcome::proved ? 1 : 0;
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
  progress_.seconds_left = spent.count() * static_cast<double>(progress_.total - progress_.done) /
                           static_cast<double>(progress_.done - done_before_);
  if (options_.on_progress) options_.on_progress(progress_);
}

void Study::conclude() {
  if (options_.shards || broken_) return;
  Store::Lock lock = store_.try_lock("/");  // no instance has this name
  for (; !lock; lock = store_.try_lock("/")) std::this_thread::sleep_for(lock_retry);
  Summary summary{paper_heuristic_names(), {}};
  for (const Comparison& comparison : comparisons_) summary.heuristics.push_back(comparison.name());
  std::set<std::string> known_errors(notes_.errors.begin(), notes_.errors.end());
  for (const Item& item : items_) {
    try {
      const Input input = read_item(item, options_.reading);
      if (const auto record = store_.load(item.name, input))
        summary.observations.push_back(observe(item, input, *record, comparisons_, notes_));
    } catch (const InputError& error) {
      if (known_errors.insert(error.what()).second) notes_.errors.emplace_back(error.what());
    }
  }
  summary.groups = summarise(summary.observations);
  summary.remarks = notes_.alarms;
  if (summary.observations.size() < items_.size()) {
    summary.remarks.push_back(fmt::format("Incomplete: {} of {} instances have a result.",
                                          summary.observations.size(), items_.size()));
  }
  for (const std::string& error : notes_.errors) summary.remarks.push_back("Left out: " + error);
  write_whole(options_.out / "instances.csv", instances_csv(summary));
  write_whole(options_.out / "summary.csv", summary_csv(summary));
  write_whole(options_.out / "summary.md", summary_markdown(summary));
  write_whole(options_.out / "summary.tex", summary_latex(summary));
  write_whole(options_.out / "report.html", report_html(summary));
}

}  // namespace flowlag
