// Plans a week's orders, checks the proof, and writes the workbook: book ORDERS.csv
#include <iostream>

#include <flowlag/app.hpp>

int main(int argc, char** argv) try {
  namespace app = flowlag::app;
  if (argc != 2) throw std::invalid_argument("give the file of the orders");
  const app::Problem orders =
      app::read(argv[1], {{"clock", "2026-03-02 06:00"}, {"shifts", "Mon-Fri 06:00-22:00"}});
  const app::Plan plan = app::solve(orders, {{"proof", "plan.proof"}}, {.time_limit = 60});
  for (const std::string& warning : plan.warnings()) std::cerr << warning << '\n';
  std::cout << plan.summary();

  const app::Findings findings = app::check(orders, plan, {{"proof", "plan.proof"}});
  for (const std::string& fault : findings.faults) std::cerr << fault << '\n';
  if (!findings.valid()) return 1;
  std::cout << (findings.optimal ? "The proof holds" : "The bound holds") << '\n';
  plan.write("plan.xlsx");
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
