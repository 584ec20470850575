#include "study/study.hpp"

#include <algorithm>
#include <future>
#include <set>
#include <thread>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/results/csv.hpp"
#include "io/results/sequence_text.hpp"
#include "io/text.hpp"
#include "model/random.hpp"
#include "study/report.hpp"
#include "system/launcher.hpp"
#include "system/memory.hpp"
#include "system/output.hpp"

namespace flowlag {
namespace {

constexpr auto lock_retry = std::chrono::milliseconds(20);
constexpr auto halt_check = std::chrono::milliseconds(10);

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
  std::string header = lower_case(collected([&](const Sink& sink) {
    write_instances_csv(
        sink,
        {.heuristics = paper_heuristic_names(), .observations = {}, .proofs = options.proofs});
  }));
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
  const Scale scale = input.objective_scale();
  Observation seen{
      item.name,
      set_of(item, input.instance.size()),
      input.instance.size(),
      name_of(input.instance.lags()),
      result.has_schedule() ? std::optional(scale.value(result.objective)) : std::nullopt,
      scale.value(result.lower_bound),
      record.plain ? std::optional(scale.value(result.lb_pmtn)) : std::nullopt,
      {},
      result.seconds,
      join_names(names_of(input.instance, result.sequence)),
      record.checked(),
      result.infeasible()};
  for (const std::optional<Time>& value : record.heuristics)
    seen.heuristics.push_back(value ? std::optional(scale.value(*value)) : std::nullopt);
  for (const Comparison& comparison : comparisons) {
    const auto value = seen.heuristics.emplace_back(comparison.value(item, input, notes));
    if (value && seen.infeasible) {
      notes.alarms.push_back(fmt::format(
          "{} gives {} for {}, which is proven to have no plan. One of the two is wrong.",
          comparison.name(), to_text(*value), item.name));
    }
    if (!value || seen.infeasible || *value >= seen.lower_bound) continue;
    notes.alarms.push_back(fmt::format(
        "{} gives {} for {}, below the proven lower bound of {} under {} lags. One of the two is "
        "wrong.",
        comparison.name(), to_text(*value), item.name, to_text(seen.lower_bound), seen.lags));
  }
  return seen;
}

}  // namespace

Options share_of_rank(Options solving) {
  solving.threads = wanted_threads(solving);
  solving.memory_limit =
      solving.memory_limit ? *solving.memory_limit / ranks_on_node() : memory_limit(solving);
  return solving;
}

Study::Study(StudyOptions options)
    : options_(std::move(options)),
      peak_before_(peak_memory()),
      items_(checked_items(options_, notes_)),
      comparisons_(read_comparisons(options_, items_, notes_)),
      store_(options_.out) {
  queue_unfinished();
  if (options_.whole_process) need_.reading = peak_memory() - peak_before_;
  naming_file(options_.folder.string(), [&] {
    const int ranks = ranks_on_node();
    MemoryNeed{need_.least + table_memory_, need_.reading}.require(
        *share_of_rank(options_.solving).memory_limit * ranks, ranks);
  });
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
      const Input input = read_item(item, options_.reading);
      count_memory(input.instance);
      const auto record = store_.load(item.name, input);
      ++progress_.total;
      if (record && record->finished(options_.solving.time_limit.value_or(0), options_.proofs)) {
        ++progress_.done;
        progress_.proved += record->result.optimal() ? 1 : 0;
        progress_.infeasible += record->result.infeasible() ? 1 : 0;
      } else {
        waiting_.push_back(item);
      }
    } catch (const InputError& error) {
      notes_.errors.emplace_back(error.what());
    }
  }
}

// As measured. Beyond its solve, a trial holds a stored result as text and as JSON values.
void Study::count_memory(const Instance& instance) {
  constexpr double stored_job = 1000.0 / (1 << 20);
  constexpr double table_row = 1000.0 / (1 << 20);
  constexpr double space = 1.0 / (1 << 20);
  const auto jobs = static_cast<double>(instance.size());
  const double names = name_memory(instance);
  need_.least =
      std::max(need_.least, least_memory(instance.size()) + stored_job * jobs + 10 * names);
  table_memory_ += table_row + 2 * (names + space * jobs);
}

// Solves side by side use the cores better than threads within one, and repeat exactly.
void Study::work() {
  Options options = share_of_rank(options_.solving);
  const double memory = *options.memory_limit;
  const int workers = [&] {
    const std::scoped_lock lock(mutex_);
    const std::size_t fitting = affordable(memory - table_memory_, need_.total());
    return static_cast<int>(
        std::clamp<std::size_t>(std::min(waiting_.size(), fitting), 1, options.threads));
  }();
  std::atomic<bool> stop = false;
  options.cancel = &stop;
  options.memory_limit = std::max(memory - table_memory_, memory / 8) / workers;
  // On its own, a solve starts as many threads as fit in 16 MB, whatever its limit.
  options.threads = static_cast<int>(
      std::min<std::size_t>(options.threads / workers, affordable(*options.memory_limit, 1)));
  release_freed_memory();
  std::vector<std::future<void>> pool;
  pool.reserve(workers);
  for (int worker = 0; worker < workers; ++worker) {
    pool.push_back(std::async(std::launch::async, [&] {
      while (const std::optional<Item> item = take()) {
        const Outcome outcome =
            run_trial(*item, options_.reading, options, options_.proofs, store_);
        if (outcome.kind == Outcome::busy) std::this_thread::sleep_for(lock_retry);
        settle(*item, outcome);
      }
    }));
  }
  for (std::future<void>& worker : pool) {
    while (worker.wait_for(halt_check) == std::future_status::timeout) stop = halted();
    worker.get();
  }
  release_freed_memory();
}

std::optional<Item> Study::take() {
  const std::scoped_lock lock(mutex_);
  if (waiting_.empty() || halted()) return std::nullopt;
  Item item = std::move(waiting_.front());
  waiting_.pop_front();
  return item;
}

void Study::settle(const Item& item, const Outcome& outcome) {
  const std::scoped_lock lock(mutex_);
  if (!outcome.message.empty())
    (outcome.kind >= Outcome::failed ? notes_.errors : notes_.warnings).push_back(outcome.message);
  if (outcome.kind == Outcome::busy) waiting_.push_back(item);
  if (outcome.kind == Outcome::skipped && !halted()) interrupted_elsewhere_ = true;
  if (outcome.kind == Outcome::fatal) broken_ = true;
  if (outcome.kind > Outcome::open) return;
  ++progress_.done;
  progress_.proved += outcome.kind == Outcome::proved ? 1 : 0;
  progress_.infeasible += outcome.kind == Outcome::infeasible ? 1 : 0;
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
  progress_.seconds_left = spent.count() * static_cast<double>(progress_.total - progress_.done) /
                           static_cast<double>(progress_.done - done_before_);
  if (options_.on_progress) options_.on_progress(progress_);
}

Summary Study::gather() {
  Summary summary{paper_heuristic_names(), {}};
  summary.proofs = options_.proofs;
  for (const Comparison& comparison : comparisons_) summary.heuristics.push_back(comparison.name());
  std::set<std::string> known_errors(notes_.errors.begin(), notes_.errors.end());
  for (const Item& item : items_) {
    try {
      const Input input = read_item(item, options_.reading);
      const auto record = store_.load(item.name, input);
      if (!record) continue;
      summary.observations.push_back(observe(item, input, *record, comparisons_, notes_));
      summary.proofs = summary.proofs || record->checked_bound;
      if (input.book) summary.objective = name_of(input.instance.rules().objective);
    } catch (const InputError& error) {
      if (known_errors.insert(error.what()).second) notes_.errors.emplace_back(error.what());
    }
  }
  if (summary.observations.size() < progress_.done) {
    notes_.errors.push_back(
        fmt::format("{} finished results are missing from {}; all ranks must see the same folders",
                    progress_.done - summary.observations.size(), options_.out.string()));
  }
  summary.groups = summarise(summary.observations);
  summary.remarks = notes_.alarms;
  if (summary.observations.size() < items_.size()) {
    summary.remarks.push_back(fmt::format("Incomplete: {} of {} instances have a result.",
                                          summary.observations.size(), items_.size()));
  }
  const auto cut_short = std::ranges::count_if(summary.observations, [](const Observation& seen) {
    return seen.plain() && !seen.best_heuristic();
  });
  if (cut_short > 0) {
    summary.remarks.push_back(
        fmt::format("some of H1 to H6 were cut short on {} of the instances; a run with a longer "
                    "time limit adds them",
                    cut_short));
    notes_.warnings.insert(notes_.warnings.begin(), summary.remarks.back());
    summary.remarks.back().insert(0, "Incomplete: ");
  }
  if (const auto books = std::ranges::count(summary.observations, false, &Observation::plain)) {
    summary.remarks.push_back(
        fmt::format("H1 to H6 and LB_pmtn are not defined for order books, and so are left out on "
                    "{} of the instances.",
                    books));
  }
  for (const std::string& error : notes_.errors) summary.remarks.push_back("Left out: " + error);
  return summary;
}

void Study::conclude() {
  if (options_.shards || broken_) return;
  Store::Lock lock = store_.try_lock("/");  // no instance has this name
  for (; !lock; lock = store_.try_lock("/")) std::this_thread::sleep_for(lock_retry);
  const Summary summary = gather();
  const auto write = [&](const char* name, const Content& content) {
    Output(options_.out / name).write(content, [&] { return interrupted(); });
  };
  const auto write_csv = [&](const char* name, void (*table)(const Sink&, const Summary&)) {
    write(name, [&](const Sink& file) {
      write_for_spreadsheets(file, [&](const Sink& sink) { table(sink, summary); });
    });
  };
  write_csv("instances.csv", write_instances_csv);
  write_csv("summary.csv", write_summary_csv);
  write("summary.md", content_of(summary_markdown(summary)));
  write("summary.tex", content_of(summary_latex(summary)));
  write("report.html", content_of(report_html(summary)));
}

}  // namespace flowlag
