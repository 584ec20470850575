#include "proof/packer.hpp"

#include <zlib.h>

#include <new>

namespace flowlag {

// Differences of potentials are small but hardly repeat, so a search for matches gains nothing.
std::string Packer::take() {
  constexpr int gzip_window = 16 + 9;
  constexpr int memory_level = 8;
  z_stream stream{};
  if (deflateInit2(&stream, 1, Z_DEFLATED, gzip_window, memory_level, Z_RLE) != Z_OK)
    throw std::bad_alloc();
  std::string packed(deflateBound(&stream, bytes_.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(bytes_.data());
  stream.avail_in = bytes_.size();
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = packed.size();
  deflate(&stream, Z_FINISH);  // with that much room, it cannot fail
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  bytes_.clear();
  return packed;
}

}  // namespace flowlag
