// The commands, each with its arguments. They return the exit status, and throw for status 2.
#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "flowlag/flowlag.hpp"
#include "io/charts/gantt.hpp"
#include "io/reader.hpp"
#include "replan/replan.hpp"
#include "study/generator.hpp"
#include "study/study.hpp"
#include "system/process.hpp"

namespace flowlag {
class ProofLog;
}

namespace flowlag::cli {

enum Status : int {
  success = 0,
  fault_found = 1,
  bad_input = 2,
  no_plan_exists = 3,
  no_plan_found = 4,
  interrupted = interrupted_status,
};

/// What the commands that read one instance share.
struct Source {
  std::filesystem::path file;
  ReadOptions reading;
  bool json = false;
};

/// The values of --first and --last.
struct FixedArguments {
  std::optional<std::string> first;
  std::optional<std::string> last;
};

struct SolveArguments {
  Options options;
  std::optional<std::string> start;
  FixedArguments fixed;
  std::vector<std::filesystem::path> outputs;
  std::optional<std::filesystem::path> gantt;
  std::optional<GanttRows> gantt_rows;
  std::optional<std::filesystem::path> proof;
  std::optional<std::filesystem::path> checkpoint;
  std::optional<std::string> replan;
  ReplanOptions replanning;
  std::optional<std::string> sequence;  ///< of schedule, as is the next
  std::optional<std::string> against;
  bool quiet = false;
  /// Takes the place of the solver with its status line, where there is no terminal.
  std::function<Result(const Input&, Options, ProofLog*)> solver;
};

struct CheckArguments {
  std::filesystem::path result;  ///< or a plan
  std::optional<std::string> sequence;
  std::optional<std::filesystem::path> proof;
  Options limits;  ///< of time and memory
  bool quiet = false;
};

Status solve(const Source& source, SolveArguments arguments);
Status schedule(const Source& source, const SolveArguments& arguments);
Status heuristic(const Source& source, std::vector<Rule> rules, const Options& limits);
Status bound(const Source& source, const FixedArguments& fixed, Options limits);
Status check(const Source& source, const CheckArguments& arguments);
Status convert(const Source& source);
Status generate(const Recipe& recipe, const std::filesystem::path& out);
/// `argv` is the whole command line, to start the program that has MPI.
Status study(StudyOptions options, bool quiet, char** argv);

/// The whole program, from arguments in UTF-8 up to a null. It reports errors and throws nothing.
using SolveCommand = std::function<Status(const Source&, SolveArguments)>;
Status run(char** argv, const SolveCommand& solve_command);

}  // namespace flowlag::cli
