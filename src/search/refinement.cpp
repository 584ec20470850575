#include "search/refinement.hpp"

#include <utility>

#include "bounds/network_ascent.hpp"
#include "bounds/split.hpp"
#include "bounds/unfold.hpp"

namespace flowlag {
namespace {

// The peak is in a split, which holds two networks and the labels of the older.
constexpr double bytes_per_arc = 48;
// Per job and type: the losses, the lateness, and the beams' copies.
constexpr double bytes_per_placement = 40;

// Measured: to unfold an arc, to split one with all that follows, and to visit a state of a doll.
constexpr Effort effort_per_new_arc = 0.02;
constexpr Effort effort_per_arc = 0.5;
constexpr Effort effort_per_state = 0.5;

// Chosen by the time to a proof on hard instances of 50 to 140 jobs.
constexpr double growth = 3;  // of the effort, from round to round
constexpr double growth_after_refining = 1.6;
constexpr double dolls_suffice = 0.75;       // of the gap; while they close it, splits wait
constexpr double tolerated_rounding = 0.15;  // the share of the gap that wide cells may cause

}  // namespace

std::size_t Refinement::max_arcs() const {
  const Problem& problem = context_.problem;
  const double tables = bytes_per_placement * problem.size() * problem.type_count();
  return problem.type_count() > max_types
             ? 0
             : affordable(context_.memory.network - tables, bytes_per_arc) - 1;
}

Effort Refinement::tighten(Effort effort) {
  Monitor& monitor = context_.monitor;
  const StopCheck& stop = monitor.stop_check();
  if (!network_) unfold_grid(effort);
  if (!network_) return 2 * effort;
  Network& network = *network_;

  bool refined = false;
  if (outlook_) {
    const bool filtered = filter(network, *outlook_, monitor.cutoff(), stop);
    outlook_.reset();
    if (!filtered || settled(network, "arc filtering")) return effort;
    refined = refine(network, effort);
  }
  violations_ = raise_bound(context_.problem, network, stop);
  if (monitor.done() || settled(network, "refined network")) return effort;

  Outlook& outlook = outlook_.emplace(network, context_.techniques.lateness, stop);
  if (monitor.done()) return effort;
  stalled_ = true;
  if (context_.techniques.dolls) solve_dolls(outlook, effort);
  stalled_ = stalled_ && !refined && network.arc_count() >= failed_arcs_;
  return effort * (refined && !context_.techniques.forced ? growth_after_refining : growth);
}

bool Refinement::settled(const Network& network, std::string_view cause) const {
  context_.monitor.raise_bound(network.lower_bound(), cause);
  return context_.monitor.done();
}

void Refinement::unfold_grid(Effort effort) {
  Monitor& monitor = context_.monitor;
  const Time gap = monitor.cutoff() - monitor.lower_bound();
  if (grid_ == nullptr || !context_.techniques.network || gap >= failed_gap_ - failed_gap_ / 5)
    return;
  const std::size_t limit = context_.techniques.forced
                                ? max_arcs()
                                : std::min(max_arcs(), affordable(effort, effort_per_new_arc));
  network_ = unfold(context_.problem, *grid_, monitor.cutoff(), limit, monitor.stop_check());
  if (limit == max_arcs()) failed_gap_ = gap;
}

bool Refinement::refine(Network& network, Effort effort) {
  const Techniques& techniques = context_.techniques;
  const StopCheck& stop = context_.monitor.stop_check();
  const std::size_t arcs = network.arc_count();
  const bool blurred =
      techniques.sharpen && network.cell_bits > 0 &&
      (techniques.forced ? arcs % 2 == 0
                         : rounding_share(context_.problem, network) > tolerated_rounding);
  // Once a split hardly grows the network, the next ones shrink it.
  const bool collapsing = arcs < arcs_before_refining_ + arcs_before_refining_ / 3;
  const bool promising = blurred || collapsing || closed_by_dolls_ < dolls_suffice;
  const bool wanted = arcs < affordable(effort, effort_per_arc * (promising ? 1 : 3));
  if (arcs >= failed_arcs_ || !(wanted || techniques.forced)) return false;

  std::optional<Network> refined;
  if (blurred) {
    refined = sharpen(context_.problem, network, max_arcs(), stop);
  } else if (techniques.split) {
    for (int bits = max_split_bits; bits > 0 && !refined; bits -= 2) {
      refined = split(context_.problem, network, violations_, bits, max_arcs(), stop);
    }
  }
  if (!refined) {
    failed_arcs_ = arcs - arcs / 4;
    return false;
  }
  arcs_before_refining_ = arcs;
  network = std::move(*refined);
  return true;
}

void Refinement::solve_dolls(Outlook& outlook, Effort effort) {
  Monitor& monitor = context_.monitor;
  const Network& network = outlook.network();
  const double share =
      closed_by_dolls_ < dolls_suffice && network.arc_count() < failed_arcs_ ? 0.5 : 1;
  const bool open = dolls_.sweep(outlook, share * effort / effort_per_state, monitor.stop_check());
  monitor.raise_bound(outlook.lower_bound(), "suffix bounds");
  stalled_ = !open;
  closed_by_dolls_ = stalled_ ? 0
                              : static_cast<double>(outlook.lower_bound() - network.lower_bound()) /
                                    static_cast<double>(network.ceiling - network.lower_bound());
}

}  // namespace flowlag
