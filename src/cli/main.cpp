#include "cli/commands.hpp"
#include "system/binding.hpp"

int main(int /*argc*/, char** argv) {
  flowlag::leave_default_binding();
  return flowlag::cli::run(flowlag::utf8_arguments(argv));
}
