// How an enumeration goes from one layer to the next, in either direction.
//
// A state has a node, a net length and a set of open jobs. From the front those are the jobs S of
// network_bound.hpp, and from the back all others, so the two bounds differ in little but labels:
//     length + to_go(v) + p(v, open)    and    length + so_far(v) - p(v, all) + p(v, open).
#pragma once

#include <tbb/concurrent_vector.h>

#include "network/network_bound.hpp"
#include "system/tasks.hpp"

namespace flowlag {

/// An arc as seen from one of its ends.
struct Exit {
  Ticks ahead = 0;   ///< what it adds to a bound, apart from a term that a state's exits share
  Ticks length = 0;  ///< net of the multiplier
  NodeId node = 0;   ///< at the far end
  std::uint16_t type = 0;
  /// Identical jobs keep their order, and this one of them is placed last.
  std::uint16_t last_job = 0;
};

class Exits {
 public:
  /// The arcs from a block's nodes that lie on a reduced path below `limit`: towards the end, or
  /// with rows per node towards the root.
  Exits(const Model& model, const NetworkBound& bound, int block, bool forward, Ticks limit)
      : types_(model.types()),
        repeats_(model.type_count() < model.size()),
        block_(block),
        limit_(limit),
        potentials_(bound.potentials()) {
    const Network& network = bound.network();
    const int other = forward ? network.block_after(block) : network.block_before(block);
    rows_ = potentials_.row(other, 0);
    near_labels_ = forward ? bound.level(block).to_go : bound.level(block).so_far;
    far_labels_ = forward ? bound.level(other).to_go : bound.level(other).so_far;
    of_node_.resize(near_labels_.size());
    // Arcs are listed by their tails, so a task for some heads must go through all of them.
    constexpr std::size_t arcs_per_task = 1000;
    const int heads = forward ? other : block;
    const std::size_t tasks = network.blocks[heads].arcs.size() / arcs_per_task + 1;
    const std::size_t most_tasks =
        forward ? tasks : std::min<std::size_t>(tasks, threads_at_hand());
    for_each_range(of_node_.size(), of_node_.size() / most_tasks + 1,
                   [&](NodeId first, NodeId end) { gather(bound, heads, forward, first, end); });
    if (forward) return;
    for_each_range(far_labels_.size(), arcs_per_task, [&](NodeId node, NodeId end) {
      for (; node < end; ++node) far_labels_[node] -= bound.potential(other, node);
    });
  }
  Exits(const Exits&) = delete;  // it points into its own lists

  /// For a search after so many jobs. The `last` ones serve again while it stays in their block,
  /// unless the limit has fallen so far that most of them are of no use.
  static const Exits& next(std::optional<Exits>& last, const Model& model,
                           const NetworkBound& bound, int depth, bool forward, Ticks limit) {
    const int block = bound.network().block_at(depth);
    const bool serve = last && last->block_ == block &&
                       2 * (limit - bound.shortest()) >= last->limit_ - bound.shortest();
    if (!serve) last.emplace(model, bound, block, forward, limit);
    return *last;
  }

  [[nodiscard]] const RowKernels& kernels() const { return kernels_; }
  /// Of the jobs of its type.
  [[nodiscard]] int count_of(const Exit& exit) const {
    return repeats_ ? types_[exit.type].count : 1;
  }

  /// By rising `ahead`.
  [[nodiscard]] std::span<const Exit> from(NodeId node) const { return of_node_[node]; }

  /// Calls `visit(exit, open jobs, bound)` for each child of a state whose bound is below `limit`.
  /// For at most `max_row_size` jobs.
  template <typename State, typename Visitor>
  void expand(const State& state, Ticks limit, const Visitor& visit) const {
    constexpr std::size_t batch = 64;
    std::array<const Exit*, batch + 1> chosen;
    std::array<const Potential*, batch + rows_at_once> rows;
    std::array<std::int32_t, batch + rows_at_once> sums;
    const Exit* exit = from(state.node()).data();
    const Exit* const end = exit + from(state.node()).size();
    const auto add = [&](const Exit& way, Ticks bound) {
      auto open = state.jobs;
      open.flip(next_job(way, open));
      visit(way, open, bound);
    };
    // Most exits fail one test or the other, unforeseeably, so the lists are made without branches.
    if (!potentials_.per_node()) {  // one sum serves all exits, so their bounds rise with `ahead`
      const Ticks sum = kernels_.sum_over(rows_, state.jobs.words.data(), potentials_.row_size);
      const Ticks base = state.length + potentials_.unit * sum;
      while (exit != end && base + exit->ahead < limit) {
        std::size_t count = 0;
        for (; exit != end && base + exit->ahead < limit && count < batch; ++exit) {
          chosen[count] = exit;
          count += state.jobs.has(exit->last_job) ? 1 : 0;
        }
        for (const Exit* const way : std::span(chosen).first(count)) add(*way, base + way->ahead);
      }
      return;
    }
    const Ticks most = limit - state.bound + near_labels_[state.node()];
    while (exit != end && exit->ahead < most) {
      std::size_t count = 0;
      for (; exit != end && exit->ahead < most && count < batch; ++exit) {
        chosen[count] = exit;
        rows[count] = rows_ + exit->node * potentials_.stride;
        count += state.jobs.has(exit->last_job) ? 1 : 0;
      }
      std::fill_n(&rows[count], rows_at_once, rows_);
      kernels_.sums_over({rows.data(), count}, state.jobs.words.data(), potentials_.row_size,
                         sums.data());
      std::size_t children = 0;
      for (std::size_t index = 0; index < count; ++index) {
        const Exit* const way = chosen[children] = chosen[index];
        sums[children] = sums[index] - rows[index][next_job(*way, state.jobs)];
        children += bound_after(state.length, *way, sums[children]) < limit ? 1 : 0;
      }
      for (std::size_t index = 0; index < children; ++index)
        add(*chosen[index], bound_after(state.length, *chosen[index], sums[index]));
    }
  }

 private:
  // Lists the useful arcs into the block `heads` for the near ends from `first` up to `end`.
  void gather(const NetworkBound& bound, int heads, bool forward, NodeId first, NodeId end) {
    const std::vector<Arc>& all = bound.network().blocks[heads].arcs;
    const std::span<const Arc> arcs = forward ? arcs_from(all, first, end) : all;
    const auto near_end = [&](const Arc& arc) { return forward ? arc.tail() : arc.head(); };
    std::vector<const Arc*> useful(arcs.size() + 1);
    std::size_t count = 0;
    for (const Arc& arc : arcs) {
      if (near_end(arc) - first >= end - first) continue;
      useful[count] = &arc;
      count += bound.through(heads, arc) < limit_ ? 1 : 0;
    }
    useful.resize(count);

    // Each group is filled from its end, so that its start comes to rest where it belongs.
    std::vector<std::uint32_t> starts(end - first + 1);
    for (const Arc* arc : useful) ++starts[near_end(*arc) - first];
    std::partial_sum(starts.begin(), starts.end(), starts.begin());
    const std::span<Exit> exits = *lists_.emplace_back(count);
    for (const Arc* arc : useful) {
      const NodeId far_end = forward ? arc->head() : arc->tail();
      const JobType& type = types_[arc->type()];
      const Ticks length = bound.network().net_length(*arc);
      const Ticks reduced = potentials_.per_node()
                                ? bound.level(heads).lengths[arc - all.data()]
                                : length - potentials_.unit * rows_[type.first_slot];
      const int last_job = type.first_slot + (forward ? type.count - 1 : 0);
      exits[--starts[near_end(*arc) - first]] = {far_labels_[far_end] + reduced, length, far_end,
                                                 static_cast<std::uint16_t>(arc->type()),
                                                 static_cast<std::uint16_t>(last_job)};
    }
    for (NodeId at = 0; at < end - first; ++at) {
      const std::span<Exit> group = exits.subspan(starts[at], starts[at + 1] - starts[at]);
      std::ranges::sort(group, {}, &Exit::ahead);
      of_node_[first + at] = group;
    }
  }

  template <typename Set>
  [[nodiscard]] unsigned next_job(const Exit& exit, const Set& open) const {
    if (!repeats_) return exit.last_job;
    const JobType& type = types_[exit.type];
    unsigned job = 2 * type.first_slot + type.count - 1 - exit.last_job;  // at the other end
    while (job != exit.last_job && !open.has(job)) job = job < exit.last_job ? job + 1 : job - 1;
    return job;
  }

  [[nodiscard]] Ticks bound_after(Ticks length, const Exit& exit, std::int32_t sum) const {
    return length + exit.length + far_labels_[exit.node] + potentials_.unit * sum;
  }

  const RowKernels& kernels_ = row_kernels()[0];
  std::span<const JobType> types_;
  bool repeats_;
  int block_;
  Ticks limit_;
  const Potentials& potentials_;
  const Potential* rows_ = nullptr;  // of the far block
  std::span<const Ticks> near_labels_;
  std::vector<Ticks> far_labels_;  // the bound there, without a state's length and open jobs
  tbb::concurrent_vector<std::vector<Exit>> lists_;  // one from each task
  std::vector<std::span<const Exit>> of_node_;
};

}  // namespace flowlag
