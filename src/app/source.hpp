// Where jobs come from. An earlier plan brings flags of its own, so a source is read under options
// that are known only once that plan is.
#pragma once

#include <filesystem>
#include <functional>
#include <memory>

#include "io/input.hpp"
#include "io/request.hpp"
#include "results/plan.hpp"

namespace flowlag {

class Source {
 public:
  using Reader = std::function<Input(const ReadOptions&)>;

  Source(std::string name, Reader reader) : name_(std::move(name)), reader_(std::move(reader)) {}
  /// A file, or "-" for standard input.
  explicit Source(const std::filesystem::path& path);
  /// Jobs that are read already. Only the options for the shop make a difference to them.
  /// `path` is their file, if that is known, so that no output takes its place.
  explicit Source(std::shared_ptr<const Input> input, std::filesystem::path path = {});

  /// For messages.
  [[nodiscard]] const std::string& name() const { return name_; }
  /// Of its file, or empty.
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }
  /// The same with a file's bytes in memory, so that even a pipe can be read twice.
  [[nodiscard]] Source loaded() const;

  // These throw InputError, also for a clock that could show no plan.
  [[nodiscard]] Input read(const ReadOptions& options) const;
  /// With the flags that the plan records, and on top of them those that are given.
  [[nodiscard]] Input read_like(const Plan& plan, const ReadOptions& given) const;
  /// Like the plan to `replan`, with any facts, if the request has one.
  [[nodiscard]] Input read(const Request& request) const;

 private:
  std::string name_;
  std::filesystem::path path_;
  Reader reader_;
  bool reads_file_ = false;
};

}  // namespace flowlag
