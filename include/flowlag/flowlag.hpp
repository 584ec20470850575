// The whole public interface of the library.
#pragma once

#include "flowlag/bounds.hpp"
#include "flowlag/certificate.hpp"
#include "flowlag/heuristics.hpp"
#include "flowlag/instance.hpp"
#include "flowlag/schedule.hpp"
#include "flowlag/solve.hpp"
