// Instances: from files, cells and columns, and back to columns.
#include <fmt/format.h>

#include "app/outputs.hpp"
#include "app/source.hpp"
#include "bindings.hpp"
#include "io/contents.hpp"
#include "io/jobs/headings.hpp"
#include "io/option_record.hpp"
#include "io/reader.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

/// From "job" or a field to a text for each job, which is empty for none.
using JobColumns = std::map<std::string, Names>;
using KeptTexts = std::vector<std::pair<std::string, Names>>;
using FactTexts = std::vector<std::tuple<Names, std::size_t, std::string>>;

constexpr std::array time_fields{p1_field,     lag_field,     p2_field,     max_lag_field,
                                 setup1_field, setup2_field,  weight_field, release_field,
                                 due_field,    deadline_field};

// A duration such as "90 s" needs the `unit`.
std::vector<DecimalJob> jobs_from(const JobColumns& columns, const TimeUnit* unit) {
  std::vector<DecimalJob> jobs;
  for (const std::string& name : columns.at("job")) jobs.push_back({name});
  const Timeline durations({}, unit);
  for (const Field field : time_fields) {
    const auto column = columns.find(field_names[field]);
    const bool optional = field == max_lag_field || field == due_field || field == deadline_field;
    for (std::size_t job = 0; column != columns.end() && job < jobs.size(); ++job) {
      const std::string& text = column->second.at(job);
      if (text.empty() && optional) continue;
      std::optional<Decimal> value = parse_decimal(text);
      if (!value && text.ends_with(" s")) value = durations.number(text);
      if (!value) {
        throw InputError(fmt::format("job {}: {} is not a number: {}", jobs[job].name,
                                     column->first, in_quotes(text)));
      }
      (field == weight_field ? jobs[job].weight : time_of(jobs[job], field)) = *value;
    }
  }
  return jobs;
}

JobColumns columns_of(const Input& input) {
  const auto any = [&](std::optional<Time> time) { return time ? input.scale.text(*time) : ""; };
  JobColumns columns;
  const auto add = [&](const char* key, auto member) {
    Names& texts = columns[key];
    for (const Job& job : input.instance.jobs()) texts.push_back(any(job.*member));
  };
  add("p1", &Job::p1);
  add("lag", &Job::lag);
  add("p2", &Job::p2);
  add("max_lag", &Job::max_lag);
  add("setup1", &Job::setup1);
  add("setup2", &Job::setup2);
  add("release", &Job::release);
  add("due", &Job::due);
  add("deadline", &Job::deadline);
  for (const Job& job : input.instance.jobs()) {
    columns["job"].push_back(job.name);
    columns["weight"].push_back(input.weight_scale.text(job.weight));
  }
  return columns;
}

// The `cells` are weights and dates that have yet to be read.
Input from_contents(const Contents& contents, const BookTexts& cells, const Request& request) {
  const auto read = [&](const ReadOptions& options) {
    return with_all_questions(
        options, [&](const ReadOptions& own) { return input_from(contents, own, cells); });
  };
  return Source("the instance", read).read(request);
}

// A cell crosses as its kind and its text, which for a number or a duration is its value too.
Input read_cells(const std::vector<std::vector<std::pair<int, std::string>>>& rows, bool keyed,
                 bool indexed, const Request& request) {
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
  const auto read = [&](const ReadOptions& options) {
    return read_table(std::move(table), options);
  };
  return Source("the table", read).read(request);
}

std::string_view meaning(std::string_view text) {
  const Heading heading = read_heading(text);
  if (heading.field == job_field) return "job";
  if (heading.field || !heading.family.empty() || heading.is_setup()) return "time";
  if (heading.topic == Heading::Topic::machine || heading.topic == Heading::Topic::step)
    return "operation";
  return time_unit(text) != nullptr ? "unit" : "";
}

KeptTexts kept_of(const Input& input) {
  KeptTexts kept;
  for (const auto& [heading, cells] : input.kept) kept.emplace_back(heading, cells);
  return kept;
}

FactTexts facts_of(const Input& input) {
  FactTexts facts;
  for (const auto& [texts, line, quantity] : input.facts) facts.emplace_back(texts, line, quantity);
  return facts;
}

void make_contents(Contents* place, const JobColumns& columns, const std::string& lags,
                   const std::string& unit, bool converted) {
  new (place) Contents{.jobs = jobs_from(columns, time_unit(unit)),
                       .lags = lag_kind(lags),
                       .unit = unit,
                       .converted = converted};
}

void set_extras(Contents& contents, const KeptTexts& kept, const FactTexts& facts) {
  for (const auto& [heading, cells] : kept) contents.kept.push_back({heading, cells});
  for (const auto& [texts, line, quantity] : facts)
    contents.facts.push_back({texts, line, quantity});
}

void bind_input(nb::module_& module) {
  nb::class_<Input>(module, "Input")
      .def("columns", &columns_of)
      .def_prop_ro("size", [](const Input& input) { return input.instance.size(); })
      .def_prop_ro("lags", [](const Input& input) { return name_of(input.instance.lags()); })
      .def_prop_ro("lags_given", [](const Input& input) { return input.asked.lags.has_value(); })
      .def_prop_ro("warnings", [](const Input& input) { return for_python(input.warnings); })
      .def_prop_ro("ready",
                   [](const Input& input) {
                     const DecimalReady ready = ready_of(input);
                     return std::pair(to_text(ready[0]), to_text(ready[1]));
                   })
      .def_ro("unit", &Input::unit)
      .def_ro("converted", &Input::converted)
      .def_ro("machines", &Input::machines)
      .def_ro("instances_in_file", &Input::instances_in_file)
      .def_ro("book", &Input::book)
      .def_prop_ro("kept", &kept_of)
      .def_prop_ro("facts", &facts_of)
      .def_prop_ro("before", [](const Input& input) { return precedences_by_name(input.instance); })
      .def_prop_ro("objective",
                   [](const Input& input) { return name_of(input.instance.rules().objective); })
      .def_prop_ro("clock",
                   [](const Input& input) {
                     const std::optional<Moment> zero = input.timeline().clock();
                     return zero ? moment_text(*zero) : "";
                   })
      .def_prop_ro("record", [](const Input& input) { return book_record(given_for(input)); })
      .def(
          "write",
          [](const Input& input, const std::filesystem::path& path) {
            return for_python(write_jobs(input, path));
          },
          Unlocked());
}

}  // namespace

void bind_reading(nb::module_& module) {
  bind_input(module);
  nb::class_<Contents>(module, "Contents")
      .def("__init__", &make_contents)
      .def_rw("before", &Contents::before)
      .def_rw("book", &Contents::book)
      .def_rw("machines", &Contents::machines)
      .def("set_extras", &set_extras)
      .def("read", &from_contents, Unlocked());
  module
      .def(
          "read",
          [](const std::filesystem::path& path, const Request& request) {
            return Source(path).read(request);
          },
          Unlocked())
      .def("read_cells", &read_cells, Unlocked())
      .def("meaning", &meaning);
}

}  // namespace flowlag
