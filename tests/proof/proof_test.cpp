// Proofs of real solves must pass, and no changed or made-up proof may show more than the optimum.
#include "check/proof/proof.hpp"

#include <set>

#include <tbb/global_control.h>
#include <zlib.h>

#include "check/proof_file.hpp"
#include "check/recompute.hpp"
#include "model/validation.hpp"
#include "solver/solve.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/folder.hpp"
#include "support/oracle.hpp"
#include "support/proved.hpp"

namespace flowlag {
namespace {

// Where the claim stands: after the version, the reduction, the ready times and the types.
std::size_t claim_index(const Numbers& numbers) {
  return 6 + 7 * numbers[5];
}

Instance long_lags(Dice& dice, int size) {
  std::vector<Job> jobs;
  while (std::ssize(jobs) < size) {
    const Job job{dice.between(1, 10), dice.between(0, 60), dice.between(1, 10)};
    jobs.push_back(!jobs.empty() && dice.chance(10) ? jobs.back() : job);
  }
  return Instance(jobs, dice.chance(70) ? LagKind::min : LagKind::exact);
}

// Half of them meet potentials, splits, divisions and dolls.
struct Sample {
  explicit Sample(std::uint64_t seed)
      : dice(seed),
        parameters(random_parameters(dice)),
        instance(seed % 2 == 0
                     ? random_instance(dice, dice.up_to(parameters.techniques.memo ? 11 : 7))
                     : long_lags(dice, static_cast<int>(dice.between(7, 11)))),
        optimum(oracle::optimum(instance)) {
    if (seed % 2 == 0) return;
    parameters = stirred_parameters();
    parameters.techniques.dolls = dice.chance(50);
    parameters.techniques.enumeration = dice.chance(70);
    parameters.ascent.most_cells = dice.one_of({16, 1024, 1024});
    parameters.ascent.most_steps = dice.one_of({20, 200});
    parameters.upper_bound = optimum + dice.one_of({1, 30});
  }

  Dice dice;
  Parameters parameters;
  Instance instance;
  Time optimum;
};

}  // namespace

TEST_CASE("every solve's proof shows its lower bound, however it ends", "[proof]") {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 4);
  for (const auto seed : seeds(400)) {
    auto [dice, parameters, instance, optimum] = Sample(seed);
    Options options{.threads = dice.one_of({1, 1, 2, 4}), .seed = seed};
    std::atomic<bool> cancel = false;
    int reports_left = dice.up_to(30);
    if (dice.chance(10)) options.node_limit = dice.between(0, 60);
    if (dice.chance(10)) options.gap = dice.one_of({1e-3, 0.01, 0.1});
    if (dice.chance(10)) options.time_limit = 1e-6 * dice.up_to(3000);
    if (dice.chance(15)) {
      options.cancel = &cancel;
      options.on_progress = [&](const Progress&) { cancel = --reports_left <= 0; };
    }
    if (instance.size() <= 8 && dice.chance(10)) options.bound = Bound::pmtn;
    INFO(seed << " " << describe(instance));
    const Proved proved(instance, options, parameters);
    REQUIRE(verify_proof(instance, proved.path(), {}) == proved.result.lower_bound);
    REQUIRE(proved.result.lower_bound <= optimum);
  }
}

TEST_CASE("a proof with fixed jobs shows its bound for those alone", "[proof][forgery]") {
  for (const auto seed : seeds(600)) {
    auto [dice, parameters, instance, optimum] = Sample(seed);
    const FixedJobs fixed = random_fixed_jobs(dice, instance);
    if (fixed.first.empty() && fixed.last.empty()) continue;
    optimum = oracle::optimum(instance, fixed.first, fixed.last);
    if (parameters.upper_bound) parameters.upper_bound = optimum + 1;
    INFO(seed << " " << describe(instance));
    const Proved proved(instance, {.threads = 1, .first = fixed.first, .last = fixed.last},
                        parameters);
    Numbers numbers = proved.numbers();
    REQUIRE(certified(given_by(instance, fixed), numbers) == optimum);
    REQUIRE(!certified(instance, numbers));
    ++numbers[claim_index(numbers)];
    REQUIRE(!certified(given_by(instance, fixed), numbers));
    if (const std::optional<Certificate>& certificate = proved.result.certificate) {
      const Time bound = recompute_bound(instance, *certificate, {}, fixed);
      REQUIRE((certificate->bound <= bound && bound <= optimum));
    }
  }
}

TEST_CASE("potentials and their dolls serve more than 256 jobs", "[proof][oracle]") {
  constexpr int front = 258;
  std::set<std::string> causes;
  const auto note = [&](const Progress& now) { causes.emplace(now.cause); };
  for (const auto seed : seeds(4)) {
    Dice dice(seed);
    const Instance instance = long_lags(dice, front + 9);
    Sequence first(front);
    std::iota(first.begin(), first.end(), 0);
    Sequence order = first;
    while (order.size() < instance.size()) order.push_back(static_cast<JobId>(order.size()));
    Time optimum = unbounded;
    do {
      optimum = std::min(optimum, cost(instance, order));
    } while (std::next_permutation(order.begin() + front, order.end()));
    Parameters parameters = stirred_parameters();
    parameters.techniques.dolls = false;
    parameters.ascent.most_steps = 3;
    parameters.dolls.least_jobs = seed % 2 == 0 ? 0 : 64;
    parameters.efforts.subset = 1e9;
    const Proved proved(instance, {.threads = 1, .seed = seed, .on_progress = note, .first = first},
                        parameters);
    REQUIRE(proved.result.objective == optimum);
    REQUIRE(certified(given_by(instance, {first, {}}), proved.numbers()) == optimum);
  }
  REQUIRE(causes.contains("potentials"));
}

TEST_CASE("the option writes a proof to a stream", "[proof]") {
  const Instance instance = worked_example(LagKind::exact);
  const Folder folder;
  std::ofstream file(folder.path() / "proof", std::ios::binary);
  REQUIRE(solve(instance, {.proof = &file}).objective == 681);
  REQUIRE(file.good());
  REQUIRE(verify_proof(instance, folder.path() / "proof", {}) == 681);

  std::ofstream full("/dev/full");
  REQUIRE(solve(instance, {.proof = &full}).objective == 681);
  REQUIRE(!full.good());
}

TEST_CASE("a check's progress moves on within a small proof", "[proof]") {
  const Instance instance = uniform_instance(1, 60, 100, 100, LagKind::min);
  const Proved proved(instance, {.threads = 1}, {});
  REQUIRE(std::filesystem::file_size(proved.path()) < 50'000);
  std::vector<double> shares;
  const auto record = [&](double /*seconds*/, double share) { shares.push_back(share); };
  REQUIRE(verify_proof(instance, proved.path(), {.on_progress = record}) ==
          proved.result.objective);
  REQUIRE(std::ranges::is_sorted(shares));
  REQUIRE(shares.front() < shares.back());
  REQUIRE(shares.back() <= 1);
}

TEST_CASE("proofs pass at 25 to 60 jobs, and not with a higher claim", "[proof]") {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 4);
  for (const auto seed : seeds(8)) {
    Dice dice(seed);
    const Time longest = dice.one_of({20, 20, 100, 10'000});
    const Time lags = dice.one_of({1, 4});
    const Instance instance =
        uniform_instance(seed, static_cast<int>(dice.between(25, lags == 1 ? 60 : 35)), longest,
                         lags * longest, dice.one_of({LagKind::min, LagKind::exact}));
    INFO(seed << " " << describe(instance));
    const Proved proved(instance, {}, {});
    Numbers numbers = proved.numbers();
    for (const int threads : {1, 4}) {
      const auto shown = [&] {
        return within({.threads = threads},
                      [&](double&) { return certified(instance, numbers).value_or(-1); });
      };
      REQUIRE(shown() == proved.result.objective);
      ++numbers[claim_index(numbers)];
      REQUIRE(shown() == -1);
      --numbers[claim_index(numbers)];
    }
  }
}

// Each gets the false claim of the optimum + 1, so that a rule of the checker that prunes too much
// under any numbers lets it pass.
TEST_CASE("no change to a proof makes it show more than the optimum", "[proof][forgery]") {
  int harmless = 0;
  for (const auto seed : seeds(100)) {
    auto [dice, parameters, instance, optimum] = Sample(seed);
    const Numbers real = Proved(instance, {.threads = 1}, parameters).numbers();
    const std::size_t claim = claim_index(real);
    for (int attempt = 0; attempt < 8; ++attempt) {
      Numbers forged = real;
      forged[claim] += attempt % 4 == 3 ? 0 : 1;
      // Most numbers are potentials, so the steps at the end get their own share.
      const auto pick = [&, &dice = dice]() -> std::int64_t& {
        const Time last = std::ssize(forged) - 1;
        return forged[dice.between(dice.chance(50) ? 0 : std::max<Time>(0, last - 40), last)];
      };
      for (int changes = attempt == 0 ? 0 : dice.up_to(3); changes > 0; --changes) {
        std::int64_t& value = pick();
        value = dice.one_of<std::int64_t>({0, 1, ~value, value / 2, value ^ 1, value ^ 2,
                                           value ^ 64, value ^ 8192, pick(), INT64_MAX, INT64_MIN});
      }
      if (attempt > 0 && dice.chance(10)) forged.erase(forged.begin() + (&pick() - forged.data()));
      const std::optional<Time> bound = certified(instance, forged);
      INFO(seed << " " << attempt << " " << describe(instance));
      REQUIRE(bound.value_or(0) <= optimum);
      harmless += bound ? 1 : 0;
    }
  }
  CHECK(harmless > 0);
}

TEST_CASE("made-up splits and multipliers keep the optimum and nothing below it",
          "[proof][forgery]") {
  for (const auto seed : seeds(100)) {
    Dice dice(seed);
    const Instance instance = uniform_instance(seed, 6, 1000, 3000);
    const Time optimum = oracle::optimum(instance);
    const auto proof_of = [&](Time claim) {
      Numbers numbers{1, 1, 0, 6};
      for (const Job& job : instance.jobs())
        numbers.insert(numbers.end(), {1, job.p1, job.lag, -1, job.p2});
      numbers.insert(numbers.end(), {claim, 1, 1, 8, 0});
      numbers.resize(numbers.size() + 6 + 7);  // multipliers and slopes of 0
      for (int round = 0; round < 3; ++round) {
        const Time middle = dice.between(1, 4);
        numbers.insert(numbers.end(),
                       {3, 2, dice.between(0, 5), dice.between(1, middle), middle,
                        dice.between(0, 5), middle + 1, dice.between(middle + 1, 6), 7});
        for (int type = 0; type < 6; ++type) numbers.push_back(dice.between(-3000, 3000));
      }
      numbers.insert(numbers.end(), {5, 0, 0});
      return numbers;
    };
    INFO(seed << " " << describe(instance));
    REQUIRE(certified(instance, proof_of(optimum)) == optimum);
    REQUIRE(!certified(instance, proof_of(optimum + 1)));
  }
}

TEST_CASE("a proof shows no more than the optimum of a slightly changed instance",
          "[proof][forgery]") {
  int accepted = 0;
  for (const auto seed : seeds(100)) {
    auto [dice, parameters, instance, optimum] = Sample(seed);
    Numbers numbers = Proved(instance, {.threads = 1}, parameters).numbers();
    // One type's p1 or p2 moves by a unit, in the instance and then in the proof's own list too.
    std::int64_t* const type = &numbers[6 + 7 * dice.between(0, numbers[5] - 1)];
    const int field = dice.one_of({1, 4});
    const Time change = dice.one_of({-1, -1, 1}) * numbers[1];
    const checker::Given given = given_by(instance);
    std::vector<Job> jobs = instance.jobs();
    for (std::size_t index = 0; index < jobs.size(); ++index) {
      const auto& job = given.jobs[index];
      if (std::tuple(job.p1, job.lag, job.max_lag.value_or(unbounded), job.p2, job.setup2) ==
          std::tuple(type[1], type[2], type[3], type[4], type[5]))
        (field == 1 ? jobs[index].p1 : jobs[index].p2) += change;
    }
    if (find_fault(jobs, instance.lags(), instance.ready())) continue;
    const Instance changed(jobs, instance.lags(), instance.ready());
    INFO(seed << " " << describe(changed));
    REQUIRE(!certified(changed, numbers));
    type[field] += change;
    const std::optional<Time> bound = certified(changed, numbers);
    REQUIRE(bound.value_or(0) <= oracle::optimum(changed));
    accepted += bound ? 1 : 0;
  }
  CHECK(accepted > 0);
}

// For scripts/mutate.py, whose solvers are wrong: whatever they claim, the checker must not follow.
TEST_CASE("no solver gets a wrong bound past the checker", "[.][broken-solver]") {
  int wrong = 0;
  for (const auto seed : seeds(400)) {
    auto [dice, parameters, instance, optimum] = Sample(seed);
    const Numbers numbers =
        Proved(instance, {.time_limit = 1, .threads = 1}, parameters, true).numbers();
    const Time lost = (numbers[2] + numbers[3]) * std::ssize(instance);
    if (numbers[1] * numbers[claim_index(numbers)] + lost <= optimum) continue;
    if (certified(instance, numbers)) FAIL("WRONG PROOF ACCEPTED: " << describe(instance));
    std::puts("wrong proof refused");
    std::fflush(stdout);
    if (++wrong == 20) return;
  }
}

}  // namespace flowlag
