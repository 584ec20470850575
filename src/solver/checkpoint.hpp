// What a solve saves so that a later one can carry on; docs/formats.md has the format.
//
// It holds no bound. Like a proof, it has only what was hard to find: a sequence, the root's
// multipliers, and the steps that refined the networks. The next solve takes those steps again, and
// each is valid for any numbers. Searches are run anew.
#pragma once

#include "solver/loop.hpp"
#include "system/sink.hpp"

namespace flowlag {

/// Where the root's ascent stands, and what gives it the same grid or lattice again.
struct RootState {
  double bytes = INFINITY;
  std::vector<double> point = {};
  Sequence fitted_to = {};   ///< of a lattice, as is the next
  Time coarser = unbounded;  ///< see `fit_lattice`
  bool finished = false;
};

class Checkpoint {
 public:
  /// Gives the next so many bytes of a stored one, or fewer at its end.
  using Source = std::function<std::string(std::size_t)>;
  /// Replaces the stored one, whole or not at all. It must not throw.
  using Store = std::function<void(const Content&)>;

  /// The `source` is null if there is none yet.
  Checkpoint(Source source, Store store) : source_(std::move(source)), store_(std::move(store)) {}

  /// Before all else. Throws BadCheckpoint if the stored one is damaged or of another
  /// problem.
  void load(const Instance& instance, const Model& model, const Parameters& parameters,
            ProofLog& log);
  [[nodiscard]] const Sequence& best() const { return best_; }
  [[nodiscard]] const RootState& root() const { return root_; }
  /// The subproblems that the stored steps make of the whole, as far as memory allows. They are not
  /// to be read if stopped. Throws BadCheckpoint.
  [[nodiscard]] std::vector<Open> replay(const Workspace& workspace, Open whole,
                                         const StepMaker& make_steps) const;

  // These two save if that is due.
  void note(const RootState& root, const Monitor& monitor);
  /// Those from the `cutoff` on are closed, and are never noted again.
  void note(const std::vector<Open>& open, Time cutoff, const Monitor& monitor);

  void save_if_due(const Monitor& monitor);
  void save(const Sequence& best);

 private:
  struct Leaf {
    std::vector<std::size_t> path;  // of notes in the log
    std::string steering;           // packed
  };

  Source source_;
  Store store_;
  ProofLog* log_ = nullptr;
  CheckpointParameters parameters_;
  std::string statement_;
  Sequence best_;
  RootState root_;
  std::vector<std::size_t> stored_steps_;  // in the log; they serve until there are leaves
  std::vector<Leaf> open_;
  std::vector<Leaf> closed_;
  double saved_at_ = 0;
};

/// What a checkpoint keeps of a subproblem beside its steps.
[[nodiscard]] std::string pack_steering(const Open& open);

}  // namespace flowlag
