#include "proof/packer.hpp"

#include <zlib.h>

#include <new>

#include "system/tasks.hpp"

namespace flowlag {

constexpr int gzip_window = 16 + 9;

// Differences of potentials are small but hardly repeat, so a search for matches gains nothing.
std::string Packer::take() {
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

// A member ends with the size of its content.
Unpacker::Unpacker(const std::vector<std::string>& members, double most_bytes) {
  std::vector<std::size_t> starts{0};
  for (const std::string& member : members) {
    if (member.size() < 4) throw BadCheckpoint();
    std::size_t size = 0;
    for (auto byte = member.rbegin(); byte != member.rbegin() + 4; ++byte)
      size = 256 * size + static_cast<unsigned char>(*byte);
    starts.push_back(starts.back() + size);
  }
  if (static_cast<double>(starts.back()) > most_bytes) throw BadCheckpoint();
  bytes_.resize(starts.back());
  for_each_task(members.size(), [&](std::size_t index) {
    z_stream stream{};
    if (inflateInit2(&stream, gzip_window) != Z_OK) throw std::bad_alloc();
    stream.next_in = reinterpret_cast<Bytef*>(const_cast<char*>(members[index].data()));
    stream.avail_in = members[index].size();
    stream.next_out = reinterpret_cast<Bytef*>(bytes_.data() + starts[index]);
    stream.avail_out = starts[index + 1] - starts[index];
    const int status = inflate(&stream, Z_FINISH);
    inflateEnd(&stream);
    if (status != Z_STREAM_END) throw BadCheckpoint();
  });
}

}  // namespace flowlag
