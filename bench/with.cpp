// Solves a file with other parameters: flowlag_with FILE SECONDS [NAME=VALUE ...]
// A name is one of src/model/parameters.hpp, as in dolls.spacing or techniques.memo, or else lags,
// objective, clock, shifts, unit, threads, memory, or known_solution with the names of an optimal
// sequence. With measure=1, one thread does the tasks of all, and lists their work and span.
#include <functional>
#include <map>
#include <span>

#include <fmt/format.h>
#include <tbb/global_control.h>

#include "io/reader.hpp"
#include "results/sequence_text.hpp"
#include "solver/solve.hpp"
#include "span_meter.hpp"

namespace flowlag {
namespace {

using Setters = std::map<std::string, std::function<void(const std::string&)>>;

template <typename Number>
void offer(Setters& setters, const std::string& name, Number& number) {
  setters[name] = [&](const std::string& text) { number = static_cast<Number>(std::stod(text)); };
}

void offer(Setters& setters, const std::string& name, Outlook& outlook) {
  offer(setters, name + ".first", outlook.first);
  offer(setters, name + ".persistence", outlook.persistence);
  offer(setters, name + ".least", outlook.least);
}

void run(const std::vector<std::string>& arguments) {
  ReadOptions reading;
  Options options{.time_limit = std::stod(arguments[1]), .memory_limit = 4000, .threads = 2};
  Parameters parameters;
  std::string known;
  Setters setters{{"lags", [&](const std::string& text) { reading.lags = lag_kind(text); }},
                  {"objective", [&](const std::string& text) { reading.book.objective = text; }},
                  {"clock", [&](const std::string& text) { reading.clock = text; }},
                  {"shifts", [&](const std::string& text) { reading.book.shifts[0] = {text}; }},
                  {"unit", [&](const std::string& text) { reading.unit = text; }},
                  {"known_solution", [&](const std::string& text) { known = text; }}};
  bool measure = false;
  offer(setters, "measure", measure);
  offer(setters, "threads", options.threads);
  offer(setters, "memory", *options.memory_limit);
#define FLOWLAG_PARAMETER(name) offer(setters, #name, parameters.name);
#include "parameter_names.inc"
  const auto apply_settings = [&] {
    for (const std::string& setting : std::span(arguments).subspan(2)) {
      const std::string name = setting.substr(0, setting.find('='));
      if (!setters.contains(name) || name == setting)
        throw std::invalid_argument(setting + " does not set a parameter");
      setters[name](setting.substr(name.size() + 1));
    }
  };
  // The settings say how to read the file, and the file which parameters they start from.
  apply_settings();
  const Instance instance = read_input(arguments[0], reading).instance;
  parameters = parameters_for(instance);
  apply_settings();
  if (!known.empty()) parameters.known_solution = sequence_of(instance, split_names(known));
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism,
                                            std::max(2, options.threads));
  std::optional<SpanMeter> meter;
  if (measure) meter.emplace(options.threads);
  const Result result = solve(instance, options, parameters);
  fmt::print("{} {} {}\n", result.objective, result.lower_bound, result.seconds);
  if (!meter) return;
  for (const auto& [place, spans] : meter->finish())
    fmt::print("{:.6f} {:.6f} {:.6f} {}\n", spans.work, spans.span, spans.predicted, place);
}

}  // namespace
}  // namespace flowlag

int main(int count, char** arguments) try {
  if (count < 3) throw std::invalid_argument("usage: flowlag_with FILE SECONDS [NAME=VALUE ...]");
  flowlag::run({arguments + 1, arguments + count});
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
