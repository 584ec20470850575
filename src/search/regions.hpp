// Branch and bound over regions of a network, for instances with long lags.
//
// There the mix behind the bound pairs routes that run at a high backlog early with routes that do
// so late, and splitting on jobs makes the network explode before it parts them. A divide parts
// them at once, and each side then gets prices of its own. Regions are divided until their gap is
// small enough for splitting to finish them.
//
// Proof: each sequence passes a layer on one side of a divide, so it stays a path of exactly one
// region, and the least bound of the open regions holds for all. The memo is not used, because the
// completion of a dominating prefix may lie in another region.
#pragma once

#include <map>
#include <mutex>
#include <set>

#include <tbb/task_group.h>

#include "bounds/mix.hpp"
#include "search/primal.hpp"

namespace flowlag {

class Regions {
 public:
  Regions(const Context& context, const Primal& primal) : context_(context), primal_(primal) {}

  /// Divides the grid's network once. Returns whether that gains enough to go on.
  [[nodiscard]] bool open(const Grid& grid);

  /// After `open`: works on all threads until the solve is done.
  void search();

 private:
  struct Region {
    Network network;  // filtered
    Mix mix;
  };
  using Parts = std::vector<Region>;

  void start_workers();
  void work_on(Region region, Time bound);
  [[nodiscard]] Parts advance(Region& region);
  [[nodiscard]] Parts divide(const Region& region, std::span<const Divide> candidates) const;
  [[nodiscard]] bool finish(const Region& region, std::size_t max_arcs) const;
  void search_tree_of(const Network& network) const;
  void add(Parts parts, Time bound);

  const Context& context_;
  const Primal& primal_;
  std::size_t whole_arcs_ = 0;
  std::size_t workers_ = 0;
  std::atomic<Time> small_gap_ = unbounded;  // up to which splitting is tried
  std::atomic<std::uint64_t> divisions_ = 0;
  std::atomic<double> open_bytes_ = 0;

  std::mutex mutex_;                  // held only to take and to add regions
  std::multimap<Time, Region> open_;  // by bound
  std::multiset<Time> busy_;          // the bounds of the regions being worked on
  tbb::task_group tasks_;
};

}  // namespace flowlag
