// Proofs for order books: those of real solves must pass, and no changed one may show too much.
#include <numeric>
#include <span>

#include <tbb/global_control.h>

#include "support/books.hpp"
#include "support/catch.hpp"
#include "support/proved.hpp"

namespace flowlag {
namespace {

struct BookSample {
  explicit BookSample(std::uint64_t seed, int most_jobs)
      : dice(seed),
        parameters(random_book_parameters(dice)),
        book(BookCase::random(dice, dice.up_to(parameters.techniques.memo ? most_jobs : 7))),
        options{.threads = 1, .seed = seed, .first = book.fixed.first, .last = book.fixed.last},
        optimum(book.optimum().value_or(no_schedule)) {
    if (optimum != no_schedule && dice.chance(50)) parameters.upper_bound = optimum + 1;
  }

  Dice dice;
  Parameters parameters;
  BookCase book;
  Options options;
  Time optimum;
};

// After the statement come the conflict, a type per job, and the claim.
std::size_t book_claim_index(const checker::Given& given, const Numbers& numbers) {
  const std::size_t conflict = 1 + given.statement.size();
  return conflict + 1 + (numbers[conflict] > 0 ? 2 * numbers[conflict] : given.jobs.size());
}

// With the rows that such a lattice would have, whether the book allows one or not.
void claim_weight_clock(const BookCase& book, std::span<std::int64_t> lattice) {
  Time total = 0;
  Time unit = 0;
  for (JobId id = 0; const Job& job : book.instance.jobs()) {
    if (std::ranges::count(book.fixed.first, id++) > 0) continue;
    const Time weight = book.instance.rules().objective == Objective::makespan ? 1 : job.weight;
    total += weight;
    unit = std::gcd(unit, weight);
  }
  lattice[0] = 2;
  lattice[3] = total / std::max<Time>(1, unit) + 1;
  lattice[5] = lattice[4];
}

}  // namespace

TEST_CASE("a book's proof shows its lower bound, however the solve ends", "[proof][books]") {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 4);
  for (const auto seed : seeds(800)) {
    auto [dice, parameters, book, options, optimum] = BookSample(seed, 10);
    options.threads = dice.one_of({1, 1, 2, 4});
    std::atomic<bool> cancel = false;
    int reports_left = dice.up_to(30);
    if (dice.chance(10)) options.node_limit = dice.between(0, 60);
    if (dice.chance(10)) options.time_limit = 1e-6 * dice.up_to(3000);
    if (dice.chance(15)) {
      options.cancel = &cancel;
      options.on_progress = [&](const Progress&) { cancel = --reports_left <= 0; };
    }
    INFO(seed << " " << book.text());
    const Proved proved(book.instance, options, parameters);
    const Time bound = verify_proof(book.instance, proved.path(), {}, book.fixed);
    REQUIRE(bound == (proved.result.infeasible() ? no_schedule : proved.result.lower_bound));
    REQUIRE(bound <= optimum);
  }
}

// Each forgery claims one more than the optimum, or a conflict where there is none.
TEST_CASE("no changed proof for a book shows more than brute force",
          "[proof][forgery][soundness][books]") {
  std::size_t true_claims = 0;
  for (const auto seed : seeds(600)) {
    auto [dice, parameters, book, options, optimum] = BookSample(seed, 7);
    parameters.lattice.most_moves = std::min(parameters.lattice.most_moves, 3e4);
    const checker::Given given = given_by(book.instance, book.fixed);
    if (!given.book || optimum == no_schedule) continue;
    INFO(seed << " " << book.text());
    const Numbers honest = Proved(book.instance, options, parameters).numbers();
    const std::size_t claim = book_claim_index(given, honest);
    for (int round = 0; round < 6; ++round) {
      Numbers numbers = honest;
      if (numbers[claim + 1] == 0 && round > 0) {
        numbers.resize(claim + 1);
        numbers.insert(numbers.end(), {1, dice.one_of({1, 7}), dice.up_to(9), dice.up_to(20),
                                       dice.up_to(30), dice.up_to(9), Time{1} << 60});
        if (dice.chance(50)) claim_weight_clock(book, std::span(numbers).subspan(claim + 1));
        const auto types = numbers.begin() + static_cast<std::ptrdiff_t>(claim - given.jobs.size());
        numbers.insert(numbers.end(), *std::max_element(types, types + std::ssize(given.jobs)) + 1,
                       0);
        if (dice.chance(40)) numbers.push_back(8);
        numbers.insert(numbers.end(), {5, 0, 0});
      }
      for (int changes = round / 2; changes > 0; --changes) {
        const auto first = static_cast<Time>(claim - given.jobs.size());
        const Time last = dice.chance(70) ? first + 3 * std::ssize(given.jobs) + 10 : max_time;
        std::int64_t& number =
            numbers[dice.between(first, std::min(last, std::ssize(numbers) - 1))];
        const Time power = Time{1} << dice.one_of({12, 31, 48, 56, 59, 60, 61});
        number = dice.one_of<Time>(
            {0, 1, number - 1, number + 1, number / 2, optimum - 1, power, -power});
      }
      numbers[claim] = optimum;
      true_claims += certified(given, numbers) == optimum ? 1 : 0;
      numbers[claim] = optimum + 1;
      REQUIRE(!certified(given, numbers));
    }
  }
  // So the false ones were not all refused for their form.
  CHECK(true_claims > seeds(600).size());
}

TEST_CASE("no set of jobs is a conflict in a book that has a schedule",
          "[proof][forgery][soundness][books]") {
  std::size_t conflicts = 0;
  for (const auto seed : seeds(3000)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, dice.up_to(6));
    const checker::Given given = given_by(book.instance, book.fixed);
    if (!given.book) continue;
    INFO(seed << " " << book.text());
    Numbers numbers{4};
    for (const checker::Int number : given.statement) numbers.push_back(number.value);
    Sequence jobs = dice.permutation(book.instance.size());
    jobs.resize(dice.chance(50) ? jobs.size() : dice.between(1, std::ssize(jobs)));
    numbers.push_back(std::ssize(jobs));
    numbers.insert(numbers.end(), jobs.begin(), jobs.end());
    for (int type = 0; type < std::ssize(jobs); ++type) numbers.push_back(type);
    numbers.insert(numbers.end(), {1, 1, 1, 1, 1, 1, 1, Time{1} << 60});
    numbers.insert(numbers.end(), jobs.size(), 0);
    numbers.insert(numbers.end(), {5, 0, 0});
    const bool conflict = certified(given, numbers) == no_schedule;
    if (conflict || (jobs.size() == book.instance.size() &&
                     book.fixed.first.size() + book.fixed.last.size() < jobs.size()))
      REQUIRE(conflict == !book.optimum());
    conflicts += conflict ? 1 : 0;
  }
  CHECK(conflicts > seeds(3000).size() / 50);
}

// On one machine, most pairs of neighbours keep one order, and many prefixes tie.
TEST_CASE("pairing neighbours loses no optimum, and proves no more", "[pruning][forgery][books]") {
  std::size_t paired = 0;
  for (const auto seed : seeds(300)) {
    Dice dice(seed);
    std::vector<Job> jobs(dice.between(5, 9));
    for (Job& job : jobs)
      job = {.p1 = dice.up_to(9), .weight = dice.up_to(3), .due = dice.between(5, 35)};
    const BookCase book{Instance(jobs, LagKind::min, {}, {Objective::tardiness}), {}};
    INFO(seed << " " << book.text());
    Parameters parameters = book_parameters();
    parameters.techniques = {.heuristics = false, .local_search = false, .potentials = false};
    parameters.ascent.most_steps = parameters.repricing.steps = 1;
    parameters.bids.sure_share = parameters.bids.neighbours = 1e9;
    parameters.bids.enumeration = parameters.bids.early_enumeration = {.least = 1e6};
    const Proved proved(book.instance, {.threads = 1}, parameters);
    REQUIRE(proved.result.objective == book.optimum());
    Numbers numbers = proved.numbers();
    paired += numbers.size() > 3 &&
                      std::ranges::count(numbers.end() - std::ssize(jobs) - 5, numbers.end(), 8) > 0
                  ? 1
                  : 0;
    const checker::Given given = given_by(book.instance);
    REQUIRE(certified(given, numbers) == book.optimum());
    ++numbers[book_claim_index(given, numbers)];
    REQUIRE(!certified(given, numbers));
  }
  CHECK(paired > seeds(300).size() / 4);
}

// For scripts/mutate.py, whose solvers are wrong.
TEST_CASE("no solver gets a wrong bound for a book past the checker", "[.][broken-solver]") {
  for (const auto seed : seeds(200)) {
    auto [dice, parameters, book, options, optimum] = BookSample(seed, 8);
    const checker::Given given = given_by(book.instance, book.fixed);
    if (!given.book || optimum == no_schedule) continue;
    options.time_limit = 0.2;
    const Numbers numbers = Proved(book.instance, options, parameters, true).numbers();
    if (numbers.empty()) continue;
    const bool conflict = numbers[1 + given.statement.size()] > 0;
    if (!conflict && numbers[book_claim_index(given, numbers)] <= optimum) continue;
    if (certified(given, numbers)) FAIL("WRONG PROOF ACCEPTED: " << book.text());
    std::puts("wrong proof refused");
    std::fflush(stdout);
  }
}

TEST_CASE("a proof of the plain problem shows nothing of a book", "[proof][forgery][books]") {
  const Instance plain = worked_example(LagKind::min);
  const Numbers numbers = Proved(plain, {}, {}).numbers();
  std::vector<Job> jobs = plain.jobs();
  for (Job& job : jobs) job.weight = 3;
  CHECK(certified(Instance(jobs), numbers) == 3 * 674);
  CHECK(!certified(Instance(jobs, LagKind::min, {}, {Objective::makespan}), numbers));
  jobs[1].weight = 0;
  CHECK(!certified(Instance(jobs), numbers));
}

}  // namespace flowlag
