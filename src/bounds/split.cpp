#include "bounds/split.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <cmath>
#include <numeric>

#include <tbb/parallel_for.h>
#include <tbb/parallel_invoke.h>

#include "model/bits.hpp"

namespace flowlag {
namespace {

constexpr unsigned states = 1U << max_split_bits;
constexpr double negligible = 0.02;  // of the worst violation

// Path losses per state, rounded down to 14 bits so that the sum of two fits in a 16-bit lane.
using Loss = std::int16_t;
using Labels = std::array<Loss, states>;
constexpr Loss too_long = (1 << 14) - 1;

// Counting a job copies the nodes between its likely positions, so one with few of them is cheap.
// With long lags, this order halves the arcs that the violations alone lead to.
std::vector<TypeId> by_merit(const Network& network, const PlacementLosses& losses,
                             std::span<const double> violations) {
  // A position is likely if it loses under half of the gap.
  const double likely = 0.5 * static_cast<double>(network.longest() - network.shortest());
  std::vector<double> merits;
  for (std::size_t type = 0; type < violations.size(); ++type) {
    const auto positions =
        std::ranges::count_if(losses, [&](const auto& row) { return row[type] < likely; });
    merits.push_back(violations[type] / std::pow(positions + 1, 1.5));
  }
  std::vector<TypeId> order(merits.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](TypeId id) { return merits[id]; });
  return order;
}

// The bit fields that count the chosen types.
class Counters {
 public:
  Counters(const Problem& problem, const Network& network, std::span<const double> violations,
           int bits)
      : fields_(problem.type_count()), closing_(problem.size()) {
    const PlacementLosses losses = placement_losses(network);
    const std::vector<Span> spans = spans_of(losses);
    const std::vector<TypeId> order = by_merit(network, losses, violations);
    const double worst = std::ranges::max(violations);
    std::vector<unsigned> taken(problem.size());
    for (const TypeId type : order) {
      if (violations[type] <= negligible * worst || spans[type].last < 0) continue;
      const auto during =
          std::span(taken).subspan(spans[type].first, spans[type].last - spans[type].first + 1);
      const unsigned busy = std::accumulate(during.begin(), during.end(), 0U, std::bit_or());
      const auto count = static_cast<unsigned>(problem.types()[type].count);
      Field field{std::bit_ceil(count + 1) - 1, count, 1};
      while ((field.mask & busy) != 0) field = {2 * field.mask, 2 * field.full, 2 * field.one};
      if (field.mask >= 1U << static_cast<unsigned>(bits)) continue;
      for (unsigned& mask : during) mask |= field.mask;
      fields_[type] = field;
      closing_[spans[type].last].mask |= field.mask;
      closing_[spans[type].last].full |= field.full;
      empty_ = false;
    }
  }

  [[nodiscard]] bool empty() const { return empty_; }

  [[nodiscard]] bool changes_state(int position, std::size_t type) const {
    return (fields_[type].mask | closing_[position].mask) != 0;
  }

  // The state after placing `type`, or `states` if that places a type too often or too seldom.
  [[nodiscard]] unsigned next(unsigned state, int position, std::size_t type) const {
    const Field& field = fields_[type];
    const Field& closing = closing_[position];
    if (field.mask != 0 && (state & field.mask) >= field.full) return states;
    state += field.one;
    return (state & closing.mask) == closing.full ? state & ~closing.mask : states;
  }

 private:
  struct Field {
    unsigned mask = 0;
    unsigned full = 0;
    unsigned one = 0;
  };
  std::vector<Field> fields_;
  std::vector<Field> closing_;  // per position, the fields of the types whose span ends there
  bool empty_ = true;
};

// The compiler turns these two loops into a few vector instructions.
Labels plus(Labels labels, Loss loss) {
  for (Loss& label : labels) label = std::min(static_cast<Loss>(label + loss), too_long);
  return labels;
}

void lower(Labels& labels, const Labels& offers) {
  for (unsigned state = 0; state < states; ++state) {
    labels[state] = std::min(labels[state], offers[state]);
  }
}

class Splitter {
 public:
  Splitter(const Network& old, const Counters& counters, const StopCheck& stop)
      : old_(old),
        counters_(counters),
        stop_(stop),
        so_far_(old.jobs() + 1),
        to_go_(old.jobs() + 1),
        copies_(old.jobs() + 1) {
    const Ticks slack = old.longest() - old.shortest();
    while ((slack >> dropped_bits_) >= too_long) ++dropped_bits_;
    limit_ = static_cast<Loss>(slack >> dropped_bits_);
    none_.fill(too_long);
  }

  std::optional<Network> run(std::size_t max_arcs) {
    tbb::parallel_invoke([&] { label_forward(); }, [&] { label_backward(); });
    Network network{{}, old_.prices, old_.total_reward, old_.ceiling, old_.cell_bits};
    network.layers.resize(old_.layers.size());
    std::atomic<bool> too_large = false;
    std::atomic<std::size_t> arcs = 0;
    tbb::parallel_for(0, old_.jobs() + 1, [&](int index) {
      if (too_large || stop_()) return;
      copy_nodes(index, network.layers[index]);
      if (network.layers[index].size() >= max_layer_nodes) too_large = true;
    });
    tbb::parallel_for(0, old_.jobs(), [&](int position) {
      if (too_large || stop_()) return;
      const std::vector<std::uint16_t> survivors = surviving_states(position);
      std::size_t count = 0;
      for (const std::uint16_t mask : survivors) count += count_bits(mask);
      if (arcs.fetch_add(count) + count > max_arcs) {
        too_large = true;
        return;
      }
      network.layers[position + 1].arcs.reserve(count);
      copy_arcs(position, survivors, network.layers[position + 1]);
    });
    if (too_large || stop_()) return std::nullopt;
    return network;
  }

 private:
  // The copies of an old node: one for each state in the mask, numbered from `first`.
  struct Copies {
    NodeId first = 0;
    unsigned mask = 0;

    [[nodiscard]] NodeId of(unsigned state) const {
      return first + count_bits(mask & ((1U << state) - 1));
    }
  };

  [[nodiscard]] Loss loss(int position, const Arc& arc) const {
    const Ticks exact = old_.net_length(arc) + old_.layers[position + 1].to_go[arc.head()] -
                        old_.layers[position].to_go[arc.tail()];
    return static_cast<Loss>(std::min<Ticks>(exact >> dropped_bits_, too_long));
  }

  // The loss from the arc's tail to the end, by the state at the tail.
  [[nodiscard]] Labels ahead(int position, const Arc& arc) const {
    const Labels labels = plus(to_go_[position + 1][arc.head()], loss(position, arc));
    if (!counters_.changes_state(position, arc.type())) return labels;
    Labels moved = none_;
    for (unsigned state = 0; state < states; ++state) {
      const unsigned next = counters_.next(state, position, arc.type());
      if (next < states) moved[state] = labels[next];
    }
    return moved;
  }

  [[nodiscard]] unsigned within_limit(const Labels& so_far, const Labels& to_go) const {
    std::uint16_t mask = 0;
    for (unsigned state = 0; state < states; ++state) {
      mask |= static_cast<Loss>(so_far[state] + to_go[state]) <= limit_ ? state_bits[state] : 0;
    }
    return mask;
  }
  static constexpr std::array<std::uint16_t, states> state_bits{1, 2, 4, 8, 16, 32, 64, 128};

  void label_forward() {
    so_far_[0].assign(1, none_);
    so_far_[0][0][0] = 0;
    for (int position = 0; position < old_.jobs() && !stop_(); ++position) {
      std::vector<Labels>& heads = so_far_[position + 1];
      heads.assign(old_.layers[position + 1].size(), none_);
      for (const Arc& arc : old_.layers[position + 1].arcs) {
        const Labels labels = plus(so_far_[position][arc.tail()], loss(position, arc));
        Labels& head = heads[arc.head()];
        if (!counters_.changes_state(position, arc.type())) {
          lower(head, labels);
          continue;
        }
        for (unsigned state = 0; state < states; ++state) {
          const unsigned next = counters_.next(state, position, arc.type());
          if (next < states) head[next] = std::min(head[next], labels[state]);
        }
      }
    }
  }

  void label_backward() {
    to_go_.back().assign(old_.layers.back().size(), Labels{});
    for (int position = old_.jobs() - 1; position >= 0 && !stop_(); --position) {
      to_go_[position].assign(old_.layers[position].size(), none_);
      for (const Arc& arc : old_.layers[position + 1].arcs) {
        lower(to_go_[position][arc.tail()], ahead(position, arc));
      }
    }
  }

  void copy_nodes(int index, Layer& layer) {
    const Layer& old = old_.layers[index];
    copies_[index].reserve(old.size());
    for (std::size_t node = 0; node < old.size(); ++node) {
      const unsigned mask = within_limit(so_far_[index][node], to_go_[index][node]);
      copies_[index].push_back({static_cast<NodeId>(layer.size()), mask});
      layer.cells.insert(layer.cells.end(), count_bits(mask), old.cells[node]);
    }
  }

  [[nodiscard]] std::vector<std::uint16_t> surviving_states(int position) const {
    std::vector<std::uint16_t> masks;
    masks.reserve(old_.layers[position + 1].arcs.size());
    for (const Arc& arc : old_.layers[position + 1].arcs) {
      masks.push_back(static_cast<std::uint16_t>(
          within_limit(so_far_[position][arc.tail()], ahead(position, arc))));
    }
    return masks;
  }

  void copy_arcs(int position, std::span<const std::uint16_t> survivors, Layer& layer) const {
    for (std::size_t index = 0; index < survivors.size(); ++index) {
      const Arc& arc = old_.layers[position + 1].arcs[index];
      for (unsigned mask = survivors[index]; mask != 0; mask &= mask - 1) {
        const auto state = static_cast<unsigned>(std::countr_zero(mask));
        layer.arcs.emplace_back(
            arc.length(), copies_[position][arc.tail()].of(state),
            copies_[position + 1][arc.head()].of(counters_.next(state, position, arc.type())),
            arc.type());
      }
    }
  }

  const Network& old_;
  const Counters& counters_;
  const StopCheck& stop_;
  int dropped_bits_ = 0;
  Loss limit_ = 0;
  Labels none_{};
  std::vector<std::vector<Labels>> so_far_;
  std::vector<std::vector<Labels>> to_go_;
  std::vector<std::vector<Copies>> copies_;
};

}  // namespace

std::optional<Network> split(const Problem& problem, const Network& network,
                             std::span<const double> violations, int bits, std::size_t max_arcs,
                             const StopCheck& stop) {
  const Counters counters(problem, network, violations, bits);
  if (counters.empty()) return std::nullopt;
  std::optional<Network> result = Splitter(network, counters, stop).run(max_arcs);
  if (!result || !measure(*result, stop)) return std::nullopt;
  return result;
}

}  // namespace flowlag
