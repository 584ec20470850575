#include "system/binding.hpp"

#ifdef __linux__
#include <sched.h>
#endif

#include <algorithm>
#include <fstream>
#include <initializer_list>
#include <iterator>
#include <sstream>
#include <string>

namespace flowlag {
namespace {

using Words = std::initializer_list<std::string_view>;

std::string proc_text(const std::filesystem::path& file) {
  std::ostringstream text;
  text << std::ifstream(file).rdbuf();
  return text.str();
}

// The word after the label, in the status of a process.
std::string status_of(const std::filesystem::path& process, std::string_view label) {
  std::ifstream status(process / "status");
  for (std::string word; status >> word;) {
    if (word == label && status >> word) return word;
  }
  return {};
}

// From a list such as 0-3,8.
std::vector<int> cores_in(const std::string& list) {
  std::vector<int> cores;
  std::istringstream ranges(list);
  for (int first = 0; ranges >> first; ranges.ignore()) {
    int last = first;
    if (ranges.peek() == '-') ranges.ignore() >> last;
    for (int core = first; core <= last; ++core) cores.push_back(core);
  }
  return cores;
}

bool starts_with_any(std::string_view text, Words words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return text.starts_with(word); });
}

bool holds_any(const std::string& text, Words words) {
  return std::ranges::any_of(
      words, [&](std::string_view word) { return text.find(word) != std::string::npos; });
}

// The nearest among the ancestors, as a script may stand between. Empty if there is none.
std::filesystem::path launching_process(const std::filesystem::path& proc) {
  std::string id = status_of(proc / "self", "PPid:");
  for (; !id.empty(); id = status_of(proc / id, "PPid:")) {
    if (starts_with_any(status_of(proc / id, "Name:"), {"mpirun", "mpiexec", "orterun", "orted",
                                                        "prterun", "prted", "hydra_pmi_proxy"}))
      return proc / id;
  }
  return {};
}

}  // namespace

Binding find_binding(const std::filesystem::path& root) {
  const std::filesystem::path launcher = launching_process(root / "proc");
  if (launcher.empty()) return {};
  // Open MPI 4 hands its options to each rank as variables. Version 5 has them only in the command
  // of prterun, which the other nodes do not see.
  const std::string variables = proc_text(root / "proc/self/environ");
  const std::string options = variables + proc_text(launcher / "cmdline");
  // With these, all ranks may be on the same few cores.
  if (holds_any(options, {"hwloc_base_cpu_", "hwloc_default_cpu_list", "-cpu-set", "-cpu-list",
                          "pe-list", "PE-LIST", "taskset", "numactl"}))
    return {};

  Binding binding;
  std::ranges::set_intersection(cores_in(status_of(launcher, "Cpus_allowed_list:")),
                                cores_in(proc_text(root / "sys/devices/system/cpu/online")),
                                std::back_inserter(binding.pool));
  const bool options_known = holds_any(variables, {"OMPI_MCA_orte_bound_at_launch="}) ||
                             status_of(launcher, "Name:") == "prterun";
  binding.by_default =
      options_known && !holds_any(options, {"-bind-to", "-map-by", "rankfile", "binding_policy",
                                            "mapping_policy", "cpus_per_rank", "-cpus-per-"});
  return binding;
}

void leave_default_binding() {
#ifdef __linux__
  const Binding binding = find_binding();
  if (!binding.by_default) return;
  cpu_set_t cores{};
  for (const int core : binding.pool) CPU_SET(core, &cores);
  sched_setaffinity(0, sizeof cores, &cores);  // if it fails, the binding stays and is counted
#endif
}

}  // namespace flowlag
