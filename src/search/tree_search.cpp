#include "search/tree_search.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include <tbb/enumerable_thread_specific.h>
#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include "bounds/srpt.hpp"
#include "search/memo.hpp"

namespace flowlag {
namespace {

// The jobs of a prefix, in the three forms that the tests need.
class Path {
 public:
  explicit Path(const Problem& problem)
      : problem_(problem), unplaced_(problem.counts()), placed_((problem.size() + 63) / 64) {}

  void push(TypeId type) {
    order_.push_back(type);
    --unplaced_[type];
    flip(type);
  }

  void shorten_to(int depth) {
    for (; std::ssize(order_) > depth; order_.pop_back()) {
      flip(order_.back());
      ++unplaced_[order_.back()];
    }
  }

  [[nodiscard]] const std::vector<TypeId>& order() const { return order_; }
  [[nodiscard]] std::span<const int> unplaced() const { return unplaced_; }
  [[nodiscard]] std::span<const std::uint64_t> placed() const { return placed_; }

 private:
  void flip(TypeId type) {
    const auto slot = static_cast<unsigned>(problem_.types()[type].first_slot + unplaced_[type]);
    placed_[slot / 64] ^= std::uint64_t{1} << slot % 64;
  }

  const Problem& problem_;
  std::vector<TypeId> order_;
  std::vector<int> unplaced_;
  std::vector<std::uint64_t> placed_;
};

struct Open {
  Prefix prefix;
  int depth = 0;
};

struct Worker {
  explicit Worker(const Problem& problem) : path(problem), srpt(problem) {}

  Path path;
  SrptBound srpt;
  std::vector<Open> stack;  // by depth, the most promising of each depth last
  std::vector<Prefix> children;
  Time least_open_bound = unbounded;  // of the subtrees that this worker gave up
};

class TreeSearch {
 public:
  TreeSearch(const Problem& problem, const Branching& branching, const TreeLimits& limits,
             Monitor& monitor)
      : problem_(problem),
        branching_(branching),
        limits_(limits),
        monitor_(monitor),
        memo_(problem.size(), limits.nodes, limits.memo_bytes),
        workers_(std::cref(problem)) {}

  TreeOutcome run() {
    spawn({branching_.root(), 0}, {});
    tasks_.wait();
    Time least_open_bound = unbounded;
    for (const Worker& worker : workers_) {
      least_open_bound = std::min(least_open_bound, worker.least_open_bound);
    }
    return {std::min(least_open_bound, cutoff()), !out_of_memory_};
  }

 private:
  [[nodiscard]] Time cutoff() const { return std::min(monitor_.cutoff(), branching_.ceiling()); }

  void spawn(const Open& subtree, std::vector<TypeId> parent) {
    ++waiting_tasks_;
    tasks_.run([this, subtree, parent = std::move(parent)] {
      --waiting_tasks_;
      Worker& worker = workers_.local();
      worker.path.shorten_to(0);
      for (const TypeId type : parent) worker.path.push(type);
      worker.stack.assign(1, subtree);
      explore(worker);
    });
  }

  void explore(Worker& worker) {
    std::vector<Open>& stack = worker.stack;
    while (!stack.empty()) {
      const Open next = stack.back();
      if (next.prefix.bound < cutoff() && !may_visit(worker)) break;
      stack.pop_back();
      if (next.prefix.bound < cutoff()) visit(worker, next.prefix, next.depth);
      if (threads_ > 1 && stack.size() > 1 && waiting_tasks_ == 0) give_away(worker);
    }
    for (const Open& open : stack) {
      worker.least_open_bound = std::min(worker.least_open_bound, open.prefix.bound);
    }
  }

  bool may_visit(const Worker& worker) {
    // A vector that grows holds its old and its new memory for a moment.
    if (3 * worker.stack.size() * sizeof(Open) * threads_ > limits_.stack_bytes) {
      out_of_memory_ = true;
    }
    return !out_of_memory_ && monitor_.nodes() - nodes_before_ < limits_.nodes &&
           !monitor_.done() && monitor_.count_node();
  }

  void visit(Worker& worker, Prefix prefix, int depth) {
    Path& path = worker.path;
    if (depth > 0) {
      path.shorten_to(depth - 1);
      path.push(prefix.last);
    }
    if (depth == problem_.size()) {
      monitor_.offer(problem_.sequence_of(path.order()), "tree search");
      return;
    }
    if (memo_.dominated(path.placed(), prefix.state, problem_.size() - depth)) return;
    if (limits_.srpt) {
      prefix.bound = std::max(
          prefix.bound, prefix.state.cost + worker.srpt(path.unplaced(), prefix.state.backlog));
      if (prefix.bound >= cutoff()) return;
    }
    worker.children.clear();
    branching_.expand(prefix, depth, path.unplaced(), cutoff(), worker.children);
    std::sort(worker.children.begin(), worker.children.end(), [](const Prefix& a, const Prefix& b) {
      return std::pair(a.rank, a.last) > std::pair(b.rank, b.last);
    });
    for (const Prefix& child : worker.children) worker.stack.push_back({child, depth + 1});
  }

  // Gives away the best of the shallowest nodes, whose parent is on the worker's path.
  void give_away(Worker& worker) {
    auto gift = worker.stack.begin();
    while (gift + 2 < worker.stack.end() && gift[1].depth == gift->depth) ++gift;
    const auto order = worker.path.order().begin();
    spawn(*gift, {order, order + (gift->depth - 1)});
    worker.stack.erase(gift);
  }

  const Problem& problem_;
  const Branching& branching_;
  const TreeLimits& limits_;
  Monitor& monitor_;
  std::uint64_t nodes_before_ = monitor_.nodes();
  int threads_ = tbb::this_task_arena::max_concurrency();
  Memo memo_;
  tbb::enumerable_thread_specific<Worker> workers_;
  std::atomic<int> waiting_tasks_ = 0;
  std::atomic<bool> out_of_memory_ = false;
  tbb::task_group tasks_;
};

}  // namespace

TreeLimits tree_limits(const Context& context, Effort effort, double shares) {
  return {affordable(effort, 1 + context.problem.size() / 20.0),
          context.techniques.memo ? affordable(context.memory.memo, shares) : 0,
          affordable(context.memory.states, shares), context.techniques.srpt};
}

TreeOutcome search_tree(const Problem& problem, const Branching& branching,
                        const TreeLimits& limits, Monitor& monitor) {
  return TreeSearch(problem, branching, limits, monitor).run();
}

}  // namespace flowlag
