// The checker against brute force, on proofs and certificates that no solver wrote: well formed,
// but of random steps and of numbers that are often extreme.
#include <bit>
#include <map>

#include "check/recompute.hpp"
#include "support/cases.hpp"
#include "support/catch.hpp"
#include "support/oracle.hpp"
#include "support/proofs.hpp"

namespace flowlag {
namespace {

constexpr std::int64_t no_max_lag = std::int64_t{1} << 60;

// Wraps around, as a forger's numbers may.
std::int64_t wrapped(__int128 number) {
  return static_cast<std::int64_t>(number);
}

class Forger {
 public:
  Forger(Dice& dice, const Instance& instance, const FixedJobs& fixed)
      : dice_(dice),
        instance_(instance),
        version_(fixed.first.empty() && fixed.last.empty() ? 2 : dice.one_of({3, 5})) {
    Time least_lag = max_time;
    const checker::Given given = given_by(instance, fixed);
    for (std::size_t id = 0; const Job& job : instance.jobs()) {
      const auto max_lag = instance.lags() == LagKind::exact ? job.lag : job.max_lag;
      Numbers type{job.setup1 + job.p1, job.lag, max_lag.value_or(no_max_lag), job.p2, job.setup2};
      if (version_ >= 3) type.push_back(given.jobs[id++].position.value_or(-1));
      ++types_[type];
      least_lag = std::min(least_lag, job.lag - job.setup2);
      size_ = std::max({size_, job.setup1 + job.p1, job.lag, job.setup2 + job.p2});
    }
    const Time shift = dice.one_of<Time>({0, 0, 1, size_, Time{1} << 31});
    common_lag_ = dice.chance(25) ? extreme() : least_lag - shift;
    unit_ = rarely_extreme(1);
    scale_ = rarely_extreme(dice.one_of({1, 1, 1, 3, 4096, 1 << 20}));
    // Narrower cells would make the network too large for a quick test.
    cell_bits_ = std::max<Time>(0, std::bit_width(std::uint64_t(size_)) - dice.between(-2, 4));
    if (dice.chance(30)) cell_bits_ = size_ < 30 ? 0 : 60;
    top_cell_ = dice.one_of({0, 0, 1, 7, 40});
    slopes_.resize(jobs() + 1);
    for (int layer = dice.chance(50) && scale_ > 0 ? jobs() : 0; layer-- > 0;) {
      const Time drop = dice.one_of<Time>({0, scale_, scale_ / 2});
      slopes_[layer] = rarely_extreme(wrapped(__int128{slopes_[layer + 1]} + drop));
    }
  }

  Numbers proof(Time objective) {
    const Ready ready = instance_.ready();
    numbers_ = {version_, unit_, common_lag_, ready.machine1, ready.machine2, std::ssize(types_)};
    for (const auto& [times, count] : types_) {
      add({count});
      add(times);
    }
    add({wrapped(objective - jobs() * (__int128{ready.machine1} + common_lag_))});
    if (dice_.chance(10)) {
      add({0, rarely_extreme(dice_.between(0, 256))});
      return numbers_;
    }
    add({1, scale_, cell_bits_, top_cell_});
    add(multipliers(types_.size()));
    add(slopes_);
    add_subproblem(dice_.between(0, 5), cell_bits_);
    return numbers_;
  }

  Certificate certificate() {
    return {
        0,      unit_, common_lag_, scale_, Time{1} << cell_bits_, top_cell_, multipliers(jobs()),
        slopes_};
  }

 private:
  [[nodiscard]] int jobs() const { return static_cast<int>(instance_.size()); }

  void add(const Numbers& more) { numbers_.insert(numbers_.end(), more.begin(), more.end()); }

  // Near a power of 2 that could have a meaning of its own.
  std::int64_t extreme() {
    const __int128 power = __int128{1}
                           << dice_.one_of({31, 32, 48, 56, 59, 60, 60, 60, 61, 62, 63});
    return wrapped(dice_.one_of({-1, -1, 1}) * power +
                   dice_.between(-size_, size_) * dice_.between(0, 1));
  }

  std::int64_t rarely_extreme(std::int64_t usual) { return dice_.chance(1) ? extreme() : usual; }

  // Each job ends later by what the common lag takes off, so a multiplier makes up for that.
  Numbers multipliers(std::size_t count) {
    const Time noise = dice_.one_of<Time>({0, size_, size_ * jobs()});
    Numbers values(count);
    for (std::int64_t& value : values)
      value = rarely_extreme(wrapped((__int128{dice_.between(0, noise)} - common_lag_) * scale_));
    return values;
  }

  std::int64_t cell() { return rarely_extreme(dice_.between(0, 12)); }
  std::int64_t limit() {
    return dice_.chance(30) ? extreme() : multipliers(1)[0] * dice_.between(0, 1);
  }
  std::int64_t potential_unit() { return dice_.chance(5) ? extreme() : dice_.between(0, size_); }

  void add_potentials() {
    add({1, potential_unit()});
    const int most = dice_.one_of({1, 5, 32767});
    for (int layer = 0; layer <= jobs(); ++layer) {
      const Time rows = dice_.between(0, 8);
      add({rows});
      Numbers before(jobs());
      for (int row = 0; row < rows; ++row) {
        add({rarely_extreme(dice_.chance(20) ? 1 : 0), dice_.between(0, 2)});
        for (std::int64_t& value : before) {
          const Time old = std::exchange(value, dice_.between(-most, most));
          add({value - old});
        }
      }
    }
  }

  void add_split() {
    const Time middle = dice_.between(1, jobs());
    const auto type = [&] { return dice_.between(0, std::ssize(types_) - 1); };
    add({3, middle < jobs() ? 2 : 1, type(), dice_.between(1, middle), middle});
    if (middle < jobs()) add({type(), middle + 1, dice_.between(middle + 1, jobs())});
  }

  void add_rises() {
    const int most = dice_.one_of({0, 2, 32767 / jobs()});
    for (std::size_t rise = 0; rise < jobs() * types_.size(); ++rise) add({dice_.between(0, most)});
  }

  void add_search() {
    if (dice_.chance(25)) {
      add_potentials();
      add({10});
      add_rises();
    }
    if (dice_.chance(35)) {
      const bool suffixes = dice_.chance(50);
      add({5, dice_.between(0, 1), suffixes});
      for (int layer = 0; layer < jobs() && suffixes; ++layer) add({limit()});
      return;
    }
    if (dice_.chance(50)) {
      add_potentials();
      add({9, dice_.between(0, 1)});
    } else {
      add({6, dice_.between(0, 1), potential_unit()});
      add_rises();
    }
    for (int layer = 0; layer < jobs(); ++layer)
      add(dice_.chance(50) ? Numbers{1, limit()} : Numbers{0});
  }

  void add_subproblem(Time steps, Time cell_bits) {
    for (; steps > 0; --steps) {
      const int step = dice_.one_of({1, 2, 3, 4, 7});
      if (step == 1) add_potentials();
      if (step == 2 && cell_bits-- > 0) add({2});
      if (step == 3) add_split();
      if (step == 4) {
        add({4, dice_.between(1, jobs()), cell()});
        add_subproblem(steps / 2, cell_bits);
      }
      if (step == 7) {
        add({7});
        add(multipliers(types_.size()));
      }
    }
    add_search();
  }

  Dice& dice_;
  const Instance& instance_;
  int version_;
  std::map<Numbers, int> types_;
  Time size_ = 1;  // of the times
  std::int64_t common_lag_ = 0;
  std::int64_t unit_ = 1;
  std::int64_t scale_ = 1;
  std::int64_t cell_bits_ = 0;
  std::int64_t top_cell_ = 0;
  Numbers slopes_;
  Numbers numbers_;
};

}  // namespace

TEST_CASE("no made-up proof shows more than brute force", "[proof][forgery][soundness]") {
  std::size_t true_claims = 0;
  for (const auto seed : seeds(3000)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(7));
    const FixedJobs fixed = random_fixed_jobs(dice, instance);
    const checker::Given given = given_by(instance, fixed);
    const Time optimum = oracle::optimum(instance, fixed.first, fixed.last);
    INFO(seed << " " << describe(instance));
    Forger forger(dice, instance, fixed);
    REQUIRE(certified(given, forger.proof(optimum + 1)).value_or(0) <= optimum);
    true_claims += certified(given, forger.proof(optimum)) == optimum ? 1 : 0;
  }
  // So the false ones were not all refused for their form.
  CHECK(true_claims > seeds(3000).size() / 4);
}

TEST_CASE("no made-up certificate shows more than brute force", "[proof][forgery][soundness]") {
  std::size_t accepted = 0;
  for (const auto seed : seeds(3000)) {
    Dice dice(seed);
    const Instance instance = random_instance(dice, dice.up_to(7));
    INFO(seed << " " << describe(instance));
    const FixedJobs fixed = random_fixed_jobs(dice, instance);
    std::optional<Time> bound;
    try {
      bound = recompute_bound(instance, Forger(dice, instance, fixed).certificate(), {}, fixed);
    } catch (const checker::Refusal&) {
      continue;
    }
    REQUIRE(*bound <= oracle::optimum(instance, fixed.first, fixed.last));
    ++accepted;
  }
  CHECK(accepted > seeds(3000).size() / 4);
}

TEST_CASE("a common lag cannot turn a missing max_lag into a real one", "[proof][forgery]") {
  const Instance instance({{1, 3, 7}, {1, 5, 8}});
  REQUIRE(oracle::optimum(instance) == 30);
  constexpr std::int64_t big = no_max_lag;
  CHECK_FALSE(
      certified(instance, {2, 1, -big,         0, 0, 2, 1, 1,   3,   big, 7, 0, 1, 1, 5, big,
                           8, 0, 2 * big + 35, 1, 1, 0, 0, big, big, 0,   0, 0, 5, 0, 0}));
  CHECK_THROWS_WITH(recompute_bound(instance, {35, 1, -big - 5, 1, 1, 0, {big, big}, {0, 0, 0}}),
                    mentions("common_lag"));
}

}  // namespace flowlag
