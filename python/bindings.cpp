// Reading, solving and checking. Times cross as decimal text and results as JSON, so that Python
// gets exactly what the program prints.
#include "bindings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <tbb/global_control.h>

#include "check/check.hpp"
#include "heuristics/constructive.hpp"
#include "io/charts/gantt.hpp"
#include "io/escape.hpp"
#include "io/jobs/book.hpp"
#include "io/jobs/headings.hpp"
#include "io/option_table.hpp"
#include "io/reader.hpp"
#include "io/results/book_record.hpp"
#include "io/results/checkpoint_file.hpp"
#include "io/results/result_json.hpp"
#include "io/results/sequence_text.hpp"
#include "io/text.hpp"
#include "model/book.hpp"
#include "proof/proof_log.hpp"
#include "replan/old_plan.hpp"
#include "replan/orders.hpp"
#include "solver/solve.hpp"
#include "system/output.hpp"
#include "system/resources.hpp"

namespace flowlag {
namespace {

using JobText = std::tuple<std::string, std::string, std::string, std::string,
                           std::optional<std::string>, std::string, std::string>;

// A path that cannot be written is refused before the solve.
struct ProofFile {
  explicit ProofFile(const std::filesystem::path& path) : output(path) {
    output.require_writable();
  }
  void write() const {
    output.write([&](const Sink& sink) { log.write(sink); });
  }

  Output output;
  ProofLog log;
};

// The one that is given, or else the input's own.
std::optional<Clock> clock_for(const Input& input, const std::string& given) {
  if (given.empty()) return clock_of(input);
  const ReadOptions other = with_time_zone({.clock = given, .time_zone = input.asked.time_zone});
  const Timeline timeline(other, time_unit(input.unit));
  if (input.book && !input.asked.clock.empty() && timeline.zero() != input.timeline().zero())
    throw InputError(
        fmt::format("this order book counts from its own clock, {}", input.asked.clock));
  return Clock(timeline, input);
}

// A clock that could show no plan is refused before the solve.
Input with_usable_clock(Input input) {
  static_cast<void>(clock_of(input));
  return input;
}

Input make_input(const std::vector<JobText>& rows, const BookTexts& book,
                 const ReadOptions& options, std::string_view unit, bool converted) {
  std::vector<DecimalJob> jobs;
  for (const auto& [name, p1, lag, p2, max_lag, setup1, setup2] : rows) {
    const auto number = [job = name](const char* field, const std::string& text) {
      if (const auto value = parse_decimal(text)) return *value;
      throw InputError(fmt::format("job {}: {} is not a number: {}", job, field, in_quotes(text)));
    };
    jobs.push_back({name, number("p1", p1), number("lag", lag), number("p2", p2),
                    max_lag ? std::optional(number("max_lag", *max_lag)) : std::nullopt,
                    number("setup1", setup1), number("setup2", setup2)});
  }
  return with_usable_clock(with_all_questions(options, [&](const ReadOptions& own) {
    return input_of(jobs, book, own, {time_unit(unit), converted});
  }));
}

// A cell crosses as its kind and its text, which for a number or a duration is its value too.
Input read_cells(const std::vector<std::vector<std::pair<int, std::string>>>& rows, bool keyed,
                 bool indexed, const ReadOptions& options) {
  Table table;
  table.generated = true;
  table.keyed = keyed;
  table.indexed = indexed;
  Row row;
  for (const auto& cells : rows) {
    if (cells.size() > max_rows)
      throw InputError(fmt::format("more than the limit of {} columns", max_rows));
    row.restart(0);
    for (const auto& [kind, text] : cells) {
      const auto value = parse_decimal(text);
      row.append(
          {0, text, value ? static_cast<Cell::Kind>(kind) : Cell::Kind::text, value.value_or(0)});
    }
    table.add(row);
  }
  return with_usable_clock(read_table(std::move(table), options));
}

std::string_view meaning(std::string_view text) {
  const Heading heading = read_heading(text);
  if (heading.field == job_field) return "job";
  if (heading.field || !heading.family.empty() || heading.is_setup()) return "time";
  if (heading.topic == Heading::Topic::machine || heading.topic == Heading::Topic::step)
    return "operation";
  return time_unit(text) != nullptr ? "unit" : "";
}

std::vector<JobText> rows_of(const Input& input) {
  std::vector<JobText> rows;
  const Scale scale = input.scale;
  for (const Job& job : input.instance.jobs()) {
    rows.emplace_back(job.name, scale.text(job.p1), scale.text(job.lag), scale.text(job.p2),
                      job.max_lag ? std::optional(scale.text(*job.max_lag)) : std::nullopt,
                      scale.text(job.setup1), scale.text(job.setup2));
  }
  return rows;
}

BookTexts book_columns_of(const Input& input) {
  BookTexts columns;
  for (const DecimalJob& job : decimal_book(input).jobs) {
    columns["weight"].push_back(to_text(job.weight));
    columns["release"].push_back(to_text(job.release));
    columns["due"].push_back(job.due ? to_text(*job.due) : "");
    columns["deadline"].push_back(job.deadline ? to_text(*job.deadline) : "");
  }
  return columns;
}

std::vector<std::pair<std::string, std::string>> precedences_of(const Input& input) {
  const std::vector<Job>& jobs = input.instance.jobs();
  std::vector<std::pair<std::string, std::string>> pairs;
  for (const auto& [earlier, later] : input.instance.rules().before)
    pairs.emplace_back(jobs[earlier].name, jobs[later].name);
  return pairs;
}

Solution priced(const Input& input, const Names& names) {
  return evaluate(input.instance, sequence_of(input.instance, names));
}

void bind_reading(nb::module_& module) {
  nb::class_<Input>(module, "Input")
      .def("rows", &rows_of)
      .def_prop_ro("size", [](const Input& input) { return input.instance.size(); })
      .def_prop_ro("lags", [](const Input& input) { return name_of(input.instance.lags()); })
      .def_prop_ro("warnings", [](const Input& input) { return printable_all(input.warnings); })
      .def_prop_ro("ready",
                   [](const Input& input) {
                     const DecimalReady ready = ready_of(input);
                     return std::pair(to_text(ready[0]), to_text(ready[1]));
                   })
      .def_ro("unit", &Input::unit)
      .def_rw("machines", &Input::machines)
      .def_ro("instances_in_file", &Input::instances_in_file)
      .def_ro("book", &Input::book)
      .def("book_columns", &book_columns_of)
      .def_prop_ro("before", &precedences_of)
      .def_prop_ro("objective",
                   [](const Input& input) { return name_of(input.instance.rules().objective); })
      .def_prop_ro("clock",
                   [](const Input& input) {
                     const std::optional<Moment> zero = input.timeline().clock();
                     return zero ? moment_text(*zero) : "";
                   })
      .def_prop_rw(
          "record", [](const Input& input) { return book_record(input.asked); },
          [](Input& input, std::string_view json) {
            input.asked = recorded_flags(parse_json(json));
          });
  nb::class_<ReadOptions>(module, "ReadOptions")
      .def(nb::init())
      .def("set",
           [](ReadOptions& options, const std::string& key, std::string_view text) {
             naming_file(key, [&] { read_option(key)->set(options, text); });
           })
      .def_rw("columns", &ReadOptions::columns)
      .def_rw("ready", &ReadOptions::ready)
      .def("add_chain",
           [](ReadOptions& options, const Names& names) { options.book.before.push_back(names); });
  module.def("option_keys", [] {
    Names keys;
    for (const ReadOption& option : read_options()) keys.push_back(option.key());
    return keys;
  });
  module.def("make_input", &make_input)
      .def(
          "read",
          [](const std::filesystem::path& path, const ReadOptions& options) {
            return with_usable_clock(read_input(path, options));
          },
          Unlocked())
      .def("read_cells", &read_cells, Unlocked())
      .def("meaning", &meaning);
}

void bind_solving(nb::module_& module) {
  nb::class_<CancelFlag>(module, "Flag").def(nb::init()).def("set", [](CancelFlag& flag) {
    flag.raised = true;
  });
  nb::class_<CheckpointFile>(module, "CheckpointFile")
      .def(nb::init<const std::filesystem::path&>())
      .def("require_saved", &CheckpointFile::require_saved);
  nb::class_<Options>(module, "Options")
      .def(nb::init())
      .def_rw("time_limit", &Options::time_limit, nb::arg().none())
      .def_rw("gap", &Options::gap)
      .def_rw("node_limit", &Options::node_limit, nb::arg().none())
      .def_rw("memory_limit", &Options::memory_limit, nb::arg().none())
      .def_rw("threads", &Options::threads)
      .def_rw("seed", &Options::seed);
  using Report = std::function<void(double, std::optional<std::string>, std::string, double,
                                    std::uint64_t, std::string_view)>;
  module.def(
      "solve",
      [](const Input& input, Options options, bool baseline, const std::optional<Names>& start,
         const Names& first, const Names& last, ProofFile* proof, CheckpointFile* checkpoint,
         const CancelFlag& cancel, const Report& report) {
        options.bound = baseline ? Bound::pmtn : Bound::network;
        std::tie(options.first, options.last) = fixed_jobs(input.instance, first, last);
        if (start) options.start = sequence_of(input.instance, *start);
        options.cancel = &cancel.raised;
        if (report) {
          options.on_progress = [&](const Progress& now) {
            const Scale scale = input.objective_scale();
            report(
                now.seconds,
                now.objective < unbounded ? std::optional(scale.text(now.objective)) : std::nullopt,
                scale.text(now.lower_bound), now.gap, now.nodes, now.cause);
          };
        }
        ProofLog* const log = proof ? &proof->log : nullptr;
        return result_json(input, checkpoint ? checkpoint->solve(input.instance, options, log)
                                             : solve(input.instance, options, {}, log));
      },
      nb::arg(), nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg(), nb::arg().none(),
      nb::arg().none(), nb::arg(), nb::arg().none(), Unlocked());
}

void bind_bounds(nb::module_& module) {
  module.def(
      "heuristic",
      [](const Input& input, int rule, const Options& limits,
         const CancelFlag& cancel) -> std::optional<std::string> {
        check_options(limits);
        const auto started = std::chrono::steady_clock::now();
        const auto is_late = [&] {
          return limits.time_limit &&
                 std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count() >
                     *limits.time_limit;
        };
        if (!is_plain(input.instance))
          throw InputError("H1 to H6 are not defined for order books; use solve with a time_limit");
        const auto sequence = construct(Model(input.instance), static_cast<Rule>(rule),
                                        [&] { return cancel.raised || is_late(); });
        if (!sequence && !cancel.raised)
          throw std::system_error(ETIMEDOUT, std::generic_category(),
                                  "the heuristic has no schedule yet");
        if (!sequence) return std::nullopt;
        return solution_json(input, evaluate(input.instance, *sequence));
      },
      Unlocked());
  module.def("lb_pmtn", [](const Input& input, const Names& first, const Names& last) {
    const auto fixed = fixed_jobs(input.instance, first, last);
    return input.objective_scale().text(lb_pmtn(input.instance, fixed.first, fixed.second));
  });
  module.def(
      "network_bound",
      [](const Input& input, const Names& first, const Names& last, Options options,
         const CancelFlag& cancel) {
        options.cancel = &cancel.raised;
        std::tie(options.first, options.last) = fixed_jobs(input.instance, first, last);
        return input.objective_scale().text(network_bound(input.instance, options));
      },
      Unlocked());
}

void bind_orders(nb::module_& module) {
  module.def("evaluate", [](const Input& input, const Names& names) {
    return solution_json(input, priced(input, names));
  });
  module.def("changes", [](const Input& input, const Names& names, const std::string& source,
                           const nb::bytes& other) {
    const Plan plan =
        rows_for(parse_plan(source, {other.c_str(), other.size()}, input.asked), input);
    return changes_json(input, changes_since(plan, input, priced(input, names)));
  });
  module.def("start_from",
             [](const Input& input, const Names& start, const Names& first, const Names& last) {
               Options options;
               std::tie(options.first, options.last) = fixed_jobs(input.instance, first, last);
               std::string warning;
               const Sequence order = start_from(input.instance, start, options, warning);
               return std::pair(names_of(input.instance, order), printable(warning));
             });
}

void bind_drawing(nb::module_& module) {
  module.def("gantt", [](const Input& input, const Names& names, const std::string& lower_bound,
                         const std::string& condition, int rows, const std::string& clock) {
    const Solution solution = priced(input, names);
    Gantt chart{input, solution, {}, static_cast<GanttRows>(rows)};
    chart.condition = condition;
    if (const auto bound = parse_decimal(lower_bound))
      chart.lower_bound = input.objective_scale().time(*bound);
    chart.clock = clock_for(input, clock);
    return gantt_svg(chart);
  });
  module.def("condition_text", &condition_text);
  module.def("moments", [](const Input& input, const std::string& start,
                           std::vector<std::optional<std::string>> times) {
    const Clock clock = clock_for(input, start).value();
    for (std::optional<std::string>& time : times) {
      if (!time) continue;
      const Moment moment = clock.at(input.scale.time(parse_decimal(*time).value()).value());
      time = date_text(moment) + ' ' + time_of_day_text(moment, clock.precision());
    }
    return times;
  });
}

void bind_proofs(nb::module_& module) {
  nb::class_<ProofFile>(module, "ProofFile")
      .def(nb::init<const std::filesystem::path&>())
      .def("write", &ProofFile::write, Unlocked());
  module.def(
      "check",
      [](const Input& input, const nb::bytes& json,
         const std::optional<std::filesystem::path>& proof, const Options& limits,
         const CancelFlag& cancel) -> std::optional<std::string> {
        const std::string_view text(json.c_str(), json.size());
        const nb::gil_scoped_release unlocked;
        check_options(limits);
        try {
          return findings_json(
              check_result(input, parse_result(text), proof,
                           {limits.time_limit, memory_limit(limits), &cancel.raised}));
        } catch (const UnreadableProof& error) {
          throw InputError(error.what());
        } catch (const CheckStopped&) {
          if (!cancel.raised) throw;
          return std::nullopt;
        }
      },
      nb::arg(), nb::arg(), nb::arg().none(), nb::arg(), nb::arg());
}

// Such as dates="dmy", ignore=["Order date"].
std::string keywords_text(const Flags& flags) {
  Names keywords;
  for (const Json& member : parse_json(book_record(with_flags({}, flags)))) {
    std::string value = json_text(member);
    if (member.kind() == Json::Kind::boolean) value[0] = static_cast<char>(value[0] - 'a' + 'A');
    keywords.push_back(fmt::format("{}={}", member.key(), value));
  }
  return fmt::to_string(fmt::join(keywords, ", "));
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const InputError& error) {
    Names lines = printable_all(error.problems());
    if (!error.answer().empty())
      lines.push_back("These keywords take the likeliest reading: " +
                      printable(keywords_text(error.answer())));
    PyErr_SetString(PyExc_ValueError, fmt::to_string(fmt::join(lines, "\n")).c_str());
  } catch (const std::invalid_argument& error) {
    PyErr_SetString(PyExc_ValueError, printable(error.what()).c_str());
  } catch (const std::system_error& error) {
    PyErr_SetObject(PyExc_OSError,
                    nb::make_tuple(error.code().value(), printable(error.what())).ptr());
  }
}

// False if any other thread still has a hold on TBB.
bool retire_threads() {
  tbb::task_scheduler_handle handle{tbb::attach{}};
  return tbb::finalize(handle, std::nothrow);
}

// For good, so that a solve has one thread and says so.
void forgo_threads() {
  static const tbb::global_control alone(tbb::global_control::max_allowed_parallelism, 1);
}

}  // namespace

Names printable_all(Names lines) {
  for (std::string& line : lines) line = printable(line);
  return lines;
}

}  // namespace flowlag

NB_MODULE(_core, module) {
  // Lets a solve have more threads than there are cores, if it asks for them.
  static const tbb::global_control most_threads(tbb::global_control::max_allowed_parallelism, 256);
  nanobind::set_leak_warnings(false);
  nanobind::register_exception_translator(flowlag::translate);
  module.attr("version") = flowlag::version();
  module.def("retire_threads", &flowlag::retire_threads);
  module.def("forgo_threads", &flowlag::forgo_threads);
  flowlag::bind_reading(module);
  flowlag::bind_proofs(module);
  flowlag::bind_solving(module);
  flowlag::bind_bounds(module);
  flowlag::bind_orders(module);
  flowlag::bind_pricing(module);
  flowlag::bind_drawing(module);
  flowlag::bind_studies(module);
}
