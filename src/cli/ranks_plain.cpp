#include <cstdlib>

#include "cli/console.hpp"
#include "cli/ranks.hpp"

namespace flowlag::cli {

std::unique_ptr<Ranks> join_ranks(char** argv) {
  const char* const size = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (size == nullptr || std::string_view(size) == "1") return nullptr;
  hand_over_to("flowlag-mpi", argv);
  const char* const rank = std::getenv("OMPI_COMM_WORLD_RANK");
  if (rank == nullptr || std::string_view(rank) == "0") {
    complain("warning",
             "this installation has no flowlag-mpi, so the ranks share the work through "
             "file locks alone");
  }
  return nullptr;
}

}  // namespace flowlag::cli
