// The enumeration of real prefixes, with which every subproblem ends.
#include "check/proof/lattice.hpp"
#include "check/proof/search.hpp"

namespace flowlag::checker {
namespace {

// What the enumeration of prefixes needs to know of the plain problem. A `Label` has the true
// length.
struct PlainPrefixes {
  using Label = State;

  const Network& network;
  std::optional<Int> ceiling;  // for LB_pmtn
  const Multipliers& multipliers = *network.multipliers;
  const Shop& shop = multipliers.shop();

  [[nodiscard]] Label first() const { return {0, shop.first_backlog()}; }

  [[nodiscard]] bool hopeless(int layer, const Label& prefix, const JobSet& open) const {
    if (!ceiling) return false;
    Vector<int> counts;
    counts.reserve(shop.types().size());
    for (const Type& type : shop.types()) counts.push_back(type.end - open.first_of(type));
    const Int cost = multipliers.cost_of_prefix(layer, prefix.length, prefix.backlog, counts);
    return cost + shop.lb_pmtn(counts, prefix.backlog) >= *ceiling;
  }

  [[nodiscard]] std::optional<Label> append(int layer, const Label& prefix, const Arc& arc,
                                            const JobSet& /*open*/) const {
    const Int backlog = shop.types()[arc.type].backlog_after(prefix.backlog);
    const Range range = network.layers[layer + 1].nodes[arc.head].range;
    if (backlog < range.low || backlog > range.high) return std::nullopt;
    return Label{prefix.length + multipliers.length(layer, arc.type, prefix.backlog), backlog,
                 arc.head};
  }

  // A unit more of backlog delays each later job by at most one, and never advances one.
  [[nodiscard]] bool beats(int layer, const Label& a, const Label& b) const {
    const Int extra = a.backlog - b.backlog;
    const Int advantage = b.length - a.length + multipliers.slope(layer) * extra;
    const Int risk = multipliers.scale() * (shop.jobs() - layer) * std::max<Int>(0, extra);
    return extra == 0 ? advantage >= 0 : advantage > risk;
  }
};

// The same of a book. Only here do precedences count.
struct BookPrefixes {
  struct Label : Progress {
    Int length;
    int node = 0;
    Int open_weight;
  };

  const Network& network;
  const Multipliers& multipliers = *network.multipliers;
  const Lattice& lattice = *network.lattice;
  const Shop& shop = multipliers.shop();
  bool no_deadlines =
      std::ranges::none_of(lattice.book().jobs, [](const Order& job) { return !!job.deadline; });
  // Then machines that are free d later add at most d times the open weight.
  bool delays_have_a_price =
      no_deadlines && lattice.book().always_open() &&
      (lattice.book().objective == Book::completion || lattice.book().objective == Book::tardiness);
  // Then some optimal sequence has only late jobs after its first late free one, since moving a
  // late job to the end delays no other. Pairing may have kept another.
  bool late_jobs_last = lattice.book().objective == Book::late_jobs &&
                        lattice.book().before.empty() && !network.paired &&
                        !lattice.order(shop.types_at(shop.jobs() - 1)[0]).position && no_deadlines;

  [[nodiscard]] Label first() const {
    Label root{{0, lattice.book().ready}, 0, 0, 0};
    for (const Order& job : lattice.book().jobs) root.open_weight += job.weight;
    return root;
  }

  static bool hopeless(int /*layer*/, const Label& /*prefix*/, const JobSet& /*open*/) {
    return false;
  }

  [[nodiscard]] std::optional<Label> append(int layer, const Label& prefix, const Arc& arc,
                                            const JobSet& open) const {
    const bool last = layer + 1 == shop.jobs();
    if (last != (arc.head + 1 == std::ssize(network.layers[0].nodes)) ||
        !std::ranges::binary_search(shop.types_at(layer), arc.type))
      return std::nullopt;
    for (const int earlier : shop.types()[arc.type].predecessors) {
      if (open.has(shop.types()[earlier].first)) return std::nullopt;
    }
    const Order& job = lattice.order(arc.type);
    const Progress next = lattice.book().append(prefix, job, last);
    if (job.deadline && next.ends[1] > *job.deadline) return std::nullopt;
    if (late_jobs_last && !job.position && next.cost > prefix.cost &&
        prefix.cost + prefix.open_weight >= multipliers.cost_from(network.limit))
      return std::nullopt;
    const Int open_weight = prefix.open_weight - job.weight;
    const Int paid = next.cost + lattice.prepaid(layer + 1, open_weight, next.ends[0]) -
                     prefix.cost - lattice.prepaid(layer, prefix.open_weight, prefix.ends[0]);
    return Label{next, prefix.length + multipliers.scale() * paid - multipliers.of_type(arc.type),
                 arc.head, open_weight};
  }

  // After pairing, the rest of `b` need not be a path from another node.
  [[nodiscard]] bool beats(int /*layer*/, const Label& a, const Label& b) const {
    const Moment delay = std::max({a.ends[0] - b.ends[0], a.ends[1] - b.ends[1], Moment{0}});
    if (delays_have_a_price && a.cost.value + a.open_weight.value * delay < b.cost.value)
      return true;
    return (network.paired && a.node != b.node ? a.cost < b.cost : a.cost <= b.cost) &&
           a.ends[0] <= b.ends[0] && a.ends[1] <= b.ends[1];
  }
};

template <typename Prefixes, typename Label = typename Prefixes::Label>
void extend_prefixes(const Search& search, const Prefixes& prefixes, int layer,
                     const JobSet& overdue, const StateList<Label>& list, States<Label>& children) {
  const Network& network = search.network;
  const Vector<Type>& types = search.shop.types();
  SetPotential potential(network);
  JobSet open(network.jobs());
  list.for_each(open, [&](const Label& state) {
    Budget::spend(network.jobs());
    if (open.common(overdue) > 0 || prefixes.hopeless(layer, state, open)) return;
    potential.take(open);
    const Int room = network.limit - state.length - potential.at(layer, state.node);
    for (const auto& [ahead, arc] : search.exits[network.at(layer)][state.node]) {
      if (ahead >= room) break;
      const int job = open.first_of(types[arc.type]);
      if (job == types[arc.type].end) continue;
      const Int rest = search.labels.to_go[network.at(layer + 1)][arc.head] +
                       potential.at(layer + 1, arc.head, job, -1);
      if (state.length + arc.length + rest >= network.limit) continue;
      const std::optional<Label> child = prefixes.append(layer, state, arc, open);
      if (!child || child->length + rest >= network.limit) continue;
      open.flip(job);
      children.add(open, *child, 0, child->length + rest);
      open.flip(job);
    }
  });
}

template <typename Prefixes>
bool meets_sequence(const Search& search, const Prefixes& prefixes) {
  using Label = typename Prefixes::Label;
  const int jobs = search.network.jobs();
  const Vector<Type>& types = search.shop.types();
  JobSet all(jobs);
  for (const Type& type : types) all.flip(type);
  States<Label> states;
  states.add(all, prefixes.first(), 0, 0);
  const auto expansion = [&](int layer) {
    JobSet overdue(jobs);
    for (std::size_t id = 0; id < types.size(); ++id) {
      if (search.last_layer[id] < layer) overdue.flip(types[id]);
    }
    return [&, layer, overdue](const StateList<Label>& list, States<Label>& children) {
      extend_prefixes(search, prefixes, layer, overdue, list, children);
    };
  };
  bool met = false;
  run_layers(
      std::move(states), 0, jobs, expansion,
      [&](int layer, const Label& a, const Label& b) { return prefixes.beats(layer, a, b); },
      [&](const Label&) { met = true; });
  return met;
}

}  // namespace

bool enumerate_prefixes(const Search& search, bool with_lb_pmtn) {
  const Network& network = search.network;
  if (network.flat()) return meets_sequence(search, BookPrefixes{network});
  const Int ceiling = network.multipliers->cost_from(network.limit);
  return meets_sequence(
      search, PlainPrefixes{network, with_lb_pmtn ? std::optional(ceiling) : std::nullopt});
}

}  // namespace flowlag::checker
