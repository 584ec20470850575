// While it lives, printf on this thread writes 1.5 with a point, whatever locale the host program
// has set. On Windows the libraries are built so that they need no such help.
#pragma once

#include <clocale>
#ifdef __APPLE__
#include <xlocale.h>
#endif

namespace flowlag {

class PlainNumbers {
#ifndef _WIN32
 public:
  PlainNumbers() = default;
  PlainNumbers(const PlainNumbers&) = delete;
  PlainNumbers& operator=(const PlainNumbers&) = delete;
  ~PlainNumbers() { freelocale(uselocale(before_)); }

 private:
  locale_t before_ = uselocale(newlocale(LC_ALL_MASK, "C", nullptr));
#endif
};

}  // namespace flowlag
