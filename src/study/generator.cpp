#include "study/generator.hpp"

#include <fmt/core.h>

#include "io/csv.hpp"
#include "io/errors.hpp"
#include "io/files.hpp"
#include "io/text.hpp"
#include "model/random.hpp"

namespace flowlag {
namespace {

void check(const Family& family, int jobs) {
  for (const auto& [field, range] : {std::pair{"p1", family.p1}, std::pair{"lag", family.lag}, std::pair{"p2", family.p2},
                                     std::pair{"window", family.window.value_or(Range{})}}) {
    if (range.low >= 0 && range.low <= range.high && range.high <= max_time) continue;
    throw InputError(fmt::format("the range of {} must rise, and lie within 0..{}", field, max_time));
  }
  if (jobs < 1 || std::cmp_greater(jobs, max_jobs)) throw InputError(fmt::format("jobs must be from 1 to {}", max_jobs));
}

template <typename Visitor>
void for_each_file(const Design& design, const std::filesystem::path& folder, const Visitor& visit) {
  for (const Family& family : design.families) {
    if (family.name.empty() || family.name[0] == '.' || family.name.find('/') != std::string::npos) {
      throw InputError(fmt::format("{} cannot begin the name of a file", in_quotes(family.name)));
    }
    for (const int jobs : design.sizes) {
      for (int index = 0; index < design.count; ++index) {
        visit(folder / fmt::format("{}_{}_{}.csv", family.name, jobs, index),
              instance_csv({generate(family, jobs, index, design.seed)}));
      }
    }
  }
}

}  // namespace

Family paper_set(std::string_view name) {
  for (const Family& family : paper_design().families) {
    if (lower_case(family.name) == lower_case(name)) return family;
  }
  throw InputError(fmt::format("the sets are S1, S2, S3 and S4, not {}", in_quotes(name)));
}

Design paper_design() {
  return {{{"S1", {1, 100}, {1, 20}, {1, 100}},
           {"S2", {1, 100}, {1, 100}, {1, 100}},
           {"S3", {1, 20}, {1, 20}, {1, 20}},
           {"S4", {1, 20}, {1, 100}, {1, 20}}},
          {20, 30, 50, 70, 100, 200},
          30};
}

Instance generate(const Family& family, int jobs, int index, std::uint64_t seed) {
  check(family, jobs);
  for (const Time value : {family.p1.low, family.p1.high, family.lag.low, family.lag.high, family.p2.low, family.p2.high, Time{jobs}, Time{index}}) {
    seed = Random(seed).next() ^ static_cast<std::uint64_t>(value);
  }
  Random random(seed);
  const auto draw = [&](Range range) {
    return range.low + random.below(static_cast<int>(range.high - range.low + 1));
  };
  std::vector<Job> list(jobs);
  for (Job& job : list) {
    job = {draw(family.p1), draw(family.lag), draw(family.p2)};
    if (family.window) job.max_lag = job.lag + draw(*family.window);
  }
  return Instance(std::move(list), family.window ? LagKind::window : LagKind::min);
}

std::size_t write_design(const Design& design, const std::filesystem::path& folder) {
  for_each_file(design, folder, [](const std::filesystem::path& path, const std::string& text) {
    if (!exists(path) || naming_file(path, [&] { return read_bytes(path); }) == text) return;
    throw InputError(path.string() + " exists and differs; choose another folder, or remove it");
  });
  make_folder(folder);
  std::size_t count = 0;
  for_each_file(design, folder, [&](const std::filesystem::path& path, const std::string& text) {
    if (!exists(path)) write_whole(path, text);
    ++count;
  });
  return count;
}

}  // namespace flowlag
