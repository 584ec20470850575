// The columns that are machines, and the choice among them by --machines and --lag-machine.
#pragma once

#include "io/jobs/survey.hpp"

namespace flowlag {

/// Sets p1 and p2, and with --lag-machine lag, if the machines are numbered or the flags choose.
/// Throws InputError if there are more than two machines and no choice.
void place_machines(const Survey& survey, const ReadOptions& options, Places& places,
                    Warnings& warnings);

}  // namespace flowlag
