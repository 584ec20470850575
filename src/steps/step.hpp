// A subproblem, and the one shape of every way to work on it.
//
// One kind of step refines the subproblem's network: filtering, giants, narrower cells, repricing,
// potentials, splitting, neighbours and division. The other leaves the network as it is and closes
// the gap by search: enumeration, dolls, tree and beam. Each has a file for its reason, bid and
// state.
#pragma once

#include <memory>

#include "network/averaging.hpp"
#include "proof/proof_log.hpp"
#include "search/branching.hpp"
#include "search/primal.hpp"

namespace flowlag {

/// What a subproblem's bound rests on. What a step gained at one stage says little of the next.
enum class Stage { relaxation, network, potentials };

/// The sequences of a network, or all of them while there is none.
struct Subproblem {
  Time lower_bound = 0;                 ///< on the cost of an optimal sequence, if it holds one
  std::shared_ptr<Network> network;     ///< filtered, and its own
  std::shared_ptr<NetworkBound> bound;  ///< the strongest at hand on that network
  Derivation derivation;

  // The rest only steers.
  double relaxation = 0;  ///< the bound from shortest paths alone
  /// The last search that built on it: how far it got above, and what that took.
  struct {
    double reach = 0;
    Effort effort = 0;
    double seconds = 0;
  } search;
  double locality = 0;             ///< the share of the positions at which a job has no arc
  FractionalSolution solution;     ///< that the potentials leave
  std::vector<double> violations;  ///< per type, that repricing leaves

  [[nodiscard]] Stage stage() const {
    if (!network) return Stage::relaxation;
    return network->potentials.per_node() ? Stage::potentials : Stage::network;
  }
  [[nodiscard]] double relaxed_gap() const {
    return static_cast<double>(network->ceiling) - relaxation;
  }
  /// The bound that another search like the last is expected to reach.
  [[nodiscard]] double within_reach() const { return relaxation + search.reach; }
  /// Gives its memory back, until the next `settle`.
  void drop_bound() {
    bound.reset();
    network->deferred = {};
  }
};

/// What a step may use.
struct Workspace : Context {
  const Relaxation* relaxation;  ///< the root's; null if memory or the range of numbers allows none
  Primal& primal;
  double shares = 1;                      ///< how many steps run side by side
  double open = 1;                        ///< and how many subproblems there are
  double network_bytes = memory.network;  ///< for this one, beside the open subproblems

  [[nodiscard]] double state_bytes() const { return memory.states / shares; }
  /// Up to which an enumeration goes on in slices.
  [[nodiscard]] double sliced_width(double width) const {
    return parameters.techniques.slices ? width : 0;
  }
  /// A refinement that ends later would leave no time for the search that it is for. If it can,
  /// that search must be longer than the last one, or a longer run could end no better.
  [[nodiscard]] double seconds_to_refine(const Subproblem& subproblem) const {
    const Effort search = 2 * open * turn(subproblem, parameters.efforts.search_arc);
    const double left = monitor.seconds_left();
    const double last = open * subproblem.search.seconds;
    const double longer =
        parameters.bids.caution * left > last ? parameters.bids.last_growth * last : 0;
    return std::min(monitor.seconds_left(1 - parameters.bids.last_share),
                    left - std::max(longer, search * parameters.efforts.seconds / threads));
  }
  /// The least that a turn takes that goes over the relaxation.
  [[nodiscard]] Effort relaxation_turn() const {
    return parameters.efforts.least_turn +
           parameters.efforts.filtered_pair * model.size() * model.free_jobs();
  }
  /// The least that a turn takes if it has this effort for each arc.
  [[nodiscard]] Effort turn(const Subproblem& subproblem, Effort per_arc) const {
    return parameters.efforts.least_turn +
           (subproblem.network ? per_arc * subproblem.network->arc_count() : 0);
  }
};

/// A step that `improves` closes the gap from above only.
enum class Kind { refines, closes, improves };

/// What a turn of a step would cost and bring.
struct Bid {
  Kind kind;
  Outlook outlook;
  double stake = 0;  ///< the part of the gap that the outlook's first share is of, as a cost
  double base = 0;   ///< the bound that it builds on, which may lag behind the subproblem's
  Effort least_effort = 0;
  Effort most_effort = least_effort;
  Effort sure_effort = INFINITY;  ///< with which it would close the gap for certain
  bool wants_last_turn = false;   ///< before a time limit, to turn the potentials into a bound
};

struct Report {
  double gain = 0;                     ///< how much of the gap it closed, as a cost
  std::vector<Subproblem> parts = {};  ///< if any, they replace the subproblem
  bool short_of_memory = false;        ///< whether its share of that was too small
};

/// Each subproblem has steps of its own. One that is stopped may leave the network and its bound
/// unfit to read, but the lower bound stays valid.
class Step {
 public:
  virtual ~Step() = default;
  [[nodiscard]] virtual std::string_view name() const = 0;
  /// Empty if it does not apply, or does not fit in memory.
  [[nodiscard]] virtual std::optional<Bid> bid(const Workspace&, const Subproblem&) const = 0;
  /// With an effort that its bid allows.
  virtual Report run(const Workspace&, Subproblem&, Effort) = 0;
};

using Steps = std::vector<std::unique_ptr<Step>>;
using StepFactory = std::unique_ptr<Step> (*)();

template <typename Particular>
std::unique_ptr<Step> new_step() {
  return std::make_unique<Particular>();
}

extern const StepFactory filtering_step, giants_step, narrower_cells_step, repricing_step,
    potentials_step, splitting_step, neighbours_step, division_step;
extern const StepFactory layered_enumeration_step, flat_enumeration_step, dolls_step, tree_step,
    tree_with_lb_pmtn_step, beam_step;

/// The steps of each problem, as far as they are switched on. The refinements come first.
[[nodiscard]] Steps plain_steps(const TechniquesParameters& techniques);
[[nodiscard]] Steps book_steps(const TechniquesParameters& techniques);

/// Filters a changed network below the cutoff, and takes its bound. Returns how much that has
/// risen.
double settle(const Workspace& workspace, Subproblem& subproblem);

/// Gives a subproblem with a network the bound that searches read, unless it has that already.
void prepare_search(const Workspace& workspace, Subproblem& subproblem);
/// For a search: under the strongest bound at hand.
[[nodiscard]] Branching branching_of(const Workspace& workspace, Subproblem& subproblem);

/// The largest network that fits in memory, with a search on it.
[[nodiscard]] std::size_t most_arcs(const Workspace& workspace);

/// Whether twice the network can be worked on, beside the old one.
[[nodiscard]] bool may_double(const Workspace& workspace, const Subproblem& subproblem);

// The changes of a network that a checkpoint repeats. They leave it unfiltered, and fail if stopped
// or short of memory.

bool narrow(const Workspace& workspace, Subproblem& subproblem);
bool split(const Workspace& workspace, Subproblem& subproblem, std::span<const Stretch> stretches,
           std::size_t arc_limit = SIZE_MAX);
bool pair_neighbours(const Workspace& workspace, Subproblem& subproblem);
/// The lower side and the upper one.
[[nodiscard]] std::vector<Subproblem> divide(const Workspace& workspace,
                                             const Subproblem& subproblem, int layer, Time cell);

// What several steps end with. The first two settle the subproblem and return the gain.

/// Moves the multipliers of a network without potentials. If they are far off, the `whole` network
/// counts.
double reprice(const Workspace& workspace, Subproblem& subproblem, bool whole = false);
/// Takes at least the fewest sweeps, whose effort `potentials_effort` is.
double improve_potentials(const Workspace& workspace, Subproblem& subproblem, Effort effort = 0);
[[nodiscard]] Effort potentials_effort(const Workspace& workspace, const Subproblem& subproblem);
/// Whether there are so many jobs that dolls should wait for potentials, and room and time for
/// those.
[[nodiscard]] bool beyond_dolls(const Workspace& workspace, const Subproblem& subproblem);
/// Puts floors under the labels of a bound with deferral or potentials, on a layered network.
void solve_dolls(const Workspace& workspace, NetworkBound& bound, double width);
/// Enumerates the prefixes under a bound, for at most `max_row_size` jobs. Raises the subproblem's
/// lower bound, and returns it as far as it got, unrounded.
double enumerate_layered_prefixes(const Workspace& workspace, Subproblem& subproblem,
                                  const NetworkBound& bound, double width);
double enumerate_flat_prefixes(const Workspace& workspace, Subproblem& subproblem,
                               const NetworkBound& bound, double width);

}  // namespace flowlag
