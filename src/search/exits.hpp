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
  /// The arcs on a reduced path below `limit`: towards the end, or with rows per node the root.
  Exits(const Model& model, const NetworkBound& bound, int layer, bool forward, Ticks limit)
      : types_(model.types()),
        repeats_(model.type_count() < model.size()),
        limit_(limit),
        potentials_(bound.potentials()),
        rows_(potentials_.row(forward ? layer + 1 : layer - 1, 0)),
        near_labels_(forward ? bound.level(layer).to_go : bound.level(layer).so_far),
        far_labels_(forward ? bound.level(layer + 1).to_go : bound.level(layer - 1).so_far),
        first_(near_labels_.size() + 1) {
    const int heads = forward ? layer + 1 : layer;
    const std::vector<Arc>& arcs = bound.network().layer(heads).arcs;
    std::vector<const Arc*> useful(arcs.size() + 1);
    std::size_t count = 0;
    for (const Arc& arc : arcs) {
      useful[count] = &arc;
      count += bound.through(heads, arc) < limit ? 1 : 0;
    }
    useful.resize(count);
    for (const Arc* arc : useful) ++first_[forward ? arc->tail() : arc->head()];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    exits_.resize(count);
    for (const Arc* arc : useful) {
      const NodeId far_end = forward ? arc->head() : arc->tail();
      const JobType& type = model.types()[arc->type()];
      const Ticks length = bound.network().net_length(*arc);
      exits_[--first_[forward ? arc->tail() : arc->head()]] = {
          far_labels_[far_end] + (potentials_.per_node()
                                      ? bound.level(heads).lengths[arc - arcs.data()]
                                      : length - potentials_.unit * rows_[type.first_slot]),
          length, far_end, static_cast<std::uint16_t>(arc->type()),
          static_cast<std::uint16_t>(type.first_slot + (forward ? type.count - 1 : 0))};
    }
    for (NodeId node = 0; node < far_labels_.size() && !forward; ++node)
      far_labels_[node] -= bound.potential(layer - 1, node);
    constexpr std::size_t nodes_per_task = 32;
    tbb::parallel_for(tbb::blocked_range<std::size_t>(1, first_.size(), nodes_per_task),
                      [&](const auto& ends) {
                        for (std::size_t end = ends.begin(); end != ends.end(); ++end) {
                          std::ranges::sort(exits_.begin() + first_[end - 1],
                                            exits_.begin() + first_[end], {}, &Exit::ahead);
                        }
                      });
  }

  /// For each layer in turn. A flat network's serve again, unless the limit has fallen far.
  static const Exits& next(std::optional<Exits>& last, const Model& model,
                           const NetworkBound& bound, int layer, bool forward, Ticks limit) {
    if (!last || !bound.network().flat() ||
        2 * (limit - bound.shortest()) < last->limit_ - bound.shortest())
      last.emplace(model, bound, layer, forward, limit);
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
  Ticks limit_;
  const Potentials& potentials_;
  const Potential* rows_;  // of the far layer
  std::span<const Ticks> near_labels_;
  std::vector<Ticks> far_labels_;  // the bound there, without a state's length and open jobs
  std::vector<std::uint32_t> first_;
  std::vector<Exit> exits_;
};

}  // namespace flowlag
