// How an enumeration goes from one layer to the next, in either direction.
//
// A state has a node, a net length and a set of open jobs. From the front those are the jobs S of
// reduced_network.hpp, and from the back all others, so the two bounds differ in little but labels:
//     length + to_go(v) + p(v, open)    and    length + so_far(v) - p(v, all) + p(v, open).
#pragma once

#include <span>
#include <vector>

#include "decomposition/reduced_network.hpp"

namespace flowlag {

class Exits {
 public:
  struct Exit {
    Ticks rise = 0;    ///< the least by which it raises the bound of a state
    Ticks length = 0;  ///< net of the reward
    Ticks ahead = 0;   ///< the bound at the far end, without the state's length and open jobs
    NodeId node = 0;   ///< at the far end
    std::uint8_t type = 0;
    /// Identical jobs keep their order: they are placed from `first_job` to `last_job`.
    std::uint8_t first_job = 0;
    std::uint8_t last_job = 0;
  };

  /// The arcs on a reduced path below `limit`, towards the end or the root.
  Exits(const Problem& problem, const ReducedNetwork& reduced, int layer, bool forward,
        Ticks limit);

  /// Calls `visit(exit, open jobs, bound)` for each child of a state whose bound is below `limit`.
  template <typename State, typename Visitor>
  void expand(const State& state, Ticks limit, const Visitor& visit) const {
    constexpr std::size_t batch = 64;
    std::array<const Exit*, batch + 1> chosen;
    std::array<const Potential*, batch + rows_at_once> rows;
    std::array<std::int32_t, batch + rows_at_once> sums;
    const Exit* exit = exits_.data() + first_[state.node()];
    const Exit* const end = exits_.data() + first_[state.node() + 1];
    // Most exits fail one test or the other, unforeseeably, so the lists are made without branches.
    for (const Ticks room = limit - state.bound; exit != end && exit->rise < room;) {
      std::size_t count = 0;
      for (; exit != end && exit->rise < room && count < batch; ++exit) {
        chosen[count] = exit;
        rows[count] = rows_ + exit->node * row_size_;
        count += state.open.has(exit->last_job) ? 1 : 0;
      }
      std::fill_n(&rows[count], rows_at_once, rows_);
      kernels_.sums_over({rows.data(), count}, state.open.words.data(), row_size_, sums.data());
      std::size_t children = 0;
      for (std::size_t index = 0; index < count; ++index) {
        const Exit* const way = chosen[children] = chosen[index];
        sums[children] =
            sums[index] - (row_size_ > 0 ? rows[index][next_job(*way, state.open)] : 0);
        children += bound_after(state.length, *way, sums[children]) < limit ? 1 : 0;
      }
      for (std::size_t index = 0; index < children; ++index) {
        auto open = state.open;
        open.flip(next_job(*chosen[index], open));
        visit(*chosen[index], open, bound_after(state.length, *chosen[index], sums[index]));
      }
    }
  }

 private:
  template <typename Set>
  [[nodiscard]] static unsigned next_job(const Exit& exit, const Set& open) {
    unsigned job = exit.first_job;
    while (job != exit.last_job && !open.has(job)) job = job < exit.last_job ? job + 1 : job - 1;
    return job;
  }

  [[nodiscard]] Ticks bound_after(Ticks length, const Exit& exit, std::int32_t potentials) const {
    return length + exit.length + exit.ahead + unit_ * potentials;
  }

  const RowKernels& kernels_ = row_kernels()[0];
  const Potential* rows_;  // of the far layer
  std::size_t row_size_;
  Ticks unit_;
  std::vector<std::uint32_t> first_;
  std::vector<Exit> exits_;  // by node, and then by rise
};

}  // namespace flowlag
