// Whole solves of order books against the oracle, with random techniques, threads and limits.
#include <numeric>
#include <set>

#include <tbb/global_control.h>

#include "flowlag/bounds.hpp"
#include "support/books.hpp"
#include "support/catch.hpp"

namespace flowlag {
namespace {

struct BookTrial {
  BookTrial(Dice& dice, std::uint64_t seed)
      : parameters(random_book_parameters(dice)),
        book(BookCase::random(dice, dice.up_to(parameters.techniques.memo ? 10 : 7))),
        options{.threads = dice.one_of({1, 1, 1, 2, 4}),
                .seed = seed,
                .first = book.fixed.first,
                .last = book.fixed.last} {
    parameters.known_solution = book.best_sequence().value_or(Sequence());
    if (!parameters.known_solution.empty()) optimum = book.objective(parameters.known_solution);
  }

  [[nodiscard]] Result truthful_result() const {
    Result result = solve(book.instance, options, parameters);
    if (result.has_schedule()) {
      REQUIRE(result.sequence.size() == book.instance.size());
      REQUIRE(book.objective(result.sequence) == result.objective);
    }
    if (result.infeasible()) REQUIRE(!book.with_deadlines_of(result.conflict).optimum());
    REQUIRE(result.lower_bound <= optimum.value_or(INT64_MAX));
    REQUIRE((result.optimal() || result.infeasible()) ==
            (result.stop_reason == StopReason::proved));
    return result;
  }

  Parameters parameters;
  BookCase book;
  Options options;
  std::optional<Time> optimum;
};

}  // namespace

TEST_CASE("the oracle for books agrees with trying every order", "[oracle][books]") {
  for (const auto seed : seeds(300)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, dice.up_to(5));
    INFO(seed << " " << book.text());
    Sequence order(book.instance.size());
    std::iota(order.begin(), order.end(), 0);
    Time least = INT64_MAX;
    do {
      const std::optional<Time> objective = book.objective(order);
      if (objective) REQUIRE(evaluate(book.instance, order).objective == objective);
      least = std::min(least, objective.value_or(INT64_MAX));
    } while (std::ranges::next_permutation(order).found);
    REQUIRE(book.optimum().value_or(INT64_MAX) == least);
  }
}

TEST_CASE("every mix of techniques proves a book's optimum, or that it has none",
          "[pruning][oracle][books]") {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 4);
  std::set<std::string> causes;
  for (const auto seed : seeds(1500)) {
    Dice dice(seed);
    BookTrial trial(dice, seed);
    if (trial.optimum && dice.chance(50)) trial.parameters.upper_bound = *trial.optimum + 1;
    trial.options.on_progress = [&](const Progress& now) { causes.emplace(now.cause); };
    INFO(seed << " " << trial.book.text());
    const Result result = trial.truthful_result();
    REQUIRE((trial.optimum ? result.optimal() : result.infeasible()));
    if (trial.optimum) REQUIRE(result.objective == trial.optimum);
    if (result.infeasible()) causes.emplace("infeasible");
  }
  if (seeds(1500).size() < 1000) return;  // too few to meet every step
  for (const char* step : {"network bound", "repricing", "potentials", "splitting", "neighbours",
                           "enumeration", "infeasible"}) {
    INFO(step);
    CHECK(causes.contains(step));
  }
}

TEST_CASE("the default solver proves a book's optimum at 11 to 13 jobs", "[oracle][books]") {
  for (const auto seed : seeds(40)) {
    Dice dice(seed);
    const BookCase book = BookCase::random(dice, static_cast<int>(dice.between(11, 13)));
    INFO(seed << " " << book.text());
    const bool heuristics = dice.chance(50);
    Parameters parameters = parameters_for(book.instance);
    parameters.techniques = {.heuristics = heuristics, .local_search = heuristics};
    const Result result =
        solve(book.instance, {.first = book.fixed.first, .last = book.fixed.last}, parameters);
    const std::optional<Time> optimum = book.optimum();
    REQUIRE((optimum ? result.optimal() && result.objective == optimum : result.infeasible()));
    if (optimum)
      REQUIRE(network_bound(book.instance, book.fixed.first, book.fixed.last) <= optimum);
  }
}

TEST_CASE("a book's optimum does not depend on its own parameters", "[oracle][books]") {
  for (const auto seed : seeds(200)) {
    Dice dice(seed);
    BookTrial trial(dice, seed);
    // The plain problem's, in which LB_pmtn and the dolls are switched on.
    trial.parameters = {.techniques = {.heuristics = false, .local_search = false},
                        .lattice = trial.parameters.lattice,
                        .random_steps = true,
                        .known_solution = trial.parameters.known_solution};
    INFO(seed << " " << trial.book.text());
    const Result result = trial.truthful_result();
    REQUIRE((trial.optimum ? result.optimal() : result.infeasible()));
    if (trial.optimum) REQUIRE(result.objective == trial.optimum);
  }
}

TEST_CASE("a book's solve that is cut short still tells the truth", "[pruning][oracle][books]") {
  const tbb::global_control more_than_cores(tbb::global_control::max_allowed_parallelism, 4);
  for (const auto seed : seeds(700)) {
    Dice dice(seed);
    BookTrial trial(dice, seed);
    Options& options = trial.options;
    RandomLimit drawn(dice, options, {0.01, 0.3, 2.0});
    const StopReason limit = drawn.reason();
    if (limit == StopReason::memory_limit && trial.book.instance.size() > 8)
      options.memory_limit = 8;
    INFO(seed << " " << trial.book.text());
    const Result result = trial.truthful_result();
    REQUIRE((result.stop_reason == StopReason::proved || result.stop_reason == limit));
    REQUIRE(result.nodes <= options.node_limit.value_or(UINT64_MAX));
  }
}

}  // namespace flowlag
