// The rest of posix/ serves in a browser too, on Emscripten's files in memory.
#include "system/memory.hpp"

namespace flowlag {

double memory_ceiling() {
  return FLOWLAG_HEAP_BYTES;
}

double peak_memory() {
  return 0;
}

void release_freed_memory() {}  // a heap of WebAssembly never shrinks

}  // namespace flowlag
