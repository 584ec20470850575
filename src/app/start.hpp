// The orders of jobs that a request gives by name: the start, and the first and last jobs.
#pragma once

#include "io/request.hpp"

namespace flowlag {

/// The request's options for solving, with those orders. Throws InputError if an order holds a job
/// twice, or the start has all jobs but not the first and last in their places.
[[nodiscard]] Options options_for(const Instance& instance, const Request& request,
                                  Warnings& warnings);

}  // namespace flowlag
