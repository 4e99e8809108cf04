// Follows a target that changes on the way, then jogs a joint up to the end of its range.
#include <cfs45/online.hpp>
#include <cmath>
#include <cstdio>

int main() {
  using Vector = cfs45::Vector<2>;
  cfs45::Limits<2> limits{Vector(1, 1), Vector(5, 5), Vector(50, 50)};
  limits.min_position = Vector(-2, -2);
  limits.max_position = Vector(2, 2);

  cfs45::OnlineGenerator<2> generator(0.004);
  cfs45::State<2> state{Vector(0, 0)}, target{Vector(1, -0.5)};
  for (int cycle = 0; !generator.finished(); ++cycle) {
    if (cycle == 100) target.position = Vector(0.3, 0.8);
    const cfs45::Status status = generator.update(state, target, limits);
    if (!status.ok()) return 1;
    // Send `state` to the controller here.
  }
  std::printf("arrived at %g, %g\n", state.position[0], state.position[1]);
  if (state.position != target.position) return 1;

  cfs45::Options jog;
  jog.control = cfs45::Control::velocity;
  target.velocity = Vector(0.5, 0);
  for (int cycle = 0; cycle < 2500; ++cycle) {  // The button is held for ten seconds.
    if (!generator.update(state, target, limits, jog).ok()) return 1;
  }
  do {
    if (!generator.stop(state, limits).ok()) return 1;
  } while (!generator.finished());
  std::printf("jogged to %g, %g\n", state.position[0], state.position[1]);
  return std::abs(state.position[0] - 2) < 1e-9 ? 0 : 1;
}
