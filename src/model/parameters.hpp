// The solver's switches and tuning numbers. They change how fast it is, never what is optimal.
// The values in the structs are the plain problem's, and `book_parameters` has those of a book.
// `bench/run ablation --set dolls.spacing=3` measures another value of any of them.
#pragma once

#include <algorithm>
#include <optional>

#include "flowlag/instance.hpp"

namespace flowlag {

/// An amount of work, in about microseconds of one core. Steps share effort by counting what they
/// do and never by the clock, so that a run on one thread repeats exactly.
using Effort = double;

/// How many things of one `cost` a budget buys, and at least one.
inline std::size_t affordable(double budget, double cost) {
  return static_cast<std::size_t>(std::clamp(budget / cost, 1.0, std::min(1e15, SIZE_MAX / 8.0)));
}

struct TechniquesParameters {
  bool heuristics = true;    ///< H1 and the plain sorts
  bool local_search = true;  ///< and the beam and the scouts
  bool sorting = true;
  bool srpt = true;
  bool memo = true;
  bool subsets = false;  ///< on in `parameters_for`; it takes small instances from all the others
  bool prices = true;
  bool grid = true;
  bool filtering = true;  ///< and with it all below
  bool giants = true;
  bool narrower_cells = true;
  bool repricing = true;
  bool deferral = true;
  bool potentials = true;
  bool splitting = true;
  bool neighbours = true;
  bool division = true;
  bool dolls = true;
  bool enumeration = true;  ///< and with it the next
  bool suffixes = true;     ///< or the dolls in their place
  bool dominance = true;    ///< between enumerated prefixes with different backlogs
  bool slices = true;       ///< of the dolls and the prefixes, where memory is short
};

/// Chosen by the best schedule after equal effort.
struct PrimalParameters {
  int many_jobs = 1000;          ///< from here on, a short time limit can end before H1 does
  Effort first_effort = 250;     ///< per job, before the ascent: enough to give it a target
  Effort few_effort = 25;        ///< in its place with few jobs, where a search is about as quick
  int descent_length = 64;       ///< in jobs, of a segment; nearly all useful moves are shorter
  double annealing_share = 0.3;  ///< of a beam's effort, for what follows it
  double least_weight = 0.8;    ///< of a beam's charge for deferred jobs; the best was from 1 to 8,
  double greatest_weight = 10;  ///< and differed from one instance to the next
  double scouts = 0.2;          ///< of the width, with which the prefixes go on as a beam
  int guide_nodes = 32;         ///< per layer of the grid; more did not improve the beam
  /// After the dolls, the scouts do better alone.
  bool beam_beside_scouts = false;
};

/// Chosen by the best schedule after equal effort, on 100 to 10,000 jobs of many kinds.
struct SwapsParameters {
  int length = 256;  ///< in jobs, of the segment that a cooling works on; at most 4,096
  double heat = 4;   ///< the highest first temperature, in operations; at 2, long lags stay stuck
  double spread = 0.4;        ///< the lowest, as a share of that
  Effort first_effort = 100;  ///< in place of the primal's
  Effort least_run = 25;      ///< per job, the first cooling beside other work,
  Effort longest_run = 2000;  ///< and the longest of all
  Effort timed_job = 0.0024;  ///< measured
  int overhead = 15;          ///< of a move, in timed jobs
};

/// Chosen by the best schedule after equal effort, under exact lags.
struct BlocksParameters {
  int length = 256;          ///< in jobs, of the segment that a cooling works on
  int reach = 128;           ///< in jobs, of two blocks together
  double partners = 0.1;     ///< the share of the segment that fits after a job,
  int least_partners = 10;   ///< but at least so many
  double heat = 8;           ///< the highest first temperature, in mean operations
  double spread = 0.25;      ///< the lowest, as a share of that
  double coldest = 0.3;      ///< the last temperature
  Effort run_per_job = 400;  ///< the longest cooling
  Effort cut = 0.15;         ///< with all its exchanges
};

/// Chosen by the steps that the grid needs on the paper's sets.
struct AscentParameters {
  int most_cells = 1024;       ///< enough for cells of 1 with times up to about 200
  int fewest_cells = 32;       ///< these cost next to nothing beside the work per job and position
  double arcs_per_pass = 1e8;  ///< at most, so that large instances get wider cells
  int most_steps = 5000;       ///< a guard: an ascent levels off long before
  double first_pace = 0.1;     ///< the share of the way to the target that the first step aims at
  double least_weight = 0.03;  ///< of a new subgradient in the mean
  double greatest_weight = 0.12;  ///< likewise; one weight for all steps was slower
  double growth = 1.1;            ///< of the pace, after a success
  double shrinkage = 0.67;        ///< of the pace, after so many failures:
  int failures = 7;               ///< in steps
  double ridge = 0.15;            ///< per type; from 0.04 to 0.3 all reach the same bound
  double least_pace = 0;          ///< however many steps fail
  double spike_weight = 0;        ///< of a new subgradient in the mean of their squares
  double spike_floor = 0.1;       ///< added to each square
  int patience = 50;              ///< in steps; the ascent has levelled off once these gain only
  double least_gain = 0.02;       ///< this share of the gap, and its pace is down to
  double last_pace = 0.005;       ///< this; the network gains the rest more cheaply
  int few_jobs = 30;              ///< up to here, a search is less work than a whole ascent
  Effort short_effort = 1500;     ///< for those: about 40 steps,
  double sure_share = 0;          ///< and this share of the effort that is sure to close the gap
  Effort first_stretch = 4e6;     ///< before a pause for a beam; each next one is twice as long
  double beam_share = 0.2;        ///< of a stretch's effort; a better target speeds up the next
  Effort bound_effort = 2e7;      ///< of `network_bound`; binds only from several hundred jobs on
};

/// Chosen by the time of an ascent, and its bound, on the paper's sets and on books.
struct WindowsParameters {
  int period = 16;        ///< in steps, after which they move
  int whole_period = 16;  ///< in steps, of which one ignores them
  double margin = 0.3;    ///< around the recent paths, in the time of a square root of the jobs
  double tolerated_loss = 0.5;  ///< of a period's gain, by a whole pass; after more, they
  int pause = 16;               ///< pause for so many steps, and each time twice as long
  double most_share = 0.8;      ///< of the clock; wider ones are not worth their reviews
};

/// The pause between two saves grows with the time so far, within these.
struct CheckpointParameters {
  double first_seconds = 2;
  double most_seconds = 120;
};

/// Chosen by the time to a proof, beside the network's.
struct SubsetsParameters {
  int free_jobs = 12;   ///< at most, and
  int more_jobs = 4;    ///< so many more if most jobs are fixed, which makes a network dear
  int pruned_jobs = 9;  ///< from here on, a book's first schedules save more than they take
};

/// Chosen by the bound and its time on months of 300 and 1,000 orders.
struct PricesParameters {
  int least_jobs = 17;          ///< free ones; fewer leave little to gain
  int many_jobs = 80;           ///< from here on, a lattice is left out if its rounding loses
  double most_loss = 0.4;       ///< this share of the gap
  double quick_moves = 1e8;     ///< in an exact pass; a larger lattice waits for the best prices
  double first_knots = 40;      ///< per machine, at most, in the first stage
  double most_knots = 400'000;  ///< and in the last
  double cell = 0.6;            ///< a narrow one, in mean operations of the busier machine
  double ordering_cell = 1.5;   ///< likewise; from here on, the prices give a good order;
  double ordering_share = 0.3;  ///< after this share of a time limit, any order must do
  int slots = 8;                ///< per cell, in the exact bound; each cooling doubles them
  int most_slots = 32;          ///< likewise
  double heat = 0.04;           ///< in what a job pays for ending an operation later, and times
  double heat_power = 0.5;      ///< this power of the cell in operations
  double late_share = 0.01;     ///< of its weight that a job pays per operation, if late jobs count
  double cooling = 3;           ///< the heat's divisor, after each stage with narrow cells,
  int coolings = 5;             ///< but only so often
  double lattice_gain = 0.4;    ///< of the gap; after a stage that gains less, a lattice takes over
  double least_gain = 0.002;    ///< likewise, where none does
  double reordering = 0.3;      ///< of the gap; once that is closed, the order is taken anew
  double early_share = 0.3;     ///< of a stage's effort, for annealing while a lattice may follow
  double later_share = 1;       ///< and afterwards
  int calls = 20;               ///< of the smooth bound, per stage,
  double calls_per_job = 0.025;  ///< and so many more, as a change must travel further,
  int most_calls = 45;           ///< up to so many
  int memory = 20;               ///< the steps that the quasi-Newton method remembers
  double first_pace = 0.01;      ///< of its first step, in heats
  double smoothing = 0.02;       ///< the weight of the long waves in a step,
  double damping = 1e-4;         ///< of which those above 1 / sqrt(this) cells all count the same
  Effort start = 0.04;           ///< that a job looks at
};

/// Chosen by the time to a proof on order books of 20 to 100 jobs.
struct LatticeParameters {
  double most_moves = 4e9;        ///< per exact pass, so that long times get a wider step
  double moves_per_set = 500;     ///< likewise, so that few jobs get a small lattice,
  double least_sets = 4000;       ///< with so many sets added
  double band_share = 0.25;       ///< of those, at most, in a step of the ascent
  double most_moments = 100'000;  ///< of both machines
  double weight_rows = 1.5;       ///< per row of time, at most, for the weight to be the clock
  double reach = 1.15;            ///< in makespans of the best schedule
  double rough_moves = 1e7;  ///< in a step on the first lattice, which gives the second its start
  double row_points = 30;    ///< as much work as a row takes beside its points
  int least_steps = 100;     ///< to forget the first subgradients, which can be huge
  double rough_step = 0.3;   ///< in mean operations; the first lattice needs no longer one
  double fine_pace = 0.01;   ///< the first on the second
  double band = 1.5;         ///< in its highest backlogs, at first
  double tolerated_loss = 0.1;  ///< of the gap, by paths outside the band
  int exact_period = 128;       ///< in steps, between two exact passes
  double exact_steps = 12;      ///< over the whole width, that must come before an earlier one
  Effort sparse_arc = 0.004;  ///< the ascent ends once the network has an arc per so much of a step
  int conflict_attempts = 60;  ///< to make a conflict of deadlines smaller
};

/// Chosen by the best schedule after equal effort, on months of 300 and 1,000 orders.
struct AnnealingParameters {
  Effort descent = 10;       ///< per job, as are the next five
  Effort quick_run = 20;     ///< before the prices of time,
  Effort first_run = 200;    ///< and from the order that they give; longer ones were no better
  Effort shortest_run = 20;  ///< of the later coolings,
  Effort longest_run = 150;  ///< which gain more by their number than by their length
  Effort sweep = 5;          ///< at one temperature
  Effort packing = 100;      ///< per job, to choose the jobs that are on time, if only those count
  double noise = 0.15;       ///< in their ratios, as a share
  int least_sweeps = 12;     ///< per cooling
  int least_length = 50;     ///< in jobs, of a segment
  int most_length = 400;     ///< likewise
  int window = 400;          ///< in jobs; with 200, late jobs could not leave a busy stretch
  int lookahead = 100;       ///< in jobs, timed beyond it
  int kinds = 5;             ///< of moves, of which all but two are swaps
  int overhead = 10;         ///< of a move, in timed jobs
  double first_heat = 2;     ///< in costs of a typical move; more loses the order of the prices
  double heat = 6;           ///< the highest first temperature of the later coolings
  double leaps = 0.3;     ///< of them, the share with up to the heat to move jobs across a closure
  double spread = 0.1;    ///< the lowest, as a share of that, and likewise of the ramp
  double coldest = 0.05;  ///< the last temperature
  double late_share = 0.02;  ///< of a job's weight, a typical move's cost if late jobs count
  double ramp = 15;          ///< the longest, in mean operations
  double ramp_share = 0.8;   ///< of a cooling, after which it is gone;
  double ramp_power = 2.5;   ///< it shrinks as this power of the time until then
  double delay = 2;          ///< in mean operations, from which a delay's price is taken
  double most_idle = 2;      ///< in mean operations, that a move may leave before a release
  int least_guessed = 4;     ///< in positions; shorter moves are timed without a guess
  double worth = 2;          ///< a factor on what the guess lets the other jobs gain
  double slack = 5;          ///< of the guess, in costs of a typical move
  double tie_share = 0.2;    ///< of a typical move, for one that delays all jobs by an operation
  Effort polish = 100;       ///< per job, to break the ties of the last schedule
  Effort most_polish = 3e5;  ///< in all
};

/// Chosen by the time to a proof on skewed times at 50 and 100 jobs.
struct GiantsParameters {
  double factor = 3;       ///< a giant is so many times as long as
  double quantile = 0.8;   ///< the job at this share of all
  double most_growth = 2;  ///< of the network's arcs, in a turn
  double retry = 0.5;  ///< the share of the gap at which the giants that are left get another turn
  double wide_cell = 1.0 / 32;  ///< of a median job's work; wider cells are halved at once, while
  double wide_cells = 0.07;     ///< one for each job is more than this share of the gap,
  double last_gain = 0.1;       ///< or the last halving has gained this share of what it left
};

/// Chosen by the time to a proof on hard instances of 200 jobs.
struct RepricingParameters {
  int steps = 150;          ///< of the ascent, per turn
  double pace = 0.03;       ///< the first; the multipliers are close already
  double near_share = 0.1;  ///< of the arcs, on which it works, but at least
  double near_arcs = 150;   ///< so many per job
};

/// Chosen by the bound after equal work, on long and short lags at 50 to 200 jobs.
struct AveragingParameters {
  int fewest_sweeps = 48;        ///< per turn; with fewer, the momentum hardly builds up
  double sweeps_per_job = 0.72;  ///< if that is more, as changes must travel along the layers,
  double most_sweeps = 108;      ///< up to so many
  double longest_turn = 2.5;     ///< in those, so that the other steps get their turns
  double range = 0.5;            ///< of the first gap; potentials reach about a sixth
  double range_jobs = 70;        ///< with more, the gap is spread and the range shrinks
  double first_temperature = 1.0 / 250;  ///< of the gap
  double last_temperature = 1.0 / 1000;  ///< of the gap
  double temperature_jobs = 100;         ///< with more, both fall in proportion
  double most_heat = 8;  ///< a factor on the first temperature, while potentials have far to go
  double hottest = 2.5;  ///< in deviations of the work; beyond, too many jobs are undecided at once
  double later_heat = 2;        ///< of each later turn,
  double reheating = 4;         ///< and so much more after one that halved the gap
  double last_heat = 0.25;      ///< the power of the heat that is left at the last temperature
  double hot_margins = 0.5;     ///< and the one by which it narrows the margins below
  double range_heat = 3;        ///< with more heat, the range grows
  double tolerated_cut = 0.03;  ///< of the gap, the loss by halving a range that is too wide
  double smoothing = 0.3;       ///< in temperatures, of the minimum of two potentials
  int least_smoothing = 6;      ///< in units of potential; rounding outweighs less
  double momentum = 0.95;       ///< at most, of the last sweep's change
  double link_margin = 22;      ///< in temperatures, above the best, for a link and
  double node_margin = 40;      ///< for a node of the narrowest working set
  double wider_margin = 2.4;    ///< in those margins, for the next working set
  int wider_period = 4;         ///< in sweeps, between two of each wider working set
  double tolerated_drop = 4;    ///< in temperatures, of the soft bound in one sweep
  double damping = 1.25;        ///< a factor, after a drop in the narrowest working set
  double wide_damping = 1.08;   ///< and after one in a wider set,
  double widening = 1.4;        ///< which also widens the margins
  int swing_restart = 8;        ///< the sweep to which the first kind sets the momentum back
  int most_extensions = 4;      ///< of a turn that would end just after such a drop
  double most_damping = 2.5;    ///< in all
  double most_widening = 4;     ///< in all
};

/// Chosen by the bound that the dolls reach at 100 to 200 jobs, and by the time to a proof.
struct DollsParameters {
  double deferral = 0.8;         ///< at first, of the least loss of placing a job from there on
  double free_loss = 0.04;       ///< of the gap; smaller losses are noise in the multipliers
  double tolerated_drop = 0.02;  ///< of the gap, by which deferral may lower the bound at the root
  double cut = 0.7;              ///< a factor on all deferral, while it lowers it by more
  int spacing = 5;               ///< in layers; at equal effort, better than 2, 10 or 20
  int most_jobs = 180;           ///< with more, potentials pay first even where lags are short
  int least_jobs = 64;  ///< for dolls under potentials; with fewer, the suffixes close more,
  double least_locality = 0.02;  ///< unless the locality is above this
  int close_spacing = 4;         ///< under potentials
  double root_width = 160;       ///< in usual widths; the root skips no jobs, and gains the most
  double prefix_width = 45;      ///< likewise, of the prefixes after dolls under potentials
  double leading_width = 12;     ///< in usual widths, since all later dolls must cross the layers
  int leading_dolls = 4;         ///< of the first so many that end without their optimum
  double more_room = 4.0 / 3;    ///< a factor, on the room that the dolls needed or one lacked
  double learning = 0.25;        ///< the weight of the last doll in the room that they needed
};

/// What a step's turn is expected to close of the gap.
struct Outlook {
  double first = 0;        ///< the share, while it has had no turn
  double persistence = 1;  ///< the share of its last gain that the next turn brings
  double least = 0;        ///< the share, whatever it gains, so that none is given up for good
};

/// Chosen by the time to a proof, on long and short lags at 20 to 200 jobs.
struct BidsParameters {
  double growth = 3;          ///< of a step's effort, from turn to turn
  double past_share = 0.2;    ///< of all its effort so far, the least that a turn is rated at
  double least_credit = 0.1;  ///< of its gain, however far a step lags behind the bound
  double sure_share = 0.1;    ///< of the effort that is sure to close a gap, for all other steps
  double node_limit = 0.2;    ///< the tree's least share under a node limit, so that it binds
  double last_share = 0.1;    ///< of a time limit, for a last enumeration on the last potentials
  double last_growth = 2;     ///< or so many times as long as the one before took
  double least_part = 0.5;    ///< of a refinement's turn, that must fit in before that
  double caution = 0.7;       ///< the share of the time left that a search may plan for
  double daring = 1.3;        ///< the same, if it is expected to close
  double likely = 0.5;        ///< this share of the gap
  double first_potentials = 0.5;   ///< the share of the gap that they close, times
  double locality = 4;             ///< this power of 1 - locality, with cells of 1
  double neighbours = 1;           ///< likewise, times
  double decided = 12;             ///< this power of the share of the pairs that keep one order
  double all_decided = 0.98;       ///< from this share on, filtering leaves few of the pairs,
  double at_once_neighbours = 30;  ///< and they bid so much more
  double poor_division = 0.08;     ///< of the gap; one that gains less is undone the first time
  double stretch_cost = 0.3;       ///< in variance, as the ends of a stretch gain little
  Outlook filtering{.first = 1, .persistence = 1, .least = 0.01};
  Outlook at_once{.least = 1};
  Outlook narrower_cells{.first = 0.5, .persistence = 0.6, .least = 0.01};
  Outlook for_giants{.least = 50};  ///< the splitting by them, and the halving of wide cells
  Outlook repricing{.first = 0.05, .persistence = 0.5, .least = 0.001};
  Outlook early_repricing{.first = 1, .persistence = 1, .least = 0.01};
  Outlook potentials{.first = 0.03, .persistence = 0.5, .least = 0.005};
  Outlook splitting{.first = 0.12, .persistence = 0.8, .least = 0.005};
  Outlook division{.first = 0.07, .persistence = 0.5, .least = 0.002};
  Outlook enumeration{.first = 0.2, .persistence = 1, .least = 0.01};
  Outlook early_enumeration{.least = 1000};
  Outlook dolls{.first = 1, .persistence = 0.5, .least = 0.005};
  Outlook tree{.first = 0, .persistence = 0.3, .least = 0.001};
  Outlook beam{.first = 0.2, .persistence = 0.2, .least = 0.02};
};

/// Measured, for instances of many kinds, within a factor of two.
struct EffortsParameters {
  double seconds = 1e-6;       ///< per effort on one core, until a step has been timed
  Effort least_turn = 1000;    ///< of any step, and
  Effort search_arc = 0.2;     ///< per arc: with less, a search would only prepare its arcs
  Effort guided_arc = 0.2;     ///< per arc, for the least turn of a beam on a network,
  Effort guided_pair = 0;      ///< and per position and job
  Effort grid_move = 0.02;     ///< per position and type, in a step of the ascent
  Effort grid_arc = 1e-4;      ///< per position, type and cell, likewise
  Effort filtered_pair = 20;   ///< per position and job, which most first networks keep within
  Effort new_arc = 0.03;       ///< in building a network
  Effort narrowed_arc = 1.5;   ///< it may double the network, and with it all that follows
  Effort repriced_arc = 0.25;  ///< per turn
  Effort split_arc = 0.7;      ///< without potentials, and with the repricing after it
  Effort paired_arc = 0.3;     ///< likewise
  Effort swept_node = 0.003;   ///< per job, where the work beside the rows counts as
  Effort swept_arc = 5e-5;     ///< per job, likewise:
  double sweep_overhead = 80;  ///< in jobs
  Effort enumerated = 10;      ///< per unit of width, from both ends
  Effort first_try = 60'000;   ///< of the enumeration with few jobs, which mostly needs no more
  Effort nested = 0.17;        ///< per unit of width and job, with dolls; at least the last
  Effort subset = 1;           ///< per set of jobs, in an enumeration that prunes nothing
  Effort doll_arc = 0.6;       ///< for the least turn of the dolls
  Effort doll_width = 3.75;    ///< per unit of width: a doll uses all of it for about 15 layers
  Effort tree_job = 0.05;      ///< per job, for a node of the tree
  Effort beam_job = 0.015;     ///< per job, for a node of the beam
  Effort timed_job = 0.01;     ///< in a book's annealing
};

/// Fixed shares of the memory limit. They are not lent to each other, since memory that one part
/// frees does not reliably go back to the system.
struct MemoryParameters {
  double relaxation = 0.05;  ///< for the grid or the lattice
  double network = 0.5;
  double states = 0.4;  ///< of the enumerations, the beam or the tree's stacks, one at a time
  double memo = 0.05;
  double most_late_weight = 4e8;  ///< in bytes, of that bound; it also limits its time
};

struct Parameters {
  TechniquesParameters techniques = {};
  PrimalParameters primal = {};
  SwapsParameters swaps = {};
  BlocksParameters blocks = {};
  AscentParameters ascent = {};
  WindowsParameters windows = {};
  CheckpointParameters checkpoint = {};
  SubsetsParameters subsets = {};
  PricesParameters prices = {};
  LatticeParameters lattice = {};
  AnnealingParameters annealing = {};
  GiantsParameters giants = {};
  RepricingParameters repricing = {};
  AveragingParameters averaging = {};
  DollsParameters dolls = {};
  BidsParameters bids = {};
  EffortsParameters efforts = {};
  MemoryParameters memory = {};

  /// Takes steps at random, starting with next to no effort, so that small instances meet the
  /// machinery that only large ones need.
  bool random_steps = false;
  /// Looks only for objectives below this, which must be above the optimum.
  std::optional<Time> upper_bound = std::nullopt;
  /// An optimal sequence, against which each step is checked (see solver/known_solution.hpp).
  Sequence known_solution = {};
};

/// An order book's. Chosen by the time to a proof at 20 to 100 jobs.
[[nodiscard]] inline Parameters book_parameters() {
  Parameters book;
  // A path may repeat a short job hundreds of times. So the ascent scales each multiplier's steps
  // by how far its subgradients swing, in place of following a ridge.
  book.ascent.ridge = 0;
  book.ascent.spike_weight = 0.02;
  book.ascent.least_pace = book.ascent.last_pace / 2;
  // A step on a lattice is dear, and the short effort alone would buy too few.
  book.ascent.sure_share = book.bids.sure_share;
  book.subsets = {.free_jobs = 16, .more_jobs = 2};
  // A lattice is far larger than a grid.
  book.memory = {.relaxation = 0.12, .network = 0.55, .states = 0.3, .memo = 0.03};
  // Only memory limits the first network, since no search gets far without one.
  book.efforts.new_arc = 0;
  // There are no dolls to lead the scouts, and a beam makes no pass over the arcs before it starts.
  book.primal.beam_beside_scouts = true;
  book.efforts.guided_arc = 0;
  book.efforts.guided_pair = book.efforts.filtered_pair;
  // Few jobs can still leave a wide gap. An early enumeration tripled the time of some such books.
  book.bids.early_repricing = book.bids.repricing;
  book.bids.early_enumeration = book.bids.enumeration;
  book.efforts.first_try = 0;
  return book;
}

}  // namespace flowlag
