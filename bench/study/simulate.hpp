#pragma once

#include <cstdint>
#include <iosfwd>

#include "study/cell.hpp"
#include "study/outcome.hpp"

namespace study {

struct Scenario;

bool is_installed(Generator generator);

/// The columns of a trace. `kind` is `arm` for the motion made and `local` for a trajectory planned in `period`.
inline constexpr const char* trace_columns = "generator,kind,period,time,joint,position,velocity,acceleration,jerk";

/// Runs the planner until the goal, a contact or the time cap, writing the motion to `trace` if there is one.
Outcome simulate(const Cell& cell, const Scenario& scenario, std::uint64_t seed, std::ostream* trace = nullptr);

/// The same in the scenario that the seed draws.
Outcome simulate(const Cell& cell, std::uint64_t seed, std::ostream* trace = nullptr);

}  // namespace study
