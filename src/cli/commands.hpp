// The commands, each with its arguments. They return the exit status, and throw for status 2.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "flowlag/flowlag.hpp"
#include "io/request.hpp"
#include "study/generator.hpp"
#include "study/study.hpp"
#include "system/process.hpp"

namespace flowlag::cli {

enum Status : int {
  success = 0,
  fault_found = 1,
  bad_input = 2,
  no_plan_exists = 3,
  no_plan_found = 4,
  interrupted = interrupted_status,
};

/// What a command that reads one file of jobs was given.
struct Arguments {
  std::filesystem::path file;
  Request request;
  bool json = false;
  bool quiet = false;
};

Status solve(const Arguments& arguments);
Status schedule(const Arguments& arguments);
Status heuristic(const Arguments& arguments, std::vector<Rule> rules);
Status bound(const Arguments& arguments);
Status check(const Arguments& arguments, const std::optional<GivenPlan>& result);
Status convert(const Arguments& arguments);
Status generate(const Recipe& recipe, const std::filesystem::path& out);
/// `argv` is the whole command line, to start the program that has MPI.
Status study(StudyOptions options, bool quiet, char** argv);

/// The whole program, from arguments in UTF-8 up to a null. It reports errors and throws nothing.
Status run(char** argv);

}  // namespace flowlag::cli
