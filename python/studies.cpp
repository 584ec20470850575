// The generator, the table of known optima, and studies.
#include "bindings.hpp"
#include "io/request.hpp"
#include "results/sequence_text.hpp"
#include "study/generator.hpp"
#include "study/study.hpp"

namespace flowlag {
namespace {

using NamedInputs = std::vector<std::pair<std::string, Input>>;

void bind_generator(nb::module_& module) {
  nb::class_<Range>(module, "Range").def(nb::init<Time, Time>());
  nb::class_<Recipe>(module, "Recipe")
      .def(nb::init())
      .def_rw("paper", &Recipe::paper)
      .def_rw("sets", &Recipe::sets)
      .def_rw("sizes", &Recipe::sizes)
      .def_rw("count", &Recipe::count, nb::arg().none())
      .def_rw("p1", &Recipe::p1, nb::arg().none())
      .def_rw("lag", &Recipe::lag, nb::arg().none())
      .def_rw("p2", &Recipe::p2, nb::arg().none())
      .def_rw("window", &Recipe::window, nb::arg().none())
      .def_rw("setup1", &Recipe::setup1, nb::arg().none())
      .def_rw("setup2", &Recipe::setup2, nb::arg().none())
      .def_rw("weight", &Recipe::weight, nb::arg().none())
      .def_rw("release_percent", &Recipe::release_percent, nb::arg().none())
      .def_rw("due_percent", &Recipe::due_percent, nb::arg().none())
      .def_rw("tardiness_factors", &Recipe::tardiness_factors)
      .def_rw("due_ranges", &Recipe::due_ranges)
      .def_rw("name", &Recipe::name, nb::arg().none())
      .def_rw("seed", &Recipe::seed);
  module.def("write_instances", &write_instances, Unlocked());
  module.def("generate", [](const Recipe& recipe) {
    NamedInputs inputs;
    generate_each(recipe, [&](const std::string& name, const Input& input) {
      inputs.emplace_back(name, input);
    });
    return inputs;
  });
  module.def("best_known", [](const Input& input) -> std::optional<std::tuple<Time, Time, Names>> {
    const std::optional<Known> known = best_known(input);
    if (!known) return std::nullopt;
    return std::tuple(known->best.objective, known->lower_bound,
                      names_of(input.instance, known->best.sequence));
  });
}

// The study itself reports those that cannot be read.
NamedInputs inputs_in(const std::filesystem::path& folder, const Request& request,
                      const std::filesystem::path& out) {
  const ReadOptions& reading = request.reading;
  Notes notes;
  NamedInputs inputs;
  for (const Item& item : list_items(folder, reading, notes, out)) {
    try {
      inputs.emplace_back(item.name, read_item(item, reading));
    } catch (const std::invalid_argument&) {
      continue;
    }
  }
  return inputs;
}

void bind_study_options(nb::module_& module) {
  nb::class_<StudyOptions>(module, "StudyOptions")
      .def(nb::init())
      .def_rw("folder", &StudyOptions::folder)
      .def_rw("out", &StudyOptions::out)
      .def("take",
           [](StudyOptions& options, const Request& request) {
             options.reading = request.reading;
             options.solving = request.solving;
           })
      .def_rw("comparisons", &StudyOptions::comparisons)
      .def_rw("known", &StudyOptions::known)
      .def_rw("known_files", &StudyOptions::known_files)
      .def_rw("shard", &StudyOptions::shard)
      .def_rw("shards", &StudyOptions::shards)
      .def_rw("proofs", &StudyOptions::proofs)
      .def_rw("checkpoints", &StudyOptions::checkpoints)
      .def("add_instance",
           [](StudyOptions& options, const std::string& name, const Input& input) {
             options.items.push_back({name, "instances" / path_of(name + ".csv"), 0, false,
                                      std::make_shared<Input>(input)});
           })
      .def("add_method",
           [](StudyOptions& options, const std::string& method) { options.runs[method]; })
      .def("add_run",
           [](StudyOptions& options, const std::string& method, const std::string& name,
              const Names& sequence, const std::string& seed, const std::string& seconds) {
             options.runs[method][name].push_back({0, sequence, "", seed, seconds});
           });
}

}  // namespace

void bind_studies(nb::module_& module) {
  bind_generator(module);
  bind_study_options(module);
  module.def("inputs_in", &inputs_in, Unlocked()).def("fingerprint", &fingerprint);
  using Report = std::function<void(std::size_t, std::size_t, std::size_t, std::optional<double>)>;
  module.def(
      "study",
      [](StudyOptions options, const CancelFlag& cancel, const Report& report) {
        options.solving.cancel = &cancel.raised;
        if (report)
          options.on_progress = [&](const StudyProgress& now) {
            report(now.total, now.done, now.proved, now.seconds_left);
          };
        Study study(options);
        study.work();
        study.conclude();
        const auto& [errors, warnings, alarms] = study.notes();
        return std::tuple(study.progress().total, study.progress().done, study.progress().proved,
                          study.progress().infeasible, for_python(errors), for_python(warnings),
                          for_python(alarms));
      },
      nb::arg(), nb::arg(), nb::arg().none(), Unlocked());
}

}  // namespace flowlag
