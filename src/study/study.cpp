#include "study/study.hpp"

#include <algorithm>
#include <future>
#include <set>
#include <thread>

#include <fmt/format.h>

#include "heuristics/rules.hpp"
#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/text.hpp"
#include "model/book.hpp"
#include "model/random.hpp"
#include "results/csv.hpp"
#include "study/csv_tables.hpp"
#include "study/observation.hpp"
#include "study/plots.hpp"
#include "study/report.hpp"
#include "system/launcher.hpp"
#include "system/memory.hpp"
#include "system/output.hpp"

namespace flowlag {
namespace {

constexpr auto lock_retry = std::chrono::milliseconds(20);
constexpr auto halt_check = std::chrono::milliseconds(10);

constexpr std::array csv_tables{std::pair{"instances.csv", &write_instances_csv},
                                std::pair{"summary.csv", &write_summary_csv},
                                std::pair{"method-runs.csv", &write_runs_csv},
                                std::pair{"pairwise-tests.csv", &write_tests_csv}};

std::vector<std::string> paper_heuristic_names() {
  return {rule_names.begin(), rule_names.begin() + paper_heuristics};
}

// A heuristic of the user's keeps its name, and takes the place of ours.
std::vector<Rule> rules_beside(const std::vector<Comparison>& comparisons) {
  std::vector<Rule> rules(dispatching_rules.begin(), dispatching_rules.end());
  for (const Comparison& comparison : comparisons)
    std::erase_if(
        rules, [&](Rule rule) { return lower_case(name_of(rule)) == lower_case(comparison.name); });
  return rules;
}

std::vector<Item> checked_items(const StudyOptions& options, Notes& notes) {
  check_options(options.solving);
  if (options.items.empty() && same_file(options.folder, options.out))
    throw InputError("the output needs a folder of its own");
  if (options.shards && (*options.shards == 0 || options.shard > *options.shards))
    throw InputError("a shard K/N needs K from 1 to N");
  if (!options.items.empty()) return options.items;
  std::vector<Item> items = list_items(options.folder, options.reading, notes, options.out);
  if (items.empty()) {
    throw InputError(
        fmt::format("{}: there are no instances{}", options.folder.string(),
                    notes.errors.empty() ? "" : " that can be read; " + notes.errors[0]));
  }
  return items;
}

RunTable read_table_of(const std::filesystem::path& file, const StudyOptions& options,
                       const std::vector<Item>& items) {
  for (const auto& [name, writer] : csv_tables) {
    if (same_file(file, options.out / name))
      throw InputError(file.string() + ": the study would overwrite this file");
  }
  return {file, items};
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
    const RunTable& table =
        comparisons
            .emplace_back(Comparison{name, options.runs.contains(name)
                                               ? RunTable(name, options.runs.at(name))
                                               : read_table_of(file, options, items)})
            .table;
    notes.warnings.insert(notes.warnings.end(), table.strangers().begin(), table.strangers().end());
    if (table.rows().size() < items.size() && !options.runs.contains(name)) {
      notes.warnings.push_back(
          fmt::format("{}: it covers {} of the {} instances, and its figures are for those",
                      table.source(), table.rows().size(), items.size()));
    }
  }
  return comparisons;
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
  for (const std::filesystem::path& file : options_.known_files)
    tables_.push_back(read_table_of(file, options_, items_));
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
    Item item = items_[index];
    try {
      const Input input = read_item(item, options_.reading);
      count_memory(input.instance);
      has_books_ = has_books_ || !is_plain(input.instance);
      const auto record = store_.load(item.name, input);
      ++progress_.total;
      if (std::optional<Known> known = known_of(item, input)) {
        known->best.schedule = {};
        known_.emplace(item.name, *known);
        item.known = !options_.proofs;
      }
      if (record && is_finished(*record, item, options_, options_.solving)) {
        count(item, outcome_of(record->result));
      } else {
        waiting_.push_back(item);
      }
    } catch (const InputError& error) {
      notes_.errors.emplace_back(error.what());
    }
  }
}

// The row with the highest bound.
std::optional<Known> Study::known_of(const Item& item, const Input& input) {
  std::optional<Known> known = options_.known ? best_known(input) : std::nullopt;
  for (const RunTable& table : tables_) {
    const std::optional<Known> other = best_known(table, item, input, notes_);
    if (other && (!known || other->lower_bound > known->lower_bound)) known = other;
  }
  return known;
}

void Study::count(const Item& item, Outcome::Kind kind) {
  const auto known = known_.find(item.name);
  ++progress_.done;
  progress_.proved +=
      kind == Outcome::proved ||
              (known != known_.end() && known->second.lower_bound == known->second.best.objective)
          ? 1
          : 0;
  progress_.infeasible += kind == Outcome::infeasible ? 1 : 0;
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
        const Outcome outcome = run_trial(*item, options_, options, store_);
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
  count(item, outcome.kind);
  const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
  progress_.seconds_left = spent.count() * static_cast<double>(progress_.total - progress_.done) /
                           static_cast<double>(progress_.done - done_before_);
  if (options_.on_progress) options_.on_progress(progress_);
}

Summary Study::gather() {
  Summary summary{paper_heuristic_names(), {}};
  summary.proofs = options_.proofs;
  const std::vector<Rule> rules = has_books_ ? rules_beside(comparisons_) : std::vector<Rule>();
  for (const Rule rule : rules) summary.heuristics.emplace_back(name_of(rule));
  summary.first_of_user = summary.heuristics.size();
  for (const Comparison& comparison : comparisons_) summary.heuristics.push_back(comparison.name);
  std::set<std::string> known_errors(notes_.errors.begin(), notes_.errors.end());
  for (const Item& item : items_) {
    try {
      const Input input = read_item(item, options_.reading);
      const auto record = store_.load(item.name, input);
      if (!record) continue;
      const auto known = known_.find(item.name);
      summary.observations.push_back(observe(item, input, *record, rules, comparisons_,
                                             known == known_.end() ? nullptr : &known->second,
                                             store_, notes_));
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
  summary.tests = test_pairs(summary);
  add_remarks(summary, items_.size(), notes_);
  return summary;
}

void Study::conclude() {
  if (options_.shards || broken_) return;
  Store::Lock lock = store_.try_lock("/");  // no instance has this name
  for (; !lock; lock = store_.try_lock("/")) std::this_thread::sleep_for(lock_retry);
  const Summary summary = gather();
  if (progress_.done ==
      progress_.total)  // a compared plan may have closed a gap, or refuted a table
    progress_.proved = std::ranges::count_if(summary.observations, &Observation::proved);
  const auto write = [&](const char* name, const Content& content) {
    Output(options_.out / name).write(content, [&] { return interrupted(); });
  };
  for (const auto& table : csv_tables) {
    write(table.first, [&](const Sink& file) {
      write_for_spreadsheets(file, [&](const Sink& sink) { table.second(sink, summary); });
    });
  }
  write("within-gap.svg", content_of(share_plot(summary)));
  write("summary.md", content_of(summary_markdown(summary)));
  write("summary.tex", content_of(summary_latex(summary)));
  write("report.html", content_of(report_html(summary)));
}

}  // namespace flowlag
