// For libFuzzer: any bytes as an instance, as a result and as a plan. Refusing is fine.
// A crash is a fault, and so is an instance that does not read back the same.
#include <cstdlib>

#include "check/check.hpp"
#include "io/instance_csv.hpp"
#include "io/reader.hpp"
#include "results/charts/gantt.hpp"
#include "results/result_json.hpp"

namespace flowlag {
namespace {

template <typename Read>
auto unless_refused(const Read& read) -> std::optional<decltype(read())> {
  try {
    return read();
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

void try_bytes(std::string_view bytes) {
  static const std::vector<ReadOptions> flags{
      {},
      {.machines = {1, 3}, .lag_machine = 2},
      {.rows = "machines", .columns = {{"p1", "2"}, {"p2", "M2"}}, .header = true},
      {.instance = 2, .columns = {{"job", "1"}, {"machine", "2"}, {"time", "3"}}}};
  for (const ReadOptions& options : flags) {
    const auto input = unless_refused([&] { return parse_input(std::string(bytes), options); });
    if (!input) continue;
    const std::string text = instance_csv(*input);
    if (instance_csv(parse_input(text, {})) != text) std::abort();
  }
  static const Input example{
      Instance({{10, 84, 53}, {31, 78, 16}, {4, 3, 17}, {76, 25, 1}, {33, 6, 22}})};
  unless_refused([&] { return check_result(example, parse_result(bytes)); });
  unless_refused([&] { return gantt_svg({example, result_from(example, parse_result(bytes))}); });
  unless_refused([&] { return check_plan(example, parse_plan("plan", bytes, {})); });
}

}  // namespace
}  // namespace flowlag

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  flowlag::try_bytes({data, size});
  return 0;
}
