// What a solve leaves for its proof; docs/proof.md has the format.
//
// Only what was hard to find is noted. A checker repeats the rest below the final bound, which is
// at most each ceiling of the solve, so its networks are parts of the solver's. A subproblem needs
// only the steps up to the first that reached that bound, and of its searches only that one.
#pragma once

#include <functional>
#include <mutex>
#include <system_error>

#include "bounds/price_bound.hpp"
#include "flowlag/certificate.hpp"
#include "network/network_bound.hpp"
#include "proof/packer.hpp"
#include "system/scratch_file.hpp"

namespace flowlag {

/// The steps that led to a subproblem.
class Derivation {
 public:
  struct Entry {
    std::size_t number = 0;  ///< in the log; 0 is the filtering of the grid
    Time bound = 0;

    auto operator<=>(const Entry&) const = default;
  };

  /// Notes the subproblem's bound after its last step.
  void reach(Time bound) { steps_.back().bound = std::max(steps_.back().bound, bound); }

 private:
  friend class ProofLog;
  std::vector<Entry> steps_{Entry{}};
};

/// All that decides which sequences there are and what they cost, as a book's proof states it.
void state_problem(Packer& packer, const Instance& instance, const Model& model);

/// Safe on any thread. A full disk does not disturb the solve, but fails `write`.
class ProofLog {
 public:
  /// Where a gzip member lies in the log.
  struct Extent {
    std::size_t start = 0;
    std::size_t size = 0;
  };
  using Extents = std::vector<Extent>;
  struct Note {
    Extents extents;
    bool search = false;
    int cell_bits = -1;  ///< of a search's network, if it had one
  };

  /// Throws std::system_error if there is no place for a temporary file.
  ProofLog() = default;

  /// Before each solve of a book, or of its jobs that may conflict (see solver/deadlines.hpp). An
  /// earlier solve's proof stays until this one is finished.
  void begin_book(const Instance& instance, const Model& model, const Sequence& conflict);

  // The steps that change a network. The first notes nothing if stopped.
  void potentials(Derivation& derivation, const Network& network, int jobs, const StopCheck& stop);
  void narrower_cells(Derivation& derivation);
  void neighbours(Derivation& derivation);
  void splitting(Derivation& derivation, std::span<const Stretch> stretches);
  void repricing(Derivation& derivation, const Network& network);
  void division(Derivation& below, Derivation& above, int layer, Time cell);

  /// Any search, under a bound with its floors or under none. The prefixes repeat a tree's if they
  /// use LB_pmtn as well.
  void search(Derivation& derivation, const Model& model, const NetworkBound* bound,
              bool with_lb_pmtn);

  // For checkpoints, which hold notes and the proof so far.
  /// The steps that change the network, with a bound of 0, and the searches that raised the bound.
  [[nodiscard]] std::vector<Derivation::Entry> lasting_steps(const Derivation& derivation) const;
  [[nodiscard]] Note note(std::size_t number) const;
  /// Throws std::system_error.
  [[nodiscard]] std::string read(Extent extent) const;
  [[nodiscard]] Extent store(std::string_view bytes);
  /// Returns the number of the note, which a derivation may then take as its next step.
  std::size_t keep(Note note);
  [[nodiscard]] const Extents& finished() const { return proof_; }
  void finish_as(Extents proof) { proof_ = std::move(proof); }
  static void repeat(Derivation& derivation, std::size_t number) {
    derivation.steps_.push_back({number});
  }

  /// For each subproblem that is closed.
  void leaf(const Derivation& derivation);
  /// All others, in place of those so far.
  void leave_open(std::vector<Derivation> open) { open_ = std::move(open); }

  /// Ends a log whose bound needs no more than LB_pmtn or the sorting bound with this weight.
  void finish(const Instance& instance, const Model& model, Time bound, int sorting_weight);
  /// Ends any other, with the grid's multipliers if there were any.
  void finish(const Instance& instance, const Model& model, Time bound,
              const std::optional<Certificate>& grid);
  /// Ends a book's log whose bound needs no more than the simple bounds.
  void finish_book(const Model& model, Time bound);
  /// The same by the late jobs of one machine alone.
  void finish_book_by_machine(const Model& model, Time bound, std::size_t machine);
  /// The same by the sets of a few free jobs.
  void finish_book_by_subsets(const Model& model, Time bound);
  /// The same by the price bound.
  void finish_book(const Model& model, Time bound, const TimePrices& prices);
  /// Ends any other of a book, with its lattice.
  void finish_book(const Model& model, Time bound, const LatticeShape& shape,
                   const Multipliers& multipliers);

  /// Of a finished log. Throws std::system_error.
  void write(const std::function<void(std::string_view)>& sink) const;

 private:
  [[nodiscard]] Extent store(Packer& packer) { return store(packer.take()); }
  void append_steps(Time bound);
  void add(Derivation& derivation, Note note);
  [[nodiscard]] std::vector<std::size_t> needed_steps(const Derivation& derivation,
                                                      Time bound) const;

  mutable std::mutex mutex_;
  ScratchFile file_;
  std::optional<std::system_error> failure_;
  std::vector<Note> notes_{Note{}};
  std::vector<Derivation> leaves_;
  std::vector<Derivation> open_;
  std::vector<Extent> proof_;
  Extent book_;  // what its proof starts with
};

}  // namespace flowlag
