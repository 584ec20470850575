#include "system/launcher.hpp"

#include <algorithm>
#include <cstdlib>
#include <initializer_list>
#include <sstream>
#include <string>

namespace flowlag {
namespace {

// Of the first of these variables that holds a number from `least` up.
std::optional<int> number_in(std::initializer_list<const char*> names, int least = 1) {
  for (const char* const name : names) {
    const char* const text = std::getenv(name);
    if (int number = 0; text != nullptr && std::istringstream(text) >> number && number >= least)
      return number;
  }
  return std::nullopt;
}

std::optional<int> spread(std::optional<int> ranks, std::optional<int> nodes) {
  if (!ranks) return std::nullopt;
  return (*ranks - 1) / nodes.value_or(1) + 1;
}

// A batch script has the variables of its allocation too, but is one process. Only srun starts a
// step.
bool in_slurm_step() {
  return number_in({"SLURM_STEP_ID", "SLURM_STEPID", "SLURM_STEP_NUM_TASKS"}, 0) ||
         number_in({"SLURM_STEP_TASKS_PER_NODE", "SLURM_PROCID"});
}

// In a list such as 4(x2),3 the first two nodes have four tasks each, and the next has three.
std::optional<int> slurm_tasks(const char* variable) {
  const char* const list = std::getenv(variable);
  int node = number_in({"SLURM_NODEID"}, 0).value_or(0);
  std::istringstream entries(list == nullptr ? "" : list);
  for (std::string entry; std::getline(entries, entry, ',');) {
    std::istringstream words(entry);
    int tasks = 0;
    int nodes = 1;
    if (!(words >> tasks) || tasks < 1) break;
    if (words.peek() == '(') words.ignore(2) >> nodes;
    if (node < nodes) return tasks;
    node -= std::max(nodes, 0);
  }
  return std::nullopt;
}

std::optional<int> ranks_under_slurm() {
  if (!in_slurm_step()) return std::nullopt;
  if (const auto tasks = slurm_tasks("SLURM_STEP_TASKS_PER_NODE")) return tasks;
  if (const auto tasks = slurm_tasks("SLURM_TASKS_PER_NODE")) return tasks;
  return spread(number_in({"SLURM_STEP_NUM_TASKS", "SLURM_NTASKS"}),
                number_in({"SLURM_STEP_NUM_NODES", "SLURM_NNODES"}));
}

// These come before Slurm's, since mpirun may itself use srun to start one daemon per node.
std::optional<int> ranks_under_mpi() {
  return number_in({
      "OMPI_COMM_WORLD_LOCAL_SIZE",  // Open MPI
      "MPI_LOCALNRANKS",             // MPICH and Intel MPI
      "MV2_COMM_WORLD_LOCAL_SIZE",   // MVAPICH
      "PALS_LOCAL_SIZE",             // HPE Cray
      "PMI_LOCAL_SIZE",
  });
}

}  // namespace

int ranks_on_node() {
  if (const auto ranks = ranks_under_mpi()) return *ranks;
  if (const auto ranks = ranks_under_slurm()) return *ranks;
  if (const auto ranks = spread(number_in({"FLUX_JOB_SIZE"}), number_in({"FLUX_JOB_NNODES"})))
    return *ranks;
  // Where only the total is known, all may be here.
  return number_in({"OMPI_COMM_WORLD_SIZE", "PMI_SIZE"}).value_or(1);
}

std::optional<int> cores_per_rank() {
  if (ranks_under_mpi().value_or(0) > ranks_under_slurm().value_or(0) || !in_slurm_step())
    return std::nullopt;
  return number_in({"SLURM_CPUS_PER_TASK"});
}

}  // namespace flowlag
