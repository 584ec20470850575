#include "system/local_zone.hpp"

#include <windows.h>

#include <array>

namespace flowlag {

// Windows has names of its own. Since version 10 it has ICU too, which knows the usual ones.
std::string zone_of_system(const std::string& /*file*/) {
  using Lookup = int (*)(char16_t*, int, int*);
  const HMODULE icu = LoadLibraryExW(L"icu.dll", nullptr, LOAD_LIBRARY_SEARCH_SYSTEM32);
  const FARPROC address = icu != nullptr ? GetProcAddress(icu, "ucal_getDefaultTimeZone") : nullptr;
  if (address == nullptr) return {};
  std::array<char16_t, 100> name{};
  int status = 0;
  const int size =
      reinterpret_cast<Lookup>(reinterpret_cast<void*>(address))(name.data(), name.size(), &status);
  return status > 0 ? "" : std::string(name.begin(), name.begin() + size);
}

}  // namespace flowlag
