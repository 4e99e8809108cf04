// Plans the same seeded moves under whichever instruction set it is built for, and audits them.
// `agreement write FILE` stores the durations; `agreement compare FILE` fails unless its own are within 0.1% of them.
#include <cstdio>
#include <fstream>
#include <string>

#include "cfs45/generate.hpp"
#include "support/audit.hpp"
#include "support/move_inputs.hpp"

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const bool writes = std::string(argv[1]) == "write";
  std::fstream file(argv[2], writes ? std::ios::out : std::ios::in);
  file.precision(17);
  int moves = 0;
  int faults = 0;
  cfs45::Trajectory<> trajectory;
  for (const support::Group group : support::all_groups) {
    for (const int joints : {1, 3, 6, 7, 13}) {
      for (const support::Move& move : support::draw_moves(group, 300, 45, joints)) {
        const support::MoveInputs<> in(move);
        for (const cfs45::Profile profile : {cfs45::Profile::smooth, cfs45::Profile::fast}) {
          const cfs45::Status status = cfs45::generate(in.start, in.target, in.limits, trajectory, {profile});
          std::string fault = status.ok() ? support::audit(trajectory, move) : status.message();
          double stored = 0;
          if (writes) {
            file << trajectory.duration() << '\n';
          } else if (!(file >> stored) || std::abs(trajectory.duration() - stored) > 1e-3 * stored) {
            fault += " takes " + std::to_string(trajectory.duration()) + " s, not " + std::to_string(stored);
          }
          if (!fault.empty()) std::printf("%s, move %d: %s\n", support::name_of(group), moves, fault.c_str());
          faults += fault.empty() ? 0 : 1;
          ++moves;
        }
      }
    }
  }
  std::printf("%s: %d moves, %d faults\n", cfs45::detail::instruction_set, moves, faults);
  return faults == 0 && file.flush() ? 0 : 1;
}
