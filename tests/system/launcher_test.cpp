#include "system/launcher.hpp"

#include <cstdlib>
#include <map>
#include <string>

#include "support/catch.hpp"
#include "support/folder.hpp"
#include "system/binding.hpp"
#include "system/machine.hpp"
#include "system/resources.hpp"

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

// A rank that a script has started for the launcher, on a node of 4096 cores.
void launch(const Folder& root, const std::string& launcher, const std::string& options,
            const std::string& variables) {
  root.write("proc/self/status", "Name:\tflowlag\nPPid:\t30\n");
  root.write("proc/self/environ", variables);
  root.write("proc/30/status", "Name:\tsh\nPPid:\t20\nCpus_allowed_list:\t0\n");
  root.write("proc/20/status",
             "Name:\t" + launcher + "\nPPid:\t0\nCpus_allowed_list:\t0-4094,5000,6000-8191\n");
  root.write("proc/20/cmdline", options);
  root.write("sys/devices/system/cpu/online", "0-5000\n");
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

TEST_CASE("the cores of a rank that is bound are not divided again") {
  const Folder root;
  const auto cores = [&](const char* count) {
    return under({{"OMPI_COMM_WORLD_LOCAL_SIZE", count}},
                 [&] { return cores_of_rank(root.path()); });
  };
  const int own = available_cores(root.path());
  launch(root, "orted", "", "");
  CHECK(find_binding(root.path()).pool.size() == 4096);
  CHECK(cores("4") == own);
  CHECK(cores("2048") == std::min(2, own));
  CHECK(cores("2049") == 1);
  root.write("proc/self/cgroup", "0::/\n");
  root.write("sys/fs/cgroup/cpu.max", "400000 100000\n");
  CHECK(cores("4") == 1);
  root.write("proc/self/cgroup", "");
  launch(root, "orted", "", "OMPI_MCA_hwloc_base_cpu_set=0,1");
  CHECK(cores("2") == std::max(1, own / 2));
  launch(root, "bash", "", "");
  CHECK(cores("2") == std::max(1, own / 2));
}

TEST_CASE("a binding counts as the default only if that is certain") {
  const auto by_default = [](const char* launcher, const char* options,
                             const std::string& variables) {
    const Folder root;
    launch(root, launcher, options, variables);
    return find_binding(root.path()).by_default;
  };
  const std::string bound = "OMPI_MCA_orte_bound_at_launch=1 ";
  CHECK(by_default("orted", "", bound));
  CHECK(by_default("prterun", "-n 1", ""));
  CHECK_FALSE(by_default("orted", "", bound + "OMPI_MCA_hwloc_base_binding_policy=core"));
  CHECK_FALSE(by_default("prterun", "--map-by slot:PE=2", ""));
  CHECK_FALSE(by_default("prterun", "-n 1 taskset -c 3", ""));
  CHECK_FALSE(by_default("prted", "", ""));
  CHECK_FALSE(by_default("hydra_pmi_proxy", "", ""));
}

}  // namespace flowlag
