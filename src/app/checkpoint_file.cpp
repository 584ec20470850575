#include "app/checkpoint_file.hpp"

#include <cerrno>

#include "io/errors.hpp"
#include "solver/checkpoint.hpp"
#include "system/files.hpp"

namespace flowlag {

CheckpointFile::CheckpointFile(const std::filesystem::path& path) : output_(path) {
  std::error_code unknown;
  if (path == "-" || std::filesystem::is_other(path, unknown))
    throw InputError(path.string() + ": a checkpoint needs a plain file");
  output_.require_writable();
  // The file itself is replaced at each save, and would take a lock along.
  lock_path_ = weakly_canonical(absolute(path));
  lock_path_.replace_filename(path_of(".") += lock_path_.filename() += ".lock");
  lock_ = lock_byte(lock_path_, 0);
  // A run that has just ended took its file along, and a lock on that guards nothing.
  if (!lock_ || !exists(lock_path_))
    throw InputError(path.string() +
                     ": another run is using this checkpoint; wait for it, or give another file");
}

CheckpointFile::~CheckpointFile() {
  std::error_code still_open;  // as on Windows, where the file then stays
  remove(lock_path_, still_open);
}

Result CheckpointFile::solve(const Instance& instance, const Options& options, ProofLog* proof) {
  const std::filesystem::path& path = output_.path();
  File file = open_for_reading(path);
  if (!file && errno != ENOENT)
    throw std::system_error(errno, std::generic_category(), "cannot read " + path.string());
  // An empty file, as from mktemp, has nothing to lose.
  std::uintmax_t left = file ? std::filesystem::file_size(path) : 0;
  const Checkpoint::Source source = [&](std::size_t count) {
    std::string bytes(std::min<std::uintmax_t>(count, left), '\0');
    bytes.resize(std::fread(bytes.data(), 1, bytes.size(), file.get()));
    left -= bytes.size();
    return bytes;
  };
  Checkpoint checkpoint(left > 0 ? source : nullptr, [&](const Content& content) {
    try {
      file.reset();  // Windows replaces no file that is open
      output_.write(content);
      failure_.reset();
    } catch (const std::system_error& error) {
      failure_ = error;
    }
  });
  try {
    return flowlag::solve(instance, options, {}, proof, &checkpoint);
  } catch (const BadCheckpoint& error) {
    throw InputError(path.string() + ": " + error.what() +
                     "; it is left as it is (one of release 0.1 may need `--read-as 0.1`)");
  }
}

void CheckpointFile::require_saved() const {
  if (failure_) throw std::system_error(*failure_);
}

}  // namespace flowlag
