// How an enumeration goes from one layer to the next, in either direction.
//
// A state has a node, a net length and a set of open jobs. From the front those are the jobs S of
// network_bound.hpp, and from the back all others, so the two bounds differ in little but labels:
//     length + to_go(v) + p(v, open)    and    length + so_far(v) - p(v, all) + p(v, open).
#pragma once

#include <tbb/parallel_for.h>

#include "network/network_bound.hpp"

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
    gather(bound, forward ? other : block, forward);
    if (!forward) {
      for (NodeId node = 0; node < far_labels_.size(); ++node)
        far_labels_[node] -= bound.potential(other, node);
    }
    sort_each_node();
  }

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

  /// By rising `ahead`.
  [[nodiscard]] std::span<const Exit> from(NodeId node) const {
    return {exits_.data() + first_[node], exits_.data() + first_[node + 1]};
  }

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
    if (!potentials_.per_node()) {  // one sum serves all exits, so their bounds rise with `ahead`
      std::fill_n(rows.begin(), rows_at_once, rows_);
      sums_over_({rows.data(), 1}, state.jobs.words.data(), potentials_.row_size, sums.data());
      const Ticks base = state.length + potentials_.unit * sums[0];
      for (; exit != end && base + exit->ahead < limit; ++exit)
        if (state.jobs.has(exit->last_job)) add(*exit, base + exit->ahead);
      return;
    }
    // Most exits fail one test or the other, unforeseeably, so the lists are made without branches.
    const Ticks most = limit - state.bound + near_labels_[state.node()];
    while (exit != end && exit->ahead < most) {
      std::size_t count = 0;
      for (; exit != end && exit->ahead < most && count < batch; ++exit) {
        chosen[count] = exit;
        rows[count] = rows_ + exit->node * potentials_.stride;
        count += state.jobs.has(exit->last_job) ? 1 : 0;
      }
      std::fill_n(&rows[count], rows_at_once, rows_);
      sums_over_({rows.data(), count}, state.jobs.words.data(), potentials_.row_size, sums.data());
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
  // Groups the useful arcs into the block `heads` by their near ends.
  void gather(const NetworkBound& bound, int heads, bool forward) {
    const std::vector<Arc>& arcs = bound.network().blocks[heads].arcs;
    std::vector<const Arc*> useful(arcs.size() + 1);
    std::size_t count = 0;
    for (const Arc& arc : arcs) {
      useful[count] = &arc;
      count += bound.through(heads, arc) < limit_ ? 1 : 0;
    }
    useful.resize(count);

    // Each group is filled from its end, so that `first_` comes to rest at its start.
    first_.resize(near_labels_.size() + 1);
    for (const Arc* arc : useful) ++first_[forward ? arc->tail() : arc->head()];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    exits_.resize(count);
    for (const Arc* arc : useful) {
      const NodeId near_end = forward ? arc->tail() : arc->head();
      const NodeId far_end = forward ? arc->head() : arc->tail();
      const JobType& type = types_[arc->type()];
      const Ticks length = bound.network().net_length(*arc);
      const Ticks reduced = potentials_.per_node()
                                ? bound.level(heads).lengths[arc - arcs.data()]
                                : length - potentials_.unit * rows_[type.first_slot];
      const int last_job = type.first_slot + (forward ? type.count - 1 : 0);
      exits_[--first_[near_end]] = {far_labels_[far_end] + reduced, length, far_end,
                                    static_cast<std::uint16_t>(arc->type()),
                                    static_cast<std::uint16_t>(last_job)};
    }
  }

  void sort_each_node() {
    constexpr std::size_t nodes_per_task = 32;
    const tbb::blocked_range<std::size_t> all(0, near_labels_.size(), nodes_per_task);
    tbb::parallel_for(all, [&](const auto& nodes) {
      for (std::size_t node = nodes.begin(); node != nodes.end(); ++node) {
        std::ranges::sort(exits_.begin() + first_[node], exits_.begin() + first_[node + 1], {},
                          &Exit::ahead);
      }
    });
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

  decltype(RowKernels::sums_over) sums_over_ = row_kernels()[0].sums_over;
  std::span<const JobType> types_;
  bool repeats_;
  int block_;
  Ticks limit_;
  const Potentials& potentials_;
  const Potential* rows_ = nullptr;  // of the far block
  std::span<const Ticks> near_labels_;
  std::vector<Ticks> far_labels_;  // the bound there, without a state's length and open jobs
  std::vector<std::uint32_t> first_;
  std::vector<Exit> exits_;
};

}  // namespace flowlag
