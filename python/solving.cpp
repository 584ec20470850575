// The solver, the heuristics, the bounds and the checker.
#include "app/solving.hpp"

#include <algorithm>

#include "app/checking.hpp"
#include "app/scheduling.hpp"
#include "app/start.hpp"
#include "bindings.hpp"
#include "flowlag/bounds.hpp"
#include "io/contents.hpp"
#include "results/result_json.hpp"

namespace flowlag {
namespace {

using SharedInput = std::shared_ptr<Input>;
/// The sequence is there only if it has changed.
using ProgressReport = std::function<void(std::optional<Sequence>, double, std::string, std::string,
                                          double, std::uint64_t, std::string_view)>;

// Python has shown those of the input when it was read.
Names new_warnings(Warnings warnings, const Input& input) {
  std::erase_if(warnings, [&](const std::string& text) {
    return std::ranges::count(input.warnings, text) > 0;
  });
  return for_python(std::move(warnings));
}

std::string json_of(const Planned& planned) {
  return result_json(*planned.input, planned.result, planned.occasion);
}

// It is closed by a call, so that its checkpoint is free while a traceback still refers to it.
class OpenSolving {
 public:
  OpenSolving(const SharedInput& input, const Request& request)
      : solving_(std::make_unique<Solving>(Source(input), request)),
        warnings_(new_warnings(solving_->warnings(), *input)) {}

  [[nodiscard]] Names take_warnings() { return std::exchange(warnings_, {}); }
  [[nodiscard]] Input input() const { return without_replanning(solving_->input()); }

  std::string run(const CancelFlag& cancel, const ProgressReport& report) {
    const Scale scale = solving_->input().objective_scale();
    Sequence sent;
    const auto send = [&](const Progress& now) {
      const bool changed = !std::ranges::equal(sent, now.sequence);
      if (changed) sent.assign(now.sequence.begin(), now.sequence.end());
      report(changed ? std::optional(sent) : std::nullopt, now.seconds, scale.text(now.objective),
             scale.text(now.lower_bound), now.gap, now.nodes, now.cause);
    };
    solving_->options().cancel = &cancel.raised;
    if (report) solving_->options().on_progress = send;
    const Planned planned = solving_->run();
    written_ = solving_->write(planned);
    warnings_ = for_python(written_.warnings);
    return json_of(planned);
  }

  void require_written() const {
    if (!written_.failures.empty()) throw std::system_error(written_.failures[0]);
  }
  void close() { solving_.reset(); }

 private:
  std::unique_ptr<Solving> solving_;
  Names warnings_;
  Written written_;
};

std::optional<std::string> run_heuristic(const SharedInput& input, int rule, const Request& request,
                                         const CancelFlag& cancel) {
  const auto started = std::chrono::steady_clock::now();
  const std::chrono::duration<double> limit(request.solving.time_limit.value_or(INFINITY));
  const std::optional<Planned> planned = construct(input, static_cast<Rule>(rule), [&] {
    return cancel.raised || std::chrono::steady_clock::now() - started > limit;
  });
  if (planned) return json_of(*planned);
  if (cancel.raised) return std::nullopt;
  throw std::system_error(ETIMEDOUT, std::generic_category(), "the heuristic has no schedule yet");
}

std::pair<std::string, Names> time_order(const SharedInput& input, const Request& request) {
  std::optional<Plan> against;
  if (request.against) against = read_plan(*request.against, request.reading);
  const auto [planned, warnings] =
      schedule(input, read_plan(request.sequence.value_or(GivenPlan()), request.reading), against);
  return {json_of(planned), for_python(warnings)};
}

// The program shows these in its heading.
Flags adopted_flags(const Input& given, const Input& used) {
  const Flags own = flags_of(given.asked);
  Flags adopted = flags_of(used.asked);
  std::erase_if(adopted, [&](const Flag& flag) {
    return std::ranges::count(own, flag.name, &Flag::name) > 0 || flag.name == "read-as";
  });
  const bool same = used.instance.lags() == given.instance.lags() &&
                    used.instance.ready() == given.instance.ready() &&
                    used.instance.rules() == given.instance.rules();
  return same ? Flags() : adopted;
}

std::optional<std::pair<std::string, Names>> check_given(const SharedInput& input,
                                                         const nb::bytes& name,
                                                         const nb::bytes& content, Request request,
                                                         const CancelFlag& cancel) try {
  const GivenPlan result{text_of(name), text_of(content)};
  const nb::gil_scoped_release unlocked;
  request.solving.cancel = &cancel.raised;
  Checked checked = check(Source(input), result, request);
  Warnings& warnings = checked.findings.warnings;
  if (const Flags adopted = adopted_flags(*input, checked.input); !adopted.empty())
    warnings.push_back("the findings hold under what the result records: " + mention(adopted));
  return std::pair(findings_json(checked.findings), for_python(warnings));
} catch (const CheckStopped&) {
  if (!cancel.raised) throw;
  return std::nullopt;
}

Options fixed_options(const Input& input, const Request& request) {
  Warnings none;  // for names
  return options_for(input.instance, request, none);
}

}  // namespace

void bind_solving(nb::module_& module) {
  nb::class_<CancelFlag>(module, "Flag").def(nb::init()).def("set", [](CancelFlag& flag) {
    flag.raised = true;
  });
  nb::class_<OpenSolving>(module, "Solving")
      .def(nb::init<const SharedInput&, const Request&>(), Unlocked())
      .def("take_warnings", &OpenSolving::take_warnings)
      .def("input", &OpenSolving::input)
      .def("run", &OpenSolving::run, nb::arg(), nb::arg().none(), Unlocked())
      .def("require_written", &OpenSolving::require_written)
      .def("close", &OpenSolving::close);
  module.def("heuristic", &run_heuristic, Unlocked())
      .def("evaluate", &time_order)
      .def("check", &check_given);
  module.def("lb_pmtn", [](const Input& input, const Request& request) {
    const Options options = fixed_options(input, request);
    return input.objective_scale().text(lb_pmtn(input.instance, options.first, options.last));
  });
  module.def(
      "network_bound",
      [](const Input& input, const Request& request, const CancelFlag& cancel) {
        Options options = fixed_options(input, request);
        options.cancel = &cancel.raised;
        return input.objective_scale().text(network_bound(input.instance, options));
      },
      Unlocked());
}

}  // namespace flowlag
