#include "search/regions.hpp"

#include <cmath>

#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include "bounds/network_ascent.hpp"
#include "bounds/split.hpp"
#include "bounds/unfold.hpp"
#include "search/tree_search.hpp"

namespace flowlag {
namespace {

// Chosen by the time to a proof with long lags, at 40 to 70 jobs.
constexpr double least_first_gain = 0.08;        // of the gap; below it, splitting alone wins
constexpr double least_spread = 0.02;            // of the gap, for any later one
constexpr std::uint64_t careful_divisions = 30;  // so many try several divides and keep the best
constexpr std::size_t careful_candidates = 4;
constexpr std::size_t split_growth = 4;  // over the whole network's arcs, before splitting gives up
constexpr double core_share_after_divide = 0.33;
constexpr double core_share_after_split = 0.1;
constexpr Effort beam_effort_per_arc = 0.03;
constexpr double least_violation = 0.01;  // below it, the mix is as good as a real sequence

double bytes_of(const Network& network) {
  double bytes = 0;
  for (const Layer& layer : network.layers) {
    bytes += static_cast<double>(layer.arcs.capacity() * sizeof(Arc) +
                                 3 * layer.cells.capacity() * sizeof(Time));
  }
  return bytes;
}

}  // namespace

// Half of the network's memory is for the workers, and half for the open regions.
bool Regions::open(const Grid& grid) {
  Monitor& monitor = context_.monitor;
  const std::size_t max_arcs = context_.max_arcs() / 2 / split_growth;
  auto network = unfold(context_.problem, grid, monitor.cutoff(), max_arcs, monitor.stop_check());
  if (!network) return false;
  Region whole{std::move(*network), {}};
  whole.mix =
      raise_bound(context_.problem, whole.network, core_share_after_split, monitor.stop_check());
  if (monitor.done() || whole.network.exhausted()) return false;
  whole_arcs_ = whole.network.arc_count();
  workers_ = std::min<std::size_t>(context_.threads, max_arcs / whole_arcs_);
  const Time gap = whole.network.gap();
  if (context_.techniques.forced) small_gap_ = gap / 2;

  const auto candidates = divides(whole.network, whole.mix, careful_candidates);
  if (candidates.empty()) return false;
  Parts parts = divide(whole, candidates);
  double gaps_left = 0;
  for (const Region& part : parts)
    gaps_left += static_cast<double>(part.network.gap()) / static_cast<double>(gap);
  if (1 - gaps_left / 2 < least_first_gain && !context_.techniques.forced) return false;
  add(std::move(parts), whole.network.lower_bound());
  return true;
}

void Regions::search() {
  tasks_.run_and_wait([this] {
    const std::scoped_lock lock(mutex_);
    start_workers();
  });
}

// The lowest bound goes first while memory is plentiful; then the highest, which is soon finished.
void Regions::start_workers() {
  while (!open_.empty() && busy_.size() < workers_) {
    const bool crowded = open_bytes_ > context_.memory.network / 4;
    const auto entry = crowded ? std::prev(open_.end()) : open_.begin();
    const auto region = std::make_shared<Region>(std::move(entry->second));
    open_bytes_ -= bytes_of(region->network);
    busy_.insert(entry->first);
    tasks_.run([this, region, bound = entry->first] { work_on(std::move(*region), bound); });
    open_.erase(entry);
  }
}

void Regions::work_on(Region region, Time bound) {
  // Isolated, so that a thread that waits for a parallel loop starts no other region.
  Parts parts = tbb::this_task_arena::isolate([&] { return advance(region); });
  if (context_.monitor.done()) return;
  const std::scoped_lock lock(mutex_);
  busy_.erase(busy_.find(bound));
  add(std::move(parts), bound);
  start_workers();
}

// `bound` holds for all the parts.
void Regions::add(Parts parts, Time bound) {
  if (context_.monitor.done()) return;  // then some may be missing
  for (Region& part : parts) {
    open_bytes_ += bytes_of(part.network);
    const Time own_bound = std::max(bound, part.network.lower_bound());
    open_.emplace(own_bound, std::move(part));
  }
  const Time least = std::min(open_.empty() ? unbounded : open_.begin()->first,
                              busy_.empty() ? unbounded : *busy_.begin());
  context_.monitor.raise_bound(std::min(least, context_.monitor.cutoff()), "regions");
}

// Returns what is left of the region, unless the solve is done.
Regions::Parts Regions::advance(Region& region) {
  Monitor& monitor = context_.monitor;
  const StopCheck& stop = monitor.stop_check();
  Network& network = region.network;
  if (!monitor.count_node()) return {};
  if (monitor.cutoff() < network.ceiling && !filter(network, monitor.cutoff(), stop)) return {};
  if (network.exhausted()) return {};

  const Time gap = network.gap();
  const auto candidates =
      divides(network, region.mix, divisions_ < careful_divisions ? careful_candidates : 1);
  if (candidates.empty() || candidates[0].spread < least_spread * static_cast<double>(gap) ||
      open_bytes_ > context_.memory.network / 2) {
    if (!finish(region, context_.max_arcs() / 2 / workers_)) search_tree_of(network);
    return {};
  }
  if (gap <= small_gap_) {
    if (finish(region, split_growth * whole_arcs_)) return {};
    small_gap_ = std::min(small_gap_.load(), gap - gap / 8);
  }
  const Outlook outlook(network, context_.techniques.lateness, stop);
  if (stop()) return {};
  primal_.follow_once(NetworkBranching(context_.problem, outlook), outlook.losses(),
                      beam_effort_per_arc * static_cast<double>(network.arc_count()), ++divisions_);
  return divide(region, candidates);
}

// Keeps the divide whose sides leave the least work, which grows exponentially with the gap.
Regions::Parts Regions::divide(const Region& region, std::span<const Divide> candidates) const {
  const StopCheck& stop = context_.monitor.stop_check();
  const double doubling = std::max(1.0, candidates[0].spread);
  Parts best;
  double least_work = INFINITY;
  for (const Divide& candidate : candidates) {
    Parts sides(2);
    tbb::parallel_for(0, 2, [&](int side) {
      auto& [network, mix] = sides[side];
      network = side_of(region.network, candidate, side == 1);
      network.ceiling = std::min(network.ceiling, context_.monitor.cutoff());
      if (measure(network, stop))
        mix = raise_bound(context_.problem, network, core_share_after_divide, stop);
    });
    if (stop()) return {};
    std::erase_if(sides, [](const Region& side) { return side.network.exhausted(); });
    double work = 0;
    for (const Region& side : sides) {
      work +=
          std::exp2(static_cast<double>(region.network.lower_bound() - side.network.lower_bound()) /
                    doubling);
    }
    if (work >= least_work) continue;
    least_work = work;
    best = std::move(sides);
  }
  return best;
}

// Refines until no path is left, or the shortest ones are real sequences. False if the network
// outgrows `max_arcs` first.
bool Regions::finish(const Region& region, std::size_t max_arcs) const {
  const Problem& problem = context_.problem;
  const StopCheck& stop = context_.monitor.stop_check();
  Region refined;
  for (const Region* last = &region; !stop() && !last->network.exhausted(); last = &refined) {
    const std::vector<double> missed = violations(problem, last->mix);
    const bool sharpens = context_.techniques.sharpen && blurred(problem, last->network);
    if (!sharpens && (!context_.techniques.split || std::ranges::max(missed) < least_violation)) {
      search_tree_of(last->network);
      break;
    }
    auto network = sharpens ? sharpen(problem, last->network, max_arcs, stop)
                            : split(problem, last->network, missed, max_split_bits, max_arcs, stop);
    if (!network) return stop();
    refined.network = std::move(*network);
    refined.network.ceiling = std::min(refined.network.ceiling, context_.monitor.cutoff());
    refined.mix = raise_bound(problem, refined.network, core_share_after_split, stop);
  }
  return true;
}

void Regions::search_tree_of(const Network& network) const {
  Monitor& monitor = context_.monitor;
  const Outlook outlook(network, context_.techniques.lateness, monitor.stop_check());
  if (monitor.done()) return;
  const TreeLimits limits{
      .stack_bytes = affordable(context_.memory.states, static_cast<double>(workers_)),
      .srpt = context_.techniques.srpt};
  const NetworkBranching branching(context_.problem, outlook);
  if (!search_tree(context_.problem, branching, limits, monitor).fitted)
    monitor.stop(StopReason::memory_limit);
}

}  // namespace flowlag
