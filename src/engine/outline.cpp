#include "engine/outline.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/channel.hpp"
#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/instance_csv.hpp"
#include "io/jobs/column_flag.hpp"
#include "io/jobs/fields.hpp"
#include "io/json.hpp"
#include "io/layouts/layout.hpp"
#include "io/option_table.hpp"
#include "io/reader.hpp"
#include "io/text.hpp"
#include "results/summary.hpp"

namespace flowlag::engine {
namespace {

constexpr std::size_t most_offered = 200;

// As far as the reader gets.
std::string columns_json(const std::filesystem::path& file, const ReadOptions& options) {
  std::vector<std::string> offered;
  std::vector<std::string> fields;
  const auto members = [&] {
    return fmt::format(R"("columns": [{}], "fields": {{{}}})", fmt::join(offered, ", "),
                       fmt::join(fields, ", "));
  };
  try {
    Warnings ignored;
    const Columns columns =
        find_columns(open_container(read_bytes(file), options), options, ignored);
    const Survey survey(columns, options);
    const auto label = [&](std::size_t column) {
      return json_string(survey.is_unnamed(column) ? survey.name(column)
                                                   : shortened(columns.header.text(column), 60));
    };
    for (const std::size_t column : survey.present()) {
      if (offered.size() == most_offered || column + survey.offset() == 0) continue;
      offered.push_back(
          fmt::format(R"({{"label": {}, "choice": {}}})", label(column),
                      json_string(column_choice(columns.header, column, survey.offset()))));
    }
    const Places places = find_fields(survey, options, ignored).places;
    for (const Field field : all_fields) {
      if (const auto column = places[field])
        fields.push_back(fmt::format(R"("{}": {})", field_names[field], label(*column)));
    }
  } catch (const std::invalid_argument&) {
    return members();  // the reading proper reports it
  }
  return members();
}

std::string flags_json(const Flags& flags) {
  std::vector<std::string> pairs;
  for (const Flag& flag : flags) pairs.push_back(json_strings({"--" + flag.name, flag.value}));
  return fmt::format("[{}]", fmt::join(pairs, ", "));
}

}  // namespace

void print_outline(const Source& source, Request request) {
  ReadOptions& reading = request.reading;
  reading.keep.clear();  // so that each column that plays no part is asked about
  std::optional<Input> input;
  Flags recorded;
  const auto print_refusal = [&](const Flags& answer) {
    print(content_of(fmt::format(R"({{{}, "recorded": {}, "answer": {}}})"
                                 "\n",
                                 columns_json(source.path(), reading), flags_json(recorded),
                                 flags_json(answer))));
  };
  try {
    const auto old =
        request.replan ? std::optional(read_plan(*request.replan, reading)) : std::nullopt;
    if (old) recorded = flags_of(old->settings.flags);
    input = old ? source.read_like(*old, reading) : source.read(reading);
  } catch (const InputError& error) {
    print_refusal(error.answer());
    throw;
  } catch (const std::invalid_argument&) {
    print_refusal({});
    throw;
  }
  tell_each("warning", input->warnings);
  print(content_of(fmt::format(
      R"({{{}, "recorded": {}, "jobs": {}, "summary": {}, "clock": {}, "machines": {}}})"
      "\n",
      columns_json(source.path(), input->asked), flags_json(recorded),
      json_string(instance_csv(*input)), json_string(heading(source.name(), *input)),
      json_string(input->asked.clock),
      json_strings({input->machine_name(0), input->machine_name(1)}))));
}

}  // namespace flowlag::engine
