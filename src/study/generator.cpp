#include "study/generator.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/format.h>

#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/instance_csv.hpp"
#include "io/text.hpp"
#include "model/random.hpp"
#include "system/files.hpp"
#include "system/output.hpp"

namespace flowlag {
namespace {

// In hundredths.
struct DueDesign {
  Time factor = 0;
  Time range = 0;
};

struct Family {
  std::string name;
  Range p1;
  Range lag;
  Range p2;
  std::optional<Range> window = std::nullopt;
  std::optional<Range> setup1 = std::nullopt;
  std::optional<Range> setup2 = std::nullopt;
  std::optional<DueDesign> due = std::nullopt;
};

std::vector<Family> paper_sets() {
  return {{"S1", {1, 100}, {1, 20}, {1, 100}},
          {"S2", {1, 100}, {1, 100}, {1, 100}},
          {"S3", {1, 20}, {1, 20}, {1, 20}},
          {"S4", {1, 20}, {1, 100}, {1, 20}}};
}

Family paper_set(std::string_view name) {
  for (const Family& family : paper_sets()) {
    if (lower_case(family.name) == lower_case(name)) return family;
  }
  throw InputError(fmt::format("the sets are S1, S2, S3 and S4, not {}", in_quotes(name)));
}

std::vector<Family> families_of(const Recipe& recipe) {
  std::vector<Family> families;
  families.reserve(recipe.sets.size());
  for (const std::string& set : recipe.sets) families.push_back(paper_set(set));
  if (!recipe.p1 && !recipe.lag && !recipe.p2 && !recipe.window && !recipe.setup1 &&
      !recipe.setup2 && !recipe.name) {
    if (families.empty() && !recipe.paper)
      throw InputError(
          "say what to generate: `--paper`, `--set S1`, or a range such as 1..100 for `--p1`");
    return families.empty() ? paper_sets() : families;
  }
  if (recipe.paper || families.size() > 1)
    throw InputError("own ranges and a name go with one set at most");
  const Family base = families.empty() ? Family{{}, {1, 100}, {0, 0}, {1, 100}} : families[0];
  return {{recipe.name.value_or("custom"), recipe.p1.value_or(base.p1),
           recipe.lag.value_or(base.lag), recipe.p2.value_or(base.p2), recipe.window, recipe.setup1,
           recipe.setup2}};
}

Time hundredths_of(double value, const char* flag, int most) {
  const double scaled = 100 * value;
  if (value >= 0 && value <= most && std::abs(scaled - std::round(scaled)) < 1e-6)
    return std::llround(scaled);
  throw InputError(fmt::format("`{}` takes numbers from 0 to {} with at most two decimals, not {}",
                               flag, most, value));
}

std::vector<Family> with_due_designs(const std::vector<Family>& families, const Recipe& recipe) {
  if (recipe.tardiness_factors.empty() && recipe.due_ranges.empty()) return families;
  if (recipe.tardiness_factors.empty() || recipe.due_ranges.empty() || recipe.due_percent) {
    throw InputError(
        "`--tardiness-factor` and `--due-range` go together, and in place of `--due-percent`");
  }
  std::vector<Family> designs;
  for (const Family& family : families) {
    for (const double factor : recipe.tardiness_factors) {
      for (const double range : recipe.due_ranges) {
        const DueDesign due{hundredths_of(factor, "--tardiness-factor", 1),
                            hundredths_of(range, "--due-range", 2)};
        Family& design = designs.emplace_back(family);
        design.due = due;
        design.name += fmt::format("-TF{}-RDD{}", static_cast<double>(due.factor) / 100,
                                   static_cast<double>(due.range) / 100);
      }
    }
  }
  return designs;
}

void check(const Family& family, int jobs) {
  for (const auto& [field, range] :
       {std::pair{"p1", family.p1}, std::pair{"lag", family.lag}, std::pair{"p2", family.p2},
        std::pair{"window", family.window.value_or(Range{})},
        std::pair{"setup1", family.setup1.value_or(Range{})},
        std::pair{"setup2", family.setup2.value_or(Range{})}}) {
    const Time least = std::string_view(field) == "lag" ? -max_time : 0;
    if (range.low >= least && range.low <= range.high && range.high <= max_time) continue;
    throw InputError(
        fmt::format("the range of {} must rise, and lie within {}..{}", field, least, max_time));
  }
  if (jobs < 1 || std::cmp_greater(jobs, max_jobs))
    throw InputError(fmt::format("jobs must be from 1 to {}", max_jobs));
  if (family.name.empty() || family.name[0] == '.' || family.name.find('/') != std::string::npos) {
    throw InputError(fmt::format("{} cannot begin the name of a file", in_quotes(family.name)));
  }
}

Time draw(Random& random, Range range) {
  return range.low + random.below(static_cast<int>(range.high - range.low + 1));
}

// Each job draws all three numbers, so that asking for one more leaves the others as they are.
void add_book(std::vector<Job>& jobs, const Recipe& recipe, Random& random) {
  constexpr Time most_percent = 1000;
  const auto checked = [](const char* field, Range range, Time most) {
    if (range.low >= 0 && range.low <= range.high && range.high <= most) return range;
    throw InputError(fmt::format("the range of {} must rise, and lie within 0..{}", field, most));
  };
  Time work1 = 0;
  Time work2 = 0;
  for (const Job& job : jobs) {
    work1 += job.setup1 + job.p1;
    work2 += job.setup2 + job.p2;
  }
  const auto share_of_work = [&](const char* field, const std::optional<Range>& asked) {
    const Range percent = checked(field, asked.value_or(Range{}), most_percent);
    const Time work = std::max(work1, work2);
    if (work * percent.high / 100 > max_time)
      throw InputError(fmt::format("{} gives dates above the limit of {}", field, max_time));
    return Range{work * percent.low / 100, work * percent.high / 100};
  };
  const Range weight = checked("weight", recipe.weight.value_or(Range{1, 1}), max_time);
  const Range release = share_of_work("release-percent", recipe.release_percent);
  const Range slack = share_of_work("due-percent", recipe.due_percent);
  for (Job& job : jobs) {
    job.weight = draw(random, weight);
    job.release = draw(random, release);
    const Time due = job.release + job.p1 + job.lag + job.p2 + draw(random, slack);
    if (recipe.due_percent) job.due = due;
  }
}

// Taillard's (1993): the longest job, or a machine's work with the least that must go around it.
Time makespan_bound(const std::vector<Job>& jobs) {
  Time work1 = 0;
  Time work2 = 0;
  Time head = max_time * 4;
  Time tail = head;
  Time longest = 0;
  for (const Job& job : jobs) {
    work1 += job.setup1 + job.p1;
    work2 += job.setup2 + job.p2;
    head = std::min(head, std::max<Time>(0, job.setup1 + job.p1 + job.lag - job.setup2));
    tail = std::min(tail, job.lag + job.p2);
    longest = std::max(longest, job.setup1 + job.p1 + job.lag + job.p2);
  }
  return std::max({longest, work1 + tail, head + work2});
}

void add_due_dates(std::vector<Job>& jobs, DueDesign design, Random& random) {
  const Time span = makespan_bound(jobs);
  const auto end = [&](Time sign) {
    return span * (200 - 2 * design.factor + sign * design.range) / 200;
  };
  if (end(1) - std::min<Time>(0, end(-1)) > max_time)
    throw InputError(fmt::format("the due dates would pass the limit of {}", max_time));
  for (Job& job : jobs) job.due = std::max<Time>(0, draw(random, {end(-1), end(1)}));
}

Input generate(const Family& family, int jobs, int index, const Recipe& recipe) {
  check(family, jobs);
  std::uint64_t seed = recipe.seed;
  for (const Time value : {family.p1.low, family.p1.high, family.lag.low, family.lag.high,
                           family.p2.low, family.p2.high, Time{jobs}, Time{index}}) {
    seed = Random(seed).next() ^ static_cast<std::uint64_t>(value);
  }
  if (family.due) {
    for (const Time value : {family.due->factor, family.due->range})
      seed = Random(seed).next() ^ static_cast<std::uint64_t>(value);
  }
  Random random(seed);
  std::vector<Job> list(jobs);
  for (Job& job : list) {
    job = {draw(random, family.p1), draw(random, family.lag), draw(random, family.p2)};
    job.lag = std::max(job.lag, -std::min(job.p1, job.p2));
    if (family.window) job.max_lag = job.lag + draw(random, *family.window);
  }
  for (Job& job : list) {
    if (family.setup1) job.setup1 = draw(random, *family.setup1);
    if (family.setup2) job.setup2 = draw(random, *family.setup2);
  }
  const bool book = recipe.weight || recipe.release_percent || recipe.due_percent || family.due;
  if (book) add_book(list, recipe, random);
  if (family.due) add_due_dates(list, *family.due, random);
  Input input{Instance(std::move(list), family.window ? LagKind::window : LagKind::min)};
  input.book = book;
  if (book) input.asked.book.objective = name_of(Objective::completion);
  return input;
}

}  // namespace

void generate_each(const Recipe& recipe,
                   const std::function<void(const std::string&, const Input&)>& visit) {
  const std::vector<Family> families = with_due_designs(families_of(recipe), recipe);
  if (recipe.sizes.empty() && !recipe.paper)
    throw InputError("say how many jobs, as in `--jobs 50`");
  for (const Family& family : families) {
    for (const int jobs : recipe.sizes.empty() ? std::vector(paper_sizes.begin(), paper_sizes.end())
                                               : recipe.sizes) {
      for (int index = 0; index < recipe.count.value_or(recipe.paper ? 30 : 1); ++index) {
        visit(fmt::format("{}_{}_{}", family.name, jobs, index),
              generate(family, jobs, index, recipe));
      }
    }
  }
}

std::size_t write_instances(const Recipe& recipe, const std::filesystem::path& folder) {
  generate_each(recipe, [&](const std::string& name, const Input& input) {
    const std::filesystem::path path = folder / path_of(name + ".csv");
    if (!exists(path) ||
        naming_file(path.string(), [&] { return read_bytes(path); }) == instance_csv(input))
      return;
    throw InputError(path.string() + " exists and differs; choose another folder, or remove it");
  });
  make_folder(folder);
  std::size_t count = 0;
  generate_each(recipe, [&](const std::string& name, const Input& input) {
    const std::filesystem::path path = folder / path_of(name + ".csv");
    if (!exists(path)) Output(path).write(content_of(instance_csv(input)));
    ++count;
  });
  return count;
}

}  // namespace flowlag
