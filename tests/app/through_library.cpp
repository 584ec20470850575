// Prints a result by the public header alone: through_library FILE NAME=VALUE... -- NAME=VALUE...
// The first flags are for reading, and the others for solving.
#include <iostream>
#include <span>

#include <flowlag/app.hpp>

int main(int argc, char** argv) try {
  namespace app = flowlag::app;
  app::Flags reading;
  app::Flags solving;
  app::Flags* flags = &reading;
  for (const std::string word : std::span(argv + 2, argv + argc)) {
    const std::size_t sign = word.find('=');
    if (word == "--") flags = &solving;
    if (word != "--") flags->push_back({word.substr(0, sign), word.substr(sign + 1)});
  }
  std::cout << app::solve(app::read(argv[1], reading), solving).json();
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
