#include <fmt/core.h>

#include "cli/console.hpp"
#include "io/errors.hpp"
#include "io/escape.hpp"

namespace flowlag::cli {
namespace {

std::vector<Family> families_of(const GenerateArguments& arguments) {
  std::vector<Family> families;
  for (const std::string& set : arguments.sets) families.push_back(paper_set(set));
  const bool own = arguments.p1 || arguments.lag || arguments.p2 || arguments.window;
  if (!own && !arguments.name) return families;
  if (arguments.paper || families.size() > 1) throw InputError("own ranges and --name go with one set at most");
  Family family = families.empty() ? Family{{}, {1, 100}, {0, 0}, {1, 100}} : families[0];
  return {{arguments.name.value_or("custom"), arguments.p1.value_or(family.p1), arguments.lag.value_or(family.lag),
           arguments.p2.value_or(family.p2), arguments.window}};
}

}  // namespace

Status generate(const GenerateArguments& arguments) {
  Design design = arguments.paper ? paper_design() : Design{};
  if (const auto families = families_of(arguments); !families.empty()) design.families = families;
  if (!arguments.sizes.empty()) design.sizes = arguments.sizes;
  design.count = arguments.count.value_or(design.count);
  design.seed = arguments.seed;
  if (design.families.empty()) throw InputError("say what to generate: --paper, --set S1, or ranges such as --p1 1..100");
  if (design.sizes.empty()) throw InputError("say how many jobs, as in --jobs 50");
  const std::size_t count = write_design(design, arguments.out);
  print(fmt::format("{} instance{} in {}\n", count, count == 1 ? "" : "s", printable(arguments.out.string())));
  return success;
}

}  // namespace flowlag::cli
