// A doll relaxes the rest of a sequence from its first layer on. It does not know the jobs before
// that layer, so a state's open jobs are those that it has neither placed nor given up. The real
// ones are among them, and the others are optional: the network can place them earlier.
// Lengths leave out each job's deferral at the first layer.
#include "check/proof/search.hpp"

namespace flowlag::checker {
namespace {

Int deferral(const Search& search, int layer, int job) {
  // Each layer's nodes share the row of its number.
  return search.network.potentials->unit * search.network.potentials->rows[layer][job];
}

// Per type, the last layer with an arc for it on a path of the doll below the limit.
Vector<int> last_layers(const Search& search, int first, Vector<Int> reach, Int limit) {
  Vector<int> last(search.shop.types().size(), first - 1);
  for (int layer = first; layer < search.shop.jobs(); ++layer) {
    Vector<Int> next(search.labels.to_go[layer + 1].size(), far);
    Budget::spend(reach.size());
    for (std::size_t node = 0; node < reach.size(); ++node) {
      for (const auto& [ahead, arc] : search.exits[layer][node]) {
        if (reach[node] + ahead >= limit) break;
        const int job = search.shop.types()[arc.type].first;
        const Int length = reach[node] + arc.length - deferral(search, first, job);
        if (length + search.labels.to_go[layer + 1][arc.head] >= limit) continue;
        lower(next[arc.head], length);
        last[arc.type] = layer;
      }
    }
    reach = std::move(next);
  }
  return last;
}

// The least deferral that the real jobs of a state have gathered by one layer, since the first.
class Charge {
 public:
  Charge(const Search& search, int first, int layer, const Vector<int>& last) {
    for (std::size_t id = 0; id < last.size(); ++id) {
      const Type& type = search.shop.types()[id];
      const Int amount = deferral(search, layer, type.first) - deferral(search, first, type.first);
      for (int job = type.first; job < type.end && amount > 0 && last[id] + 1 >= layer; ++job)
        jobs_.push_back({amount, job, search.first_layer[id] < first});
    }
    std::ranges::sort(jobs_, std::greater(), &Entry::amount);
  }

  struct Sum {
    Int total;
    Int dearest_optional;  // of those in the total
  };

  // So many of the open jobs are not real, and at worst they are the dearest optional ones.
  [[nodiscard]] Sum of(const JobSet& open, int spare) const {
    Sum sum;
    for (const auto& [amount, job, optional] : jobs_) {
      if (!open.has(job) || (optional && spare-- > 0)) continue;
      sum.total += amount;
      if (optional) raise(sum.dearest_optional, amount);
    }
    return sum;
  }

 private:
  struct Entry {
    Int amount;
    int job;
    bool optional;
  };
  Vector<Entry> jobs_;
};

// One layer of the doll that starts at `first`.
struct DollLayer {
  const Search& search;
  int first;
  int layer;
  Int limit;
  const JobSet& needed;
  JobSet ending;
  Charge before;
  Charge after;

  void operator()(const StateList<State>& list, States<State>& children) const {
    const int jobs = search.shop.jobs();
    const Vector<Type>& types = search.shop.types();
    JobSet open(jobs);
    JobSet left(jobs);
    list.for_each(open, [&](const State& state) {
      Budget::spend(jobs);
      const int spare = open.common(open) - (jobs - layer);
      const int needs = open.common(needed);
      if (spare < 0 || needs > jobs - layer) return;
      const Int room = limit - state.length - before.of(open, spare).total;
      const Charge::Sum charge = after.of(open, spare);
      for (const auto& [ahead, arc] : search.exits[layer][state.node]) {
        if (ahead >= room) break;
        const int job = open.first_of(types[arc.type]);
        if (job == types[arc.type].end) continue;
        const Int length = state.length + arc.length - deferral(search, first, job);
        // A job that the charge took to be spare hands that role on.
        Int relief = deferral(search, layer + 1, job) - deferral(search, first, job);
        if (!needed.has(job)) lower(relief, charge.dearest_optional);
        const Int bound = length + search.labels.to_go[layer + 1][arc.head] + charge.total - relief;
        if (bound >= limit) continue;
        left.assign(open.words());
        left.flip(job);
        left.remove(ending);
        if (left.common(needed) == needs - (needed.has(job) ? 1 : 0) &&
            left.common(left) >= jobs - layer - 1)
          children.add(left, {length, 0, arc.head}, arc.head, bound);
      }
    });
  }
};

}  // namespace

void solve_doll(Search& search, int first, const Vector<Int>& offsets, Int limit) {
  const int jobs = search.shop.jobs();
  const Vector<Type>& types = search.shop.types();
  lower(limit, search.network.limit);
  const Vector<int> last = last_layers(search, first, offsets, limit);
  JobSet open(jobs);
  JobSet needed(jobs);
  for (std::size_t id = 0; id < types.size(); ++id) {
    if (search.first_layer[id] >= first) needed.flip(types[id]);
    if (search.first_layer[id] >= first || last[id] >= first) open.flip(types[id]);
  }
  States<State> states;
  for (int node = 0; node < std::ssize(offsets); ++node)
    states.add(open, {offsets[node], 0, node}, node, 0);
  const auto expansion = [&](int layer) {
    JobSet ending(jobs);
    for (std::size_t id = 0; id < types.size(); ++id) {
      if (last[id] <= layer) ending.flip(types[id]);
    }
    return DollLayer{search,
                     first,
                     layer,
                     limit,
                     needed,
                     ending,
                     Charge(search, first, layer, last),
                     Charge(search, first, layer + 1, last)};
  };
  run_layers(
      std::move(states), first, jobs, expansion,
      [](int /*layer*/, const State& a, const State& b) { return is_no_longer(a, b); },
      [&](const State& state) { lower(limit, state.length); });
  for (std::size_t node = 0; node < offsets.size(); ++node)
    raise(search.labels.to_go[first][node], limit - offsets[node]);
}

}  // namespace flowlag::checker
