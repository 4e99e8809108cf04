// The cost of a call through libcfs45.so beside the same call in C++ with a fixed joint count.
#include <benchmark/benchmark.h>
#include <cfs45.h>

#include <algorithm>
#include <cfs45/online.hpp>
#include <cfs45/safe.hpp>
#include <ctime>
#include <deque>
#include <string>

#include "support/c_moves.hpp"
#include "support/move_inputs.hpp"

namespace {

constexpr int batch = 64;  // few enough that both sides' inputs stay in the cache

template <class Call>
double nanoseconds_a_call(const Call& call) {
  constexpr int rounds = 8;
  timespec before, after;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &before);
  for (int index = 0; index < rounds * batch; ++index) benchmark::DoNotOptimize(call(index % batch));
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &after);
  return (1e9 * (after.tv_sec - before.tv_sec) + (after.tv_nsec - before.tv_nsec)) / (rounds * batch);
}

/// Takes the two in turn and reports the least time of each. Both return whether the call worked.
template <class Cpp, class C>
void compare(benchmark::State& state, const Cpp& cpp, const C& c) {
  for (int index = 0; index < batch; ++index) {
    if (!cpp(index) || !c(index)) return state.SkipWithError("a call failed");
  }
  double cpp_time = 1e300, c_time = 1e300;
  while (state.KeepRunning()) {
    cpp_time = std::min(cpp_time, nanoseconds_a_call(cpp));
    c_time = std::min(c_time, nanoseconds_a_call(c));
  }
  state.counters["cpp_ns"] = cpp_time;
  state.counters["c_ns"] = c_time;
  state.counters["ratio"] = c_time / cpp_time;
}

template <int Joints>
struct Workload {
  Workload(support::Group group, cfs45::Profile profile) {
    for (const support::Move& move : support::draw_moves(group, batch, 1, Joints)) {
      cpp.emplace_back(move);
      c.emplace_back(move);
    }
    options.profile = profile;
    cfs45_options_init(&c_options, sizeof c_options);
    c_options.profile = static_cast<int32_t>(profile);
  }

  bool generate(int i) { return cfs45::generate(cpp[i].start, cpp[i].target, cpp[i].limits, trajectory, options).ok(); }
  bool c_generate(int i) {
    return cfs45_generate(&c[i].start, &c[i].target, &c[i].limits, c_trajectory.handle, &c_options, &status) >= 0;
  }

  std::deque<support::MoveInputs<Joints>> cpp;
  std::deque<support::CMove> c;
  cfs45::Options options;
  cfs45_options c_options;
  cfs45::Trajectory<Joints> trajectory;
  support::CTrajectory c_trajectory{Joints};
  cfs45::State<Joints> state, c_state;
  cfs45_state_out out{Joints, c_state.position.data(), c_state.velocity.data(), c_state.acceleration.data()};
  cfs45_status status;
};

template <int Joints>
void generate(benchmark::State& state, support::Group group, cfs45::Profile profile) {
  Workload<Joints> work(group, profile);
  compare(
      state, [&](int i) { return work.generate(i); }, [&](int i) { return work.c_generate(i); });
}

template <int Joints>
void at(benchmark::State& state) {
  Workload<Joints> work(support::Group::retarget, cfs45::Profile::fast);
  if (!work.generate(0) || !work.c_generate(0)) return state.SkipWithError("a call failed");
  const double step = work.trajectory.duration() / batch;
  const auto cpp = [&](int i) {
    work.trajectory.at(i * step, work.state);
    benchmark::DoNotOptimize(work.state);
    return true;
  };
  compare(state, cpp,
          [&](int i) { return cfs45_trajectory_at(work.c_trajectory.handle, i * step, &work.out, &work.status) >= 0; });
}

/// A new target every 64 cycles, so nearly every call only steps along the running plan.
template <int Joints>
void online(benchmark::State& state) {
  Workload<Joints> work(support::Group::rest, cfs45::Profile::smooth);
  cfs45::OnlineGenerator<Joints> generator(0.001);
  cfs45_online_generator* handle = nullptr;
  cfs45_online_generator_create(0.001, Joints, &handle, nullptr);
  int cpp_target = 0, c_target = 0;
  const auto cpp = [&](int i) {
    const auto& move = work.cpp[(cpp_target += i == 0) % batch];
    return generator.update(work.state, move.target, move.limits, work.options).ok();
  };
  compare(state, cpp, [&](int i) {
    const auto& move = work.c[(c_target += i == 0) % batch];
    return cfs45_online_generator_update(handle, &work.out, &move.target, &move.limits, &work.c_options,
                                         &work.status) >= 0;
  });
  cfs45_online_generator_destroy(handle);
}

/// An xArm6 that turns back every 64 updates, among ten spheres that may move.
void safe_update(benchmark::State& state) {
  const cfs45::Robot robot = cfs45::Robot::xarm6();
  cfs45::State<6> ends[2];
  ends[0].position << -1, 0, -1.5, 0, 0, 0;
  ends[1].position << 1, -0.3, -1.2, 0.5, 0.2, 0;
  cfs45::SafeGenerator<6> generator(robot, robot.limits<6>(), ends[0].position);
  cfs45::Scene scene;

  cfs45_robot* c_robot = nullptr;
  cfs45_scene* c_scene = nullptr;
  cfs45_safe_generator* handle = nullptr;
  cfs45_limits limits{};
  cfs45_robot_xarm6(&c_robot, nullptr);
  cfs45_robot_limits(c_robot, &limits, nullptr);
  cfs45_scene_create(0, &c_scene, nullptr);
  cfs45_safe_generator_create(c_robot, &limits, ends[0].position.data(), 6, nullptr, &handle, nullptr);
  for (int ball = 0; ball < 10; ++ball) {
    const Eigen::Vector3d center(std::cos(ball), std::sin(ball), 0.5);
    (void)scene.add_sphere(center, 0.05, 1.6);
    cfs45_scene_add_sphere(c_scene, center.data(), 0.05, 1.6, nullptr, nullptr);
  }

  int cpp_tick = 0, c_tick = 0;
  const auto cpp = [&](int /*index*/) {
    const double now = 0.004 * ++cpp_tick;
    return generator.update(now, ends[cpp_tick / batch % 2], scene, now).status.ok();
  };
  compare(state, cpp, [&](int /*index*/) {
    const double now = 0.004 * ++c_tick;
    const cfs45_state target{6, ends[c_tick / batch % 2].position.data(), nullptr, nullptr};
    cfs45_safe_step step;
    cfs45_status status;
    return cfs45_safe_generator_update(handle, now, &target, c_scene, now, &step, &status) >= 0;
  });
  cfs45_safe_generator_destroy(handle);
  cfs45_scene_destroy(c_scene);
  cfs45_robot_destroy(c_robot);
}

template <int Joints>
void add_benchmarks() {
  const auto add = [](const std::string& name, auto... run) {
    benchmark::RegisterBenchmark((name + "/" + std::to_string(Joints)).c_str(), run...)->Iterations(150);
  };
  add("generate/rest/smooth", generate<Joints>, support::Group::rest, cfs45::Profile::smooth);
  add("generate/rest/fast", generate<Joints>, support::Group::rest, cfs45::Profile::fast);
  add("generate/retarget/smooth", generate<Joints>, support::Group::retarget, cfs45::Profile::smooth);
  add("generate/retarget/fast", generate<Joints>, support::Group::retarget, cfs45::Profile::fast);
  add("at", at<Joints>);
  add("online_update", online<Joints>);
  if (Joints == 6) add("safe_update", safe_update);
}

}  // namespace

int main(int count, char** arguments) {
  add_benchmarks<6>();
  add_benchmarks<7>();
  benchmark::AddCustomContext("libcfs45 instruction set", cfs45_instruction_set());
  benchmark::Initialize(&count, arguments);
  benchmark::RunSpecifiedBenchmarks();
}
