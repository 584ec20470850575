#include <iostream>

#include <flowlag/flowlag.hpp>

int main() {
  const flowlag::Instance instance(
      {{10, 84, 53}, {31, 78, 16}, {4, 3, 17}, {76, 25, 1}, {33, 6, 22}},  // p1, lag, p2
      flowlag::LagKind::exact);
  const flowlag::Result result = flowlag::solve(instance, {.time_limit = 10});
  std::cout << result.objective << (result.optimal() ? " is optimal:" : " is the best found:");
  for (const flowlag::JobId job : result.sequence) std::cout << ' ' << instance.jobs()[job].name;
  std::cout << '\n';
}
