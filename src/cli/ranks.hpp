// A study under mpirun. Rank 0 runs the study and hands out its instances; every rank solves, and
// writes to the same folder.
//
// Only the program flowlag-mpi links MPI (ranks_mpi.cpp). Under mpirun, the plain program hands
// over to that one (ranks_plain.cpp).
#pragma once

#include <memory>

#include "study/study.hpp"

namespace flowlag::cli {

class Ranks {
 public:
  Ranks() = default;
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  virtual ~Ranks() = default;

  /// True on rank 0. The others work for it, and return false once it has nothing left.
  [[nodiscard]] virtual bool lead(const StudyOptions& options) = 0;

  /// Works on the study and hands out its instances, until all other ranks are done. A signal or
  /// a failure on any rank stops them all, and each saves what it has.
  virtual void share(Study& study) = 0;
};

/// Null for a process on its own.
[[nodiscard]] std::unique_ptr<Ranks> join_ranks(char** argv);

}  // namespace flowlag::cli
