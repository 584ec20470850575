// The command line: which flags each command takes.
#include "cli/console.hpp"

#include <fmt/ranges.h>
#include "cli/flags.hpp"
#include "cli/options.hpp"
#include "heuristics/rules.hpp"
#include "io/decimal.hpp"
#include "results/result_json.hpp"
#include "system/files.hpp"

namespace flowlag::cli {
namespace {

using Text = const std::string&;

Range range_from(Text text, Time least = 0) {
  const bool dotted = text.find("..") != std::string::npos;
  const bool has_sign = text.starts_with('-');
  const std::vector<std::string_view> ends =
      words_of(text, dotted ? "." : (has_sign ? ":," : ":,-"));
  if (ends.empty() || ends.size() > 2)
    throw InputError(fmt::format("{} is not a range such as 1..100", in_quotes(text)));
  return {whole<Time>(ends.front(), least, max_time), whole<Time>(ends.back(), least, max_time)};
}

double real_from(std::string_view text) {
  const std::optional<Decimal> value = parse_decimal(text);
  if (!value) throw InputError(fmt::format("{} is not a number such as 0.4", in_quotes(text)));
  return static_cast<double>(*value) / static_cast<double>(decimal_one);
}

class CommandLine {
 public:
  explicit CommandLine(char** argv) : argv_(argv) {
    app_.set_version_flag("--version", fmt::format("flowlag {}", version()));
    app_.allow_windows_style_options(false);
    app_.require_subcommand(0, 1);
    app_.get_formatter()->column_width(24);
    app_.footer(R"(Examples:
  flowlag solve jobs.csv --time-limit 60 --gantt plan.svg
  flowlag generate --set S1 --jobs 50 --count 30 --out S1
  flowlag study S1 --out results

An instance is a table with the columns job,p1,lag,p2 and perhaps setup1,setup2,
or a flow shop benchmark file. For other headings use --columns; convert shows how a file is read.
An order book adds the columns weight, release, due, deadline and after.
Exit status: 0 a result, 1 check found a fault, 2 bad input or usage, 3 no plan exists,
4 a limit came before any plan, 130 interrupted.)");
    add_solve();
    add_schedule();
    add_inspections();
    add_check();
    add_generate();
    add_study();
  }

  Status run() {
    int argc = 0;
    while (argv_[argc] != nullptr) ++argc;
    try {
      app_.parse(argc, argv_);
    } catch (const CLI::Success& request) {
      app_.exit(request);
      return success;
    } catch (const CLI::ParseError& error) {
      throw InputError(fmt::format("{}; --help shows the usage", error.what()));
    }
    if (app_.get_subcommands().empty()) {
      std::fputs(app_.help().c_str(), stderr);
      return bad_input;
    }
    try {
      return actions_.at(app_.get_subcommands()[0])();
    } catch (const InputError& error) {
      for (const std::string& problem : error.problems()) complain("error", problem);
      if (!error.answer().empty())
        suggest(answered_command(argv_, arguments_.request.reading, error.answer()));
      return bad_input;
    }
  }

 private:
  CLI::App& add_command(Text name, Text help, Text examples, std::function<Status()> action) {
    CLI::App* const command = app_.add_subcommand(name, help)->group("Commands");
    command->footer("Examples:\n" + examples);
    actions_[command] = std::move(action);
    return *command;
  }

  void add_source(CLI::App& command, OptionRow::Command which) {
    add_value(command, "FILE", "",
              "CSV, .xlsx, JSON or a flow shop benchmark; - for standard input",
              [&](Text text) { arguments_.file = path_of(text); })
        ->required();
    add_options(command, which, arguments_.request);
    if (which != OptionRow::convert) command.add_flag("--json", arguments_.json, "Print JSON");
  }

  void add_quiet(CLI::App& command) {
    command.add_flag("--quiet", arguments_.quiet, "Show no progress");
  }

  void add_schedule() {
    CLI::App& command = add_command(
        "schedule", "Time an order of your own, and compare it with a plan",
        "  flowlag schedule jobs.csv --sequence 3,5,1,2,4 --gantt mine.svg\n"
        "  flowlag schedule jobs.csv --sequence order.txt --against plan.json --output mine.xlsx",
        [&] { return schedule(arguments_); });
    add_source(command, OptionRow::schedule);
    command.get_option("--sequence")->required();
  }

  void add_solve() {
    CLI::App& command = add_command(
        "solve", "Find an optimal schedule, or the best within a limit",
        "  flowlag solve jobs.csv\n"
        "  flowlag solve jobs.csv --first 4,2 --last 5\n"
        "  flowlag solve orders.csv --objective tardiness --clock \"2026-03-02 06:00\" --shifts "
        "\"Mon-Fri 06:00-22:00\"\n"
        "  flowlag solve jobs.xlsx --lags exact --time-limit 60 --output plan.csv\n"
        "  flowlag solve jobs.csv --ready 0,45 --unit min --clock \"2026-03-02 06:00\" --gantt "
        "plan.svg\n"
        "  flowlag solve today.csv --replan monday.json --now \"2026-03-05 11:00\" --freeze 2h\n"
        "  flowlag solve tai20_5.txt --instance 1 --machines 1,3 --lag-machine 2 --json",
        [&] { return solve(arguments_); });
    add_source(command, OptionRow::solve);
    add_quiet(command);
  }

  void add_inspections() {
    CLI::App& heuristics = add_command("heuristic", "Run H1 to H6, or EDD, WSPT and ATC",
                                       "  flowlag heuristic jobs.csv --rule H1",
                                       [&] { return heuristic(arguments_, rules_); });
    add_source(heuristics, OptionRow::heuristic);
    add_list(heuristics, "--rule", "RULE",
             "H1 to H6, or EDD, WSPT or ATC; by default the six, or for an order book the three",
             [&](Text text) {
               rules_.push_back(
                   static_cast<Rule>(choice(text, fmt::format("{}", fmt::join(rule_names, " ")))));
             });
    CLI::App& bounds =
        add_command("bound", "Compute LB_pmtn and the network bound",
                    "  flowlag bound jobs.csv --json", [&] { return bound(arguments_); });
    add_source(bounds, OptionRow::bound);
    add_source(
        add_command("convert", "Print any input as native CSV, to see how it is read",
                    "  flowlag convert jobs.xlsx > jobs.csv", [&] { return convert(arguments_); }),
        OptionRow::convert);
  }

  void add_check() {
    CLI::App& command =
        add_command("check", "Verify a result and its proof or a plan, or price a sequence",
                    "  flowlag check jobs.csv result.json --proof jobs.proof\n"
                    "  flowlag check jobs.csv plan.xlsx\n"
                    "  flowlag check jobs.csv --sequence 3,5,1,2,4",
                    [&] { return check(arguments_, result_); });
    add_source(command, OptionRow::check);
    add_value(command, "RESULT", "", "What solve --json printed, or a plan as .csv or .xlsx",
              [&](Text text) { result_ = GivenPlan{text}; });
    add_quiet(command);
  }

  void add_generate() {
    CLI::App& command = add_command(
        "generate", "Write random instances",
        "  flowlag generate --paper --out paper\n  flowlag generate --set S1 --jobs 50 --count 30 "
        "--out S1\n"
        "  flowlag generate --p1 1..50 --lag 0..200 --p2 1..50 --name long --jobs 20,40 --out long",
        [&] { return generate(recipe_, out_); });
    add_value(command, "--out", "DIR", "The folder to write to", [&](Text text) {
      out_ = path_of(text);
    })->required();
    command.add_flag("--paper", recipe_.paper, "The design of Amdouni and Ladhari: 720 instances");
    add_list(command, "--set", "S1..S4", "One or more of the paper's sets",
             [&](Text text) { recipe_.sets.push_back(text); });
    add_list(command, "--jobs", "N", "One or more sizes",
             [&](Text text) { recipe_.sizes.push_back(whole<int>(text, 1, max_jobs)); });
    add_value(command, "--count", "N", "Instances per set and size; default 1",
              [&](Text text) { recipe_.count = whole(text, 1); });
    add_value(command, "--seed", "N", "Default 0",
              [&](Text text) { recipe_.seed = whole<std::uint64_t>(text, 0); });
    add_value(command, "--p1", "A..B", "Own range; default 1..100",
              [&](Text text) { recipe_.p1 = range_from(text); });
    add_value(command, "--lag", "A..B", "Own range; default 0; below 0 for overlap",
              [&](Text text) { recipe_.lag = range_from(text, -max_time); });
    add_value(command, "--p2", "A..B", "Own range; default 1..100",
              [&](Text text) { recipe_.p2 = range_from(text); });
    add_value(command, "--window", "A..B", "Add a max_lag this much above each lag",
              [&](Text text) { recipe_.window = range_from(text); });
    add_value(command, "--setup1", "A..B", "Add setups on machine 1",
              [&](Text text) { recipe_.setup1 = range_from(text); });
    add_value(command, "--setup2", "A..B", "Add setups on machine 2",
              [&](Text text) { recipe_.setup2 = range_from(text); });
    add_value(command, "--weight", "A..B", "Add weights",
              [&](Text text) { recipe_.weight = range_from(text); });
    add_value(command, "--release-percent", "A..B",
              "Add release dates, in % of the busier machine's work",
              [&](Text text) { recipe_.release_percent = range_from(text); });
    add_value(command, "--due-percent", "A..B",
              "Add due dates, this % of that work after each job could end",
              [&](Text text) { recipe_.due_percent = range_from(text); });
    add_list(command, "--tardiness-factor", "TF",
             "Add due dates by the standard design; one or more, as in 0.2,0.4",
             [&](Text text) { recipe_.tardiness_factors.push_back(real_from(text)); });
    add_list(command, "--due-range", "RDD", "Their relative range; one or more",
             [&](Text text) { recipe_.due_ranges.push_back(real_from(text)); });
    add_value(command, "--name", "NAME", "The name of an own set; default custom",
              [&](Text text) { recipe_.name = text; });
  }

  void add_study() {
    CLI::App& command =
        add_command("study", "Measure heuristics against the optimum on a folder of instances",
                    "  flowlag study paper --out results --time-limit 60\n  flowlag study paper "
                    "--out results --known --compare mine=mine.csv\n"
                    "  mpirun -n 16 flowlag study paper --out results",
                    [&] {
                      study_.reading = arguments_.request.reading;
                      const std::optional<double> usual_limit = study_.solving.time_limit;
                      study_.solving = arguments_.request.solving;
                      if (!study_.solving.time_limit) study_.solving.time_limit = usual_limit;
                      return study(study_, arguments_.quiet, argv_);
                    });
    add_value(command, "DIR", "", "The folder of instances", [&](Text text) {
      study_.folder = path_of(text);
    })->required();
    add_value(command, "--out", "DIR", "The folder for results; a second run carries on",
              [&](Text text) { study_.out = path_of(text); })
        ->required();
    add_options(command, OptionRow::study, arguments_.request);
    add_value(command, "--compare", "NAME=FILE",
              "Add a heuristic: CSV of instance, and sequence or objective; perhaps seed, seconds",
              [&](Text text) {
                const std::size_t split = text.find('=', 1);
                if (split == std::string::npos)
                  throw InputError(fmt::format("{} is not NAME=FILE", in_quotes(text)));
                study_.comparisons.emplace_back(text.substr(0, split),
                                                path_of(text.substr(split + 1)));
              })
        ->take_all();
    add_value(command, "--shard", "K/N", "Only the K-th of N parts, for job arrays",
              [&](Text text) {
                const std::vector<std::string_view> parts = words_of(text, "/");
                if (parts.size() != 2)
                  throw InputError(fmt::format("{} is not K/N", in_quotes(text)));
                const auto shards = whole<std::size_t>(parts[1], 1, 1'000'000);
                study_.shards = shards;
                study_.shard = whole<std::size_t>(parts[0], 0, shards);
              });
    add_value(command, "--known", "[FILE]",
              "Take known optima instead of solving: flowlag's, and those in FILE",
              [&](Text text) {
                study_.known = true;
                if (!text.empty()) study_.known_files.push_back(path_of(text));
              })
        ->expected(0, 1)
        ->take_all();
    command.add_flag("--checkpoints", study_.checkpoints,
                     "Keep the work on open instances, for a longer time limit");
    command.add_flag("--proofs", study_.proofs, "Write and check a proof for each instance");
    add_quiet(command);
  }

  char** argv_;
  CLI::App app_{"Exact solver for the two-machine permutation flow shop with time lags", "flowlag"};
  std::map<const CLI::App*, std::function<Status()>> actions_;
  Arguments arguments_;
  std::vector<Rule> rules_;
  std::optional<GivenPlan> result_;
  Recipe recipe_;
  std::filesystem::path out_;
  StudyOptions study_;
};

}  // namespace

Status run(char** argv) {
  try {
    return CommandLine(argv).run();
  } catch (const std::bad_alloc&) {
    complain("error", "out of memory; set a lower --memory-limit");
  } catch (const std::exception& error) {
    complain("error", error.what());
  }
  return bad_input;
}

}  // namespace flowlag::cli
