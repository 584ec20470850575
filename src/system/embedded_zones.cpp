// Windows and browsers have no files of time zones, so there the program carries them for cctz.
#include <algorithm>
#include <cstring>
#include <string_view>

#include <cctz/zone_info_source.h>

namespace {

using namespace std::string_view_literals;

struct ZoneFile {
  std::string_view name;
  std::string_view bytes;
};

constexpr ZoneFile zone_files[] = {
#include "zone_files.inc"
};

class EmbeddedZone : public cctz::ZoneInfoSource {
 public:
  explicit EmbeddedZone(std::string_view bytes) : rest_(bytes) {}

  std::size_t Read(void* target, std::size_t size) override {
    size = std::min(size, rest_.size());
    std::memcpy(target, rest_.data(), size);
    rest_.remove_prefix(size);
    return size;
  }

  int Skip(std::size_t size) override {
    rest_.remove_prefix(std::min(size, rest_.size()));
    return 0;
  }

 private:
  std::string_view rest_;
};

using Source = std::unique_ptr<cctz::ZoneInfoSource>;

Source embedded_zone(const std::string& name,
                     const std::function<Source(const std::string&)>& /*files*/) {
  const ZoneFile* const file = std::ranges::find(zone_files, name, &ZoneFile::name);
  return file == std::end(zone_files) ? nullptr : std::make_unique<EmbeddedZone>(file->bytes);
}

}  // namespace

cctz_extension::ZoneInfoSourceFactory cctz_extension::zone_info_source_factory = embedded_zone;
