#include "system/launcher.hpp"

#include <cstdlib>
#include <map>
#include <string>

#include "search/setup.hpp"
#include "support/catch.hpp"
#include "system/machine.hpp"

namespace flowlag {
namespace {

using Variables = std::map<std::string, std::string>;

template <typename Ask>
auto under(const Variables& variables, const Ask& ask) {
  for (const auto& [name, value] : variables) setenv(name.c_str(), value.c_str(), 1);
  const auto answer = ask();
  for (const auto& [name, value] : variables) unsetenv(name.c_str());
  return answer;
}

int ranks(const Variables& variables) {
  return under(variables, ranks_on_node);
}

}  // namespace

TEST_CASE("each launcher tells how many ranks share the node") {
  CHECK(ranks({}) == 1);
  CHECK(ranks({{"OMPI_COMM_WORLD_SIZE", "8"}, {"OMPI_COMM_WORLD_LOCAL_SIZE", "4"}}) == 4);
  CHECK(ranks({{"PMI_SIZE", "8"}, {"MPI_LOCALNRANKS", "2"}}) == 2);
  CHECK(ranks({{"PMI_SIZE", "8"}}) == 8);
  CHECK(ranks({{"FLUX_JOB_SIZE", "9"}, {"FLUX_JOB_NNODES", "2"}}) == 5);
  CHECK(ranks({{"MPI_LOCALNRANKS", "0"}, {"PMI_SIZE", "many"}}) == 1);
}

TEST_CASE("under Slurm only the tasks of a step share the node") {
  for (const auto& [node, tasks] : {std::pair{"0", 4}, {"1", 4}, {"2", 3}, {"3", 2}}) {
    CHECK(ranks({{"SLURM_STEP_TASKS_PER_NODE", "4(x2),3,2(x5)"}, {"SLURM_NODEID", node}}) == tasks);
  }
  CHECK(ranks({{"SLURM_STEP_ID", "0"}, {"SLURM_NTASKS", "6"}, {"SLURM_NNODES", "2"}}) == 3);
  CHECK(ranks({{"SLURM_PROCID", "0"}, {"SLURM_NTASKS", "6"}, {"SLURM_TASKS_PER_NODE", "6"}}) == 1);
  CHECK(ranks({{"SLURM_STEP_TASKS_PER_NODE", "1"}, {"MPI_LOCALNRANKS", "6"}}) == 6);
}

TEST_CASE("ranks share the cores and the memory by default") {
  const Variables many{{"MPI_LOCALNRANKS", "1000"}};
  const auto threads = [] { return wanted_threads({}); };
  CHECK(under(many, threads) == 1);
  CHECK(under(many, [] { return wanted_threads({.threads = 3}); }) == 3);
  CHECK(under(many, [] { return memory_limit({}); }) == memory_limit({}) / 1000);
  CHECK(under({{"SLURM_STEP_TASKS_PER_NODE", "1000"}, {"SLURM_CPUS_PER_TASK", "2"}}, threads) ==
        std::min(2, available_cores()));
}

}  // namespace flowlag
