// Depth-first branch and bound from the front, with subtrees as TBB tasks. It needs next to no
// memory, so it finishes what nothing else can.
//
// A node meets the cheap tests first: the bound of its branching, then the memo, then, in
// the plain problem, LB_pmtn.
// Whenever no task is waiting, a worker gives away its shallowest open subtree as one.
#include <utility>

#include <tbb/enumerable_thread_specific.h>
#include <tbb/task_group.h>

#include "bounds/srpt.hpp"
#include "search/memo.hpp"
#include "steps/step.hpp"

namespace flowlag {
namespace {

struct Subtree {
  Prefix prefix;
  int depth = 0;
};

// With the jobs of its prefix in the three forms that the tests need.
struct Worker {
  explicit Worker(const Model& model) : model(model) {}

  void push(TypeId type) {
    order.push_back(type);
    flip(model.types()[type].first_slot + --unplaced[type]);
  }

  void shorten_to(int depth) {
    for (; std::ssize(order) > depth; order.pop_back())
      flip(model.types()[order.back()].first_slot + unplaced[order.back()]++);
  }

  void flip(unsigned slot) { placed[slot / 64] ^= std::uint64_t{1} << slot % 64; }

  const Model& model;
  std::vector<TypeId> order;
  std::vector<int> unplaced = model.counts();
  std::vector<std::uint64_t> placed = std::vector<std::uint64_t>((model.size() + 63) / 64);
  SrptBound srpt{model};
  std::vector<Subtree> stack;  // by depth, the most promising of each depth last
  std::vector<Prefix> children;
  Time least_open_bound = unbounded;  // of the subtrees that this worker gave up
  std::uint64_t uncounted_nodes = 0;
};

// The memo breaks ties in another way than a paired network has done (see neighbours.cpp).
bool may_use_memo(const Workspace& workspace, const Branching& branching) {
  return workspace.parameters.techniques.memo && !branching.paired();
}

class TreeSearch {
 public:
  TreeSearch(const Workspace& workspace, const Branching& branching, std::size_t most_nodes,
             bool with_lb_pmtn)
      : workspace_(workspace),
        branching_(branching),
        most_nodes_(most_nodes),
        with_lb_pmtn_(with_lb_pmtn),
        memo_(workspace.model, may_use_memo(workspace, branching) ? most_nodes : 0,
              affordable(workspace.memory.memo, workspace.shares)),
        workers_(std::cref(workspace.model)) {}

  /// Returns a bound on the optimum, if the branching holds it.
  Time run() {
    spawn({branching_.root(), 0}, {});
    tasks_.wait();
    Time bound = cutoff();
    for (const Worker& worker : workers_) bound = std::min(bound, worker.least_open_bound);
    return bound;
  }

  /// Whether it gave up because the stacks outgrew their memory.
  [[nodiscard]] bool short_of_memory() const { return short_of_memory_; }

 private:
  [[nodiscard]] Time cutoff() const { return std::min(monitor_.cutoff(), branching_.ceiling()); }

  void spawn(const Subtree& subtree, std::vector<TypeId> parent) {
    ++waiting_tasks_;
    tasks_.run([this, subtree, parent = std::move(parent)] {
      --waiting_tasks_;
      Worker& worker = workers_.local();
      worker.shorten_to(0);
      for (const TypeId type : parent) worker.push(type);
      worker.stack.assign(1, subtree);
      explore(worker);
    });
  }

  void explore(Worker& worker) {
    std::vector<Subtree>& stack = worker.stack;
    while (!stack.empty()) {
      const Subtree next = stack.back();
      if (next.prefix.bound < cutoff() && !may_visit(worker)) break;
      stack.pop_back();
      if (next.prefix.bound < cutoff()) visit(worker, next.prefix, next.depth);
      if (workspace_.threads > 1 && stack.size() > 1 && waiting_tasks_ == 0) give_away(worker);
    }
    monitor_.add_nodes(std::exchange(worker.uncounted_nodes, 0));
    for (const Subtree& open : stack)
      worker.least_open_bound = std::min(worker.least_open_bound, open.prefix.bound);
  }

  bool may_visit(Worker& worker) {
    // A vector that grows holds its old and its new memory for a moment.
    const std::size_t bytes = 3 * worker.stack.size() * sizeof(Subtree) * workspace_.threads;
    if (static_cast<double>(bytes) > workspace_.state_bytes()) short_of_memory_ = true;
    const std::uint64_t visited = monitor_.nodes() - nodes_before_ + worker.uncounted_nodes;
    if (short_of_memory_ || visited >= most_nodes_ || monitor_.done()) return false;
    if (workspace_.options.node_limit) return monitor_.count_node();
    constexpr std::uint64_t batch = 256;  // so that the workers seldom write to the shared count
    if (++worker.uncounted_nodes == batch)
      monitor_.add_nodes(std::exchange(worker.uncounted_nodes, 0));
    return true;
  }

  void visit(Worker& worker, Prefix prefix, int depth) {
    if (depth > 0) {
      worker.shorten_to(depth - 1);
      worker.push(prefix.last);
    }
    if (depth == worker.model.size())
      return monitor_.offer(worker.model.sequence_of(worker.order), "tree search");
    if (memo_.dominated(worker.placed, prefix.state, depth)) return;
    if (with_lb_pmtn_) {
      prefix.bound = std::max(
          prefix.bound, prefix.state.cost + worker.srpt(worker.unplaced, prefix.state.backlog));
      if (prefix.bound >= cutoff()) return;
    }
    branching_.expand(prefix, depth, worker.unplaced, cutoff(), worker.children);
    std::ranges::sort(worker.children, std::greater(),
                      [](const Prefix& child) { return std::pair(child.rank, child.last); });
    for (const Prefix& child : worker.children) worker.stack.push_back({child, depth + 1});
  }

  // Gives away the best of the shallowest nodes, whose parent is on the worker's path.
  void give_away(Worker& worker) {
    auto gift = worker.stack.begin();
    while (gift + 2 < worker.stack.end() && gift[1].depth == gift->depth) ++gift;
    const auto order = worker.order.begin();
    spawn(*gift, {order, order + (gift->depth - 1)});
    worker.stack.erase(gift);
  }

  const Workspace& workspace_;
  const Branching& branching_;
  Monitor& monitor_ = workspace_.monitor;
  std::uint64_t nodes_before_ = monitor_.nodes();
  std::uint64_t most_nodes_;
  bool with_lb_pmtn_;
  Memo memo_;
  tbb::enumerable_thread_specific<Worker> workers_;
  std::atomic<int> waiting_tasks_ = 0;
  std::atomic<bool> short_of_memory_ = false;
  tbb::task_group tasks_;
};

template <bool with_lb_pmtn>
class Tree final : public Step {
  std::string_view name() const override { return "tree search"; }

  std::optional<Bid> bid(const Workspace& workspace, const Subproblem& subproblem) const override {
    Outlook outlook = workspace.parameters.bids.tree;
    if (workspace.options.node_limit) outlook.least = workspace.parameters.bids.node_limit;
    return Bid{Kind::closes,
               outlook,
               0,
               subproblem.relaxation,
               workspace.turn(subproblem, workspace.parameters.efforts.search_arc),
               INFINITY};
  }

  Report run(const Workspace& workspace, Subproblem& subproblem, Effort effort) override {
    const Model& model = workspace.model;
    const Branching branching = branching_of(workspace, subproblem);
    if (workspace.stopped()) return {};
    TreeSearch search(workspace, branching,
                      affordable(effort, workspace.parameters.efforts.tree_job * model.size()),
                      with_lb_pmtn);
    const Time bound = search.run();
    // If the stacks do not fit on their own, only better schedules until a time limit are worth
    // going on for.
    const bool hopeless = search.short_of_memory() && workspace.shares == 1;
    const bool others_go_on =
        workspace.options.time_limit && workspace.options.bound == Bound::network;
    if (hopeless && !others_go_on) workspace.monitor.stop(StopReason::memory_limit);
    // A proof's checker builds a network, which for more pairs of job and type than this is far
    // more work than the little that an unfinished tree without one adds.
    constexpr std::int64_t most_pairs = 100'000;
    const bool counts = !workspace.proof || subproblem.network ||
                        bound >= workspace.monitor.cutoff() ||
                        std::int64_t{model.size()} * model.type_count() <= most_pairs;
    const Time gain = counts ? std::max<Time>(0, bound - subproblem.lower_bound) : 0;
    subproblem.lower_bound += gain;
    if (workspace.proof && gain > 0)
      workspace.proof->search(subproblem.derivation, model, branching.bound, true);
    return {static_cast<double>(gain), {}, search.short_of_memory()};
  }
};

}  // namespace

const StepFactory tree_step = new_step<Tree<false>>;
const StepFactory tree_with_lb_pmtn_step = new_step<Tree<true>>;

}  // namespace flowlag
