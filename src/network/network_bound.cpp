#include "network/network_bound.hpp"

#include "system/tasks.hpp"

namespace flowlag {

constexpr std::size_t arcs_per_task = 8000;

NetworkBound::NetworkBound(const Model& model, const Network& network, const Potentials& potentials,
                           const StopCheck& stop)
    : searched(model.size() + 1),
      network_(network),
      potentials_(potentials),
      levels_(network.blocks.size()) {
  for_each_task(network.block_count(), [&](int block) {
    const std::size_t nodes = network.blocks[block].nodes.size();
    levels_[block].so_far.assign(nodes, no_path);
    levels_[block].to_go.assign(nodes, -no_path);
    levels_[block].lengths.resize(network.blocks[block].arcs.size());
    for_each_range(levels_[block].lengths.size(), arcs_per_task,
                   [&](std::size_t first, std::size_t end) {
                     if (first < end && !stop()) reduce(model, block, first, end);
                   });
  });
  if (network.empty()) return;
  levels_[0].so_far[0] = potential(0, 0);
  std::ranges::fill(std::span(levels_.back().to_go).subspan(network.first_end()), 0);
  const int last = network.last_block();
  side_by_side(
      [&] {
        for (int block = network.block_after(0); block <= last && !stop(); ++block) push_on(block);
      },
      [&] {
        for (int block = network.block_before(last); block >= 0 && !stop(); --block)
          pull_back(block);
      });
}

// -p(u, t) - the sum of max(0, p(u, j) - p(v, j)) over j != t
// = the sum of min(p(u, j), p(v, j)) over j != t, less the sum of all p(u, j).
// Rows per block never fall and are alike within a type, which leaves only the first term.
void NetworkBound::reduce(const Model& model, int block, std::size_t first, std::size_t end) {
  const auto arcs = std::span(network_.blocks[block].arcs).subspan(first, end - first);
  const int tails = network_.block_before(block);
  Ticks* length = &levels_[block].lengths[first];
  if (!potentials_.per_node()) {
    std::vector<Ticks> earned = network_.multipliers.of_type;
    for (TypeId id = 0; id < model.type_count() && potentials_.row_size > 0; ++id)
      earned[id] += potentials_.unit * potentials_.row(tails, 0)[model.types()[id].first_slot];
    for (const Arc& arc : arcs) *length++ = arc.length() - earned[arc.type()];
    return;
  }
  const auto sum_of_minima = row_kernels()[0].sum_of_minima;
  const Potential* tail = nullptr;
  std::int32_t tail_sum = 0;
  for (const Arc& arc : arcs) {
    if (tail != potentials_.row(tails, arc.tail())) {
      tail = potentials_.row(tails, arc.tail());
      tail_sum = sum_of_minima(tail, tail, potentials_.row_size);
    }
    const Potential* const head = potentials_.row(block, arc.head());
    const JobType& type = model.types()[arc.type()];
    Potential own = INT16_MIN;
    for (int job = type.first_slot; job < type.first_slot + type.count; ++job) {
      own = std::max(own, std::min(tail[job], head[job]));
    }
    const std::int32_t minima = sum_of_minima(tail, head, potentials_.row_size);
    *length++ = network_.net_length(arc) + potentials_.unit * (minima - own - tail_sum);
  }
}

void NetworkBound::push_on(int block) {
  const Ticks* length = levels_[block].lengths.data();
  const Ticks* const from = level(network_.block_before(block)).so_far.data();
  Ticks* const to = levels_[block].so_far.data();
  for (const Arc arc : network_.blocks[block].arcs)
    to[arc.head()] = std::min(to[arc.head()], from[arc.tail()] + *length++);
}

void NetworkBound::pull_back(int block) {
  const int heads = network_.block_after(block);
  const std::vector<Arc>& all = network_.blocks[heads].arcs;
  const auto pull = [&](NodeId first, NodeId end) {
    const std::span<const Arc> arcs = arcs_from(all, first, end);
    const Ticks* length = level(heads).lengths.data() + (arcs.data() - all.data()) + arcs.size();
    const Ticks* const from = level(heads).to_go.data();
    Ticks* const labels = levels_[block].to_go.data();
    auto arc = arcs.rbegin();
    for (NodeId node = end; node-- > first;) {
      Ticks least = no_path;
      for (; arc != arcs.rend() && arc->tail() == node; ++arc)
        least = std::min(least, from[arc->head()] + *--length);
      labels[node] = std::max(labels[node], least);
    }
  };
  const NodeId nodes = network_.inner_nodes(block);
  const bool independent = heads != block;
  for_each_range(nodes, nodes / (independent ? all.size() / arcs_per_task + 1 : 1) + 1, pull);
}

Ticks NetworkBound::potential(int block, NodeId node) const {
  const Potential* const row = potentials_.row(block, node);
  return potentials_.unit * std::accumulate(row, row + potentials_.row_size, 0);
}

// Each task moves its arcs together, and then the gaps between the tasks are closed.
void NetworkBound::keep_arcs(int block, std::vector<Arc>& arcs, std::span<const NodeId> new_tails,
                             std::span<const NodeId> new_heads) {
  const Ticks limit = network_.limit();
  std::vector<Ticks>& lengths = levels_[block].lengths;
  const std::size_t per_task = threads_at_hand() > 1 ? 8 * arcs_per_task : arcs.size() + 1;
  std::vector<std::size_t> ends(arcs.size() / per_task + 1);
  for_each_task(ends.size(), [&](std::size_t task) {
    std::size_t kept = task * per_task;
    for (const Arc& arc : std::span(arcs).subspan(kept, std::min(per_task, arcs.size() - kept))) {
      const bool useful = through(block, arc) < limit;
      lengths[kept] = lengths[&arc - arcs.data()];
      arcs[kept] = Arc(arc.length(), new_tails[arc.tail()], new_heads[arc.head()], arc.type());
      kept += useful ? 1 : 0;
    }
    ends[task] = kept;
  });
  const auto close_gaps = [&](auto& values) {
    auto* end = values.data() + ends[0];
    for (std::size_t task = 1; task < ends.size(); ++task) {
      const auto part = std::span(values).first(ends[task]).subspan(task * per_task);
      end = end == part.data() ? end + part.size() : std::ranges::copy(part, end).out;
    }
    truncate(values, end - values.data());
  };
  side_by_side([&] { close_gaps(arcs); }, [&] { close_gaps(lengths); });
}

// The shortest path over a kept arc or node is itself kept, so the labels stay right.
void NetworkBound::filter(Network& network, const StopCheck& stop) {
  if (stop()) return;
  const Ticks limit = network.limit();
  std::vector<std::vector<NodeId>> kept_before(levels_.size(), {0});
  for_each_task(network.block_count(), [&](int block) {
    std::vector<NodeId>& kept = kept_before[block];
    for (NodeId node = 0; node < levels_[block].to_go.size(); ++node)
      kept.push_back(kept.back() + (over(block, node) < limit ? 1 : 0));
  });
  for_each_task(network.block_count(), [&](int block) {
    if (block < network.block_after(0) || stop()) return;
    keep_arcs(block, network.blocks[block].arcs, kept_before[network.block_before(block)],
              kept_before[block]);
  });
  for_each_task(network.block_count(), [&](int block) {
    if (stop()) return;
    network.keep_nodes(block, kept_before[block]);
    compact(levels_[block].so_far, kept_before[block]);
    compact(levels_[block].to_go, kept_before[block]);
  });
}

}  // namespace flowlag
