#include "search/refinement.hpp"

#include <cmath>
#include <utility>

#include "bounds/network_ascent.hpp"
#include "bounds/split.hpp"
#include "bounds/unfold.hpp"

namespace flowlag {
namespace {

// Measured: to unfold an arc, to split one with all that follows, and to visit a state of a doll.
constexpr Effort effort_per_new_arc = 0.02;
constexpr Effort effort_per_arc = 0.5;
constexpr Effort effort_per_state = 0.5;

// Chosen by the time to a proof on hard instances of 50 to 140 jobs.
constexpr double growth = 3;  // of the effort, from round to round
constexpr double growth_after_refining = 1.6;
constexpr double dolls_suffice = 0.75;     // of the gap; while they close it, splits wait
constexpr double least_split_gain = 0.05;  // of the gap
constexpr double core_share = 0.025;
constexpr double tolerated_doublings = 1.5;  // of the arcs

}  // namespace

Effort Refinement::tighten(Effort effort) {
  Monitor& monitor = context_.monitor;
  const StopCheck& stop = monitor.stop_check();
  if (!network_) unfold_grid(effort);
  if (!network_) return 2 * effort;
  Network& network = *network_;

  const int cell_bits = network.cell_bits;
  Time bound = network.lower_bound();
  bool refined = false;
  if (outlook_) {
    const bool filtered = filter(network, *outlook_, monitor.cutoff(), stop);
    outlook_.reset();
    if (!filtered || settled(network, "arc filtering")) return effort;
    refined = refine(network, effort);
  }
  do {
    mix_ = raise_bound(context_.problem, network, core_share, stop);
    if (monitor.done() || settled(network, "refined network")) return effort;
  } while (refined && network.cell_bits == cell_bits &&
           split_paid(network, std::exchange(bound, network.lower_bound())) &&
           refine(network, effort));
  if (arcs_before_refining_ == 0 || network.cell_bits < cell_bits) {
    const std::vector<Divide> widest = divides(network, mix_, 1);
    unsplit_ = {network.arc_count(), network.lower_bound(), widest.empty() ? 0 : widest[0].spread};
  }

  Outlook& outlook = outlook_.emplace(network, context_.techniques.lateness, stop);
  if (monitor.done()) return effort;
  stalled_ = true;
  if (context_.techniques.dolls) solve_dolls(outlook, effort);
  stalled_ = stalled_ && !refined && network.arc_count() >= failed_arcs_;
  return effort * (refined && !context_.techniques.forced ? growth_after_refining : growth);
}

bool Refinement::swelling() const {
  if (!network_) return false;
  const std::size_t arcs = network_->arc_count();
  if (context_.techniques.forced) return arcs % 3 == 0;
  // A divide doubles the work, and raises the bound by about 1.25 times its spread.
  const double doublings =
      std::log2(static_cast<double>(arcs) / static_cast<double>(unsplit_.arcs));
  const auto gain = static_cast<double>(network_->lower_bound() - unsplit_.bound);
  return doublings > tolerated_doublings && gain < 1.25 * unsplit_.spread * doublings &&
         closed_by_dolls_ < dolls_suffice;
}

// Once a split hardly grows the network, the next ones shrink it.
bool Refinement::collapsing(const Network& network) const {
  return network.arc_count() < arcs_before_refining_ + arcs_before_refining_ / 3;
}

// Then the next follows at once, since the rest of a round takes several times as long.
bool Refinement::split_paid(const Network& network, Time bound_before) const {
  const auto gain = static_cast<double>(network.lower_bound() - bound_before);
  return gain > least_split_gain * static_cast<double>(network.ceiling - bound_before) &&
         collapsing(network) && closed_by_dolls_ < dolls_suffice;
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
  const std::size_t limit =
      context_.techniques.forced
          ? context_.max_arcs()
          : std::min(context_.max_arcs(), affordable(effort, effort_per_new_arc));
  network_ = unfold(context_.problem, *grid_, monitor.cutoff(), limit, monitor.stop_check());
  if (limit == context_.max_arcs()) failed_gap_ = gap;
}

bool Refinement::refine(Network& network, Effort effort) {
  const Techniques& techniques = context_.techniques;
  const StopCheck& stop = context_.monitor.stop_check();
  const std::size_t arcs = network.arc_count();
  const bool sharpens = techniques.sharpen && network.cell_bits > 0 &&
                        (techniques.forced ? arcs % 2 == 0 : blurred(context_.problem, network));
  const bool promising = sharpens || collapsing(network) || closed_by_dolls_ < dolls_suffice;
  const bool wanted = arcs < affordable(effort, effort_per_arc * (promising ? 1 : 3));
  if (arcs >= failed_arcs_ || !(wanted || techniques.forced)) return false;

  std::optional<Network> refined;
  if (sharpens) {
    refined = sharpen(context_.problem, network, context_.max_arcs(), stop);
  } else if (techniques.split) {
    for (int bits = max_split_bits; bits > 0 && !refined; bits -= 2) {
      refined = split(context_.problem, network, violations(context_.problem, mix_), bits,
                      context_.max_arcs(), stop);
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
                                    static_cast<double>(network.gap());
}

}  // namespace flowlag
