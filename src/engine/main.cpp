// The program as the page runs it: `flowlag_engine MODE ARGUMENTS`, with the arguments of flowlag.
//
// | MODE                      | Then `solve`                                               |
// |---------------------------|------------------------------------------------------------|
// | read                      | only says how the file is read                             |
// | run                       | reports its progress                                       |
// | interrupted, memory_limit | writes what a run had reached by the report in /last.json |
#include "engine/outline.hpp"
#include "engine/watched.hpp"
#include "io/files.hpp"

int main(int argc, char** argv) {
  using namespace flowlag;
  if (argc < 2) return cli::bad_input;
  const std::string_view mode = argv[1];
  const auto solver = [&](const Input& input, const Options& options, ProofLog* proof) {
    if (mode == "run") return engine::solve_watched(input, options, proof);
    return engine::salvage(
        input, options, read_bytes("/last.json"),
        mode == "memory_limit" ? StopReason::memory_limit : StopReason::interrupted);
  };
  return cli::run(argv + 1, [&](const cli::Source& source, cli::SolveArguments arguments) {
    if (mode == "read") return engine::print_outline(source, arguments);
    arguments.solver = solver;
    return cli::solve(source, std::move(arguments));
  });
}
