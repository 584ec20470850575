#include "search/frontier.hpp"

#include "support/catch.hpp"

namespace flowlag {
namespace {

// Each has a bound of its own, and so dominates no other.
struct NumberedState {
  Ticks bound = 0;

  [[nodiscard]] std::uint32_t hash() const {
    return static_cast<std::uint32_t>(static_cast<std::uint64_t>(bound) * 2'654'435'761U >> 7U);
  }
};

}  // namespace

TEST_CASE("a frontier that is short of memory fills it, and loses nothing below its limit") {
  constexpr Ticks room = 20'000;  // in offers, beside as many states
  constexpr Ticks parents = 12'500;
  const auto never = [](const NumberedState&, const NumberedState&) { return false; };
  const StopCheck stop = never_stop;
  Frontier<NumberedState> frontier({{0}}, 2 * parents, INFINITY, 2.0 * room * sizeof(NumberedState),
                                   stop);
  frontier.advance(
      [](const NumberedState&, Ticks, const auto& offer) {
        for (Ticks index = 0; index < parents; ++index) offer({index * 7919 % parents * 2});
      },
      never);
  REQUIRE(frontier.limit() == 2 * parents);

  frontier.advance(
      [](const NumberedState& state, Ticks limit, const auto& offer) {
        offer(state);
        if (state.bound + 1 < limit) offer({state.bound + 1});
      },
      never);
  CHECK(frontier.limit() <= room);
  CHECK(frontier.limit() >= room * 8 / 10);
  std::vector<bool> kept(frontier.limit());
  for (const auto& part : frontier.parts()) {
    for (const NumberedState& state : part) kept.at(state.bound) = true;
  }
  CHECK(std::ranges::count(kept, false) == 0);
}

}  // namespace flowlag
