// The application as the page calls it: `flowlag_engine MODE FILE NAME=VALUE...`, with the names of
// the table of options.
//
// | MODE                      | Does                                                        |
// |---------------------------|-------------------------------------------------------------|
// | read                      | only says how the file is read                              |
// | schedule                  | times the order `sequence`                                  |
// | solve                     | solves, and reports its progress                            |
// | interrupted, memory_limit | writes what a solve had reached by the report in /last.json |
#include "app/scheduling.hpp"
#include "engine/channel.hpp"
#include "engine/outline.hpp"
#include "engine/reports.hpp"
#include "io/files.hpp"
#include "io/option_table.hpp"
#include "results/summary.hpp"
#include "system/files.hpp"

namespace flowlag::engine {
namespace {

Request request_of(std::span<char* const> settings) {
  Request request;
  request.solving.threads = 1;
  for (const std::string_view setting : settings) {
    const std::string_view name = setting.substr(0, setting.find('='));
    const OptionRow* const option = option_named(name);
    if (option == nullptr || name == setting)
      throw InputError(fmt::format("{} sets no option", setting));
    naming_file(fmt::format("`--{}`", name),
                [&] { option->set(request, setting.substr(name.size() + 1)); });
  }
  return request;
}

void deliver(const Source& source, const Planned& planned, const Written& written) {
  tell_each("warning", written.warnings);
  for (const std::system_error& failure : written.failures) tell("error", failure.what());
  print([&](const Sink& sink) { write_summary(sink, source.name(), planned); });
}

void perform(std::string_view mode, const Source& source, const Request& request) {
  if (mode == "read") return print_outline(source, request);
  if (mode == "schedule") {
    const Outputs outputs(source, request);
    const auto [planned, warnings] = schedule(source, request);
    tell_each("warning", planned.input->warnings);
    tell_each("warning", warnings);
    return deliver(source, planned, outputs.write(planned, nullptr));
  }
  Solving solving(source, request);
  tell_each("warning", solving.warnings());
  const StopReason reason =
      mode == "memory_limit" ? StopReason::memory_limit : StopReason::interrupted;
  const Planned planned = mode == "solve" ? run_with_reports(solving)
                                          : salvage(solving, read_bytes("/last.json"), reason);
  deliver(source, planned, solving.write(planned));
}

}  // namespace
}  // namespace flowlag::engine

int main(int argc, char** argv) {
  using namespace flowlag;
  if (argc < 3) return 2;
  try {
    engine::perform(argv[1], Source(path_of(argv[2])), engine::request_of({argv + 3, argv + argc}));
    return 0;
  } catch (const InputError& error) {
    engine::tell_each("error", error.problems());
  } catch (const std::bad_alloc&) {
    engine::tell("error", "out of memory");
  } catch (const std::exception& error) {
    engine::tell("error", error.what());
  }
  return 2;
}
