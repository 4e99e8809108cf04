// A 1 kHz control loop on absolute deadlines, whose target and speed limit change on the way.
#include <cfs45/online.hpp>
#include <chrono>
#include <cstdio>
#include <thread>

int main() {
  using Vector = cfs45::Vector<3>;
  cfs45::Limits<3> limits{Vector::Constant(3), Vector::Constant(20), Vector::Constant(500)};
  cfs45::State<3> state{Vector(0, 0, 0.5)}, target{Vector(1, -0.5, 0)};
  cfs45::Options options;
  options.profile = cfs45::Profile::fast;

  cfs45::OnlineGenerator<3> generator(0.001);
  auto deadline = std::chrono::steady_clock::now();
  for (int cycle = 0; !generator.finished(); ++cycle) {
    if (cycle == 100) target.position[1] = 0.2;
    if (cycle == 200) limits.max_velocity.setConstant(1.5);  // Too fast for that now: it brakes, and is `recovering`.

    const cfs45::Status status = generator.update(state, target, limits, options);
    if (!status.ok() || status.code == cfs45::Code::overrun) {
      std::fprintf(stderr, "%s\n", status.message().c_str());
      return 1;
    }
    // Send `state` to the controller here.
    std::this_thread::sleep_until(deadline += std::chrono::milliseconds(1));
  }
  return state.position == target.position ? 0 : 1;
}
