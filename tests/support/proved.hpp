// A solve with its proof in a file.
#pragma once

#include <zlib.h>

#include <fstream>

#include "proof/proof_log.hpp"
#include "solver/solve.hpp"
#include "support/folder.hpp"
#include "support/proofs.hpp"

namespace flowlag {

struct Proved {
  Result result;
  Folder folder;

  // A `broken` solver may throw from its last guard, when its proof is complete.
  Proved(const Instance& instance, const Options& options, const Parameters& parameters,
         bool broken = false) {
    ProofLog log;
    try {
      result = solve(instance, options, parameters, &log);
    } catch (const std::logic_error&) {
      if (!broken) throw;
    }
    std::ofstream file(path(), std::ios::binary);
    log.write([&](std::string_view bytes) { file << bytes; });
  }

  [[nodiscard]] std::filesystem::path path() const { return folder.path() / "proof"; }

  [[nodiscard]] Numbers numbers() const {
    const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path().c_str(), "rb"), gzclose);
    gzseek(file.get(), proof_magic.size(), SEEK_SET);
    Numbers numbers;
    std::uint64_t bits = 0;
    for (int byte = 0, shift = 0; (byte = gzgetc(file.get())) >= 0;) {
      bits |= std::uint64_t{byte % 128U} << std::exchange(shift, byte < 128 ? 0 : shift + 7);
      if (byte >= 128) continue;
      numbers.push_back(static_cast<std::int64_t>(bits / 2 ^ -(bits % 2)));
      bits = 0;
    }
    return numbers;
  }
};

}  // namespace flowlag
