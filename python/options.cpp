// The table of options, and requests that are filled by it.
#include "bindings.hpp"
#include "io/contents.hpp"
#include "io/option_record.hpp"
#include "io/option_table.hpp"
#include "io/text.hpp"

namespace flowlag {
namespace {

// What sort of value it takes, from which Python has its tests and its conversion.
std::string_view sort_of(const OptionRow& option) {
  const std::string_view value = option.value_name;
  if (value.empty()) return "switch";
  if (value == "JOBS" || value == "PLAN") return "plan";
  if (value.starts_with("FILE")) return "path";
  if (!option.is_for_reading() && value == "N") return "count";
  if (!option.is_for_reading()) return find_word("S MB FRACTION", value) ? "number" : "text";
  // In the order of the slot's types.
  constexpr std::array sorts{"text",   "switch", "yes-no", "count",  "text",
                             "counts", "texts",  "chains", "mapping"};
  static_assert(sorts.size() == std::variant_size_v<OptionRow::Slot>);
  ReadOptions any;
  return sorts.at(option.slot(any).index());
}

void set_plan(Request& request, std::string_view key, const nb::bytes& text,
              const std::optional<nb::bytes>& content, std::optional<Names> names) {
  const std::map<std::string_view, std::optional<GivenPlan>*> plans{
      {"start", &request.start},   {"first", &request.first},       {"last", &request.last},
      {"replan", &request.replan}, {"sequence", &request.sequence}, {"against", &request.against}};
  *plans.at(key) = {text_of(text), content ? std::optional(text_of(*content)) : std::nullopt,
                    std::move(names)};
}

}  // namespace

void bind_options(nb::module_& module) {
  nb::class_<OptionRow>(module, "Option")
      .def_prop_ro("key", &OptionRow::key)
      .def_prop_ro("sort", &sort_of)
      .def_prop_ro("choices", [](const OptionRow& option) { return words_of(option.choices); })
      .def_prop_ro("for_reading", &OptionRow::is_for_reading)
      .def_prop_ro(
          "for_solve",
          [](const OptionRow& option) { return (option.commands & OptionRow::solve) != 0; })
      .def_prop_ro("of_shop",
                   [](const OptionRow& option) { return option.has(OptionRow::of_shop); })
      .def_prop_ro("splits", [](const OptionRow& option) { return option.has(OptionRow::splits); });
  module.def("options", [] {
    std::vector<OptionRow> shown;
    std::ranges::copy_if(all_options(), std::back_inserter(shown),
                         [](const OptionRow& option) { return !option.has(OptionRow::hidden); });
    return shown;
  });
  module.def("in_keywords", &in_keywords);
  nb::class_<Request>(module, "Request")
      .def(nb::init())
      .def_static("of", [](const Input& input) { return Request{given_for(input)}; })
      .def_static("of_record",
                  [](std::string_view json) { return Request{recorded_flags(parse_json(json))}; })
      .def("set",
           [](Request& request, const std::string& key, const nb::bytes& text) {
             naming_file(key, [&] { option_named(key)->set(request, text_of(text)); });
           })
      .def("set_plan", &set_plan, nb::arg(), nb::arg(), nb::arg().none(), nb::arg().none())
      .def("set_mapping",
           [](Request& request, std::string_view key, Choices choices) {
             *std::get<Choices*>(read_option(key)->slot(request.reading)) = std::move(choices);
           })
      .def("add_chain", [](Request& request, std::string_view key, const Names& names) {
        std::get<Chains*>(read_option(key)->slot(request.reading))->push_back(names);
      });
}

}  // namespace flowlag
