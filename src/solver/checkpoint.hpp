// What a solve saves so that a later one can carry on; docs/formats.md has the format.
//
// Like a proof, it has what was hard to find: a sequence, the root's multipliers, and the steps
// that refined the networks. The next solve takes those steps again, and each is valid for any
// numbers. It does not repeat the searches, and takes their bounds on trust. Its proof holds them
// all.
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
  /// As a cost. The solve must start from it.
  [[nodiscard]] Time bound() const { return bound_; }
  [[nodiscard]] const RootState& root() const { return root_; }
  /// The subproblems that the stored steps make of the whole, as far as memory allows. They are not
  /// to be read if stopped. Throws BadCheckpoint.
  [[nodiscard]] std::vector<Open> replay(const Workspace& workspace, Open whole,
                                         const StepMaker& make_steps) const;

  /// What ends the log for a bound that this solve has raised.
  void prove_by(std::function<void(Time)> prover) { prover_ = std::move(prover); }
  /// Ends the log for the solve's bound, which the next `save` then holds.
  void prove(Time bound);

  /// Saves if that is due.
  void note(const RootState& root, const Monitor& monitor);
  /// Those from the `cutoff` on are closed, and are never noted again.
  void note(const std::vector<Open>& open, Time cutoff);

  void save_if_due(const Monitor& monitor);
  void save_with_proof_if_due(const Monitor& monitor);
  void save(const Sequence& best);

 private:
  struct Leaf {
    std::vector<Derivation::Entry> path;
    std::string steering;  // packed
  };

  void read_head(const std::vector<std::string>& head, std::size_t statement_bytes,
                 const Model& model);
  void read_proof(const std::vector<std::string>& note, const Model& model);
  [[nodiscard]] bool is_due(const Monitor& monitor) const;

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
  Time bound_ = 0;
  ProofLog::Extents proof_;  // of that
  std::function<void(Time)> prover_;
  double saved_at_ = 0;
};

/// What a checkpoint keeps of a subproblem beside its steps.
[[nodiscard]] std::string pack_steering(const Open& open);

}  // namespace flowlag
