#include "app/search.hpp"

#include "proof/proof_log.hpp"

namespace flowlag {

Search::Search(bool with_proof, const std::optional<std::filesystem::path>& checkpoint)
    : proof_(with_proof ? std::make_unique<ProofLog>() : nullptr) {
  if (checkpoint) checkpoint_.emplace(*checkpoint);
}

Search::~Search() = default;

Result Search::run(const Instance& instance, Options options) {
  options.certificate = true;
  Result result = checkpoint_ ? checkpoint_->solve(instance, options, proof_.get())
                              : solve(instance, options, {}, proof_.get());
  has_run_ = true;
  return result;
}

void Search::require_saved() const {
  if (checkpoint_) checkpoint_->require_saved();
}

}  // namespace flowlag
