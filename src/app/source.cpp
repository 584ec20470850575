#include "app/source.hpp"

#include "io/contents.hpp"
#include "io/files.hpp"
#include "io/reader.hpp"
#include "replan/adoption.hpp"
#include "results/clock.hpp"

namespace flowlag {

Source::Source(const std::filesystem::path& path)
    : name_(display_name(path)),
      path_(path),
      reader_([path](const ReadOptions& options) { return read_input(path, options); }),
      reads_file_(true) {}

Source::Source(std::shared_ptr<const Input> input, std::filesystem::path path)
    : name_("the instance"),
      path_(std::move(path)),
      reader_([input = std::move(input)](const ReadOptions& options) {
        return with_options(*input, options);
      }) {}

Source Source::loaded() const {
  if (!reads_file_) return *this;
  return {name_, [name = name_, bytes = naming_file(name_, [&] { return read_bytes(path_); })](
                     const ReadOptions& options) { return parse_named(name, bytes, options); }};
}

Input Source::read(const ReadOptions& options) const {
  Input input = reader_(options);
  static_cast<void>(clock_of(input));
  return input;
}

Input Source::read_like(const Plan& plan, const ReadOptions& given) const {
  return flowlag::read_like(plan, given, [&](const ReadOptions& options) { return read(options); });
}

Input Source::read(const Request& request) const {
  if (!request.replan) return read(request.reading);
  ReadOptions given = request.reading;
  given.replanning = true;
  return read_like(read_plan(*request.replan, given), given);
}

}  // namespace flowlag
