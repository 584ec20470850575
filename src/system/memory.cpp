#include "system/memory.hpp"

#include <malloc.h>

#include <fstream>
#include <string>

namespace flowlag {

// The figure of getrusage(2) would include the peak of the program that started this one.
double peak_memory() {
  std::ifstream status("/proc/self/status");
  double kilobytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:" && status >> kilobytes) break;
  }
  return kilobytes / 1024;
}

void release_freed_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace flowlag
