// One whole SafeGenerator update for the xArm6 among moving boxes, beside one plain FCL distance query over the same
// capsules and boxes. Each benchmark replays a fixed run, and keeps each update's least time over the replays, so that
// the tail is the code's and not the machine's.
#include <benchmark/benchmark.h>
#include <fcl/narrowphase/distance.h>

#include <algorithm>
#include <chrono>
#include <numeric>
#include <vector>

#include "cfs45/certify.hpp"
#include "safety/hunt.hpp"

namespace {

using support::Angles;
using support::Point3;

constexpr double period = 0.004;
constexpr int updates = 10'000;
constexpr int most_near = 10;
constexpr int updates_per_query = 100;
const Point3 box_size(0.1, 0.1, 0.1);
const Point3 shoulder(0, 0, 0.3);

struct Workload {
  int boxes;     // beyond the first ten, they are 4 to 10 m away
  double speed;  // m/s, declared by every box and driven by the near ones
  cfs45::Profile profile;
  int updates_per_target;
};

/// Boxes that fly straight and bounce in a shell from 0.6 to 1.5 m around the shoulder, which overlaps the arm's reach.
class World {
 public:
  explicit World(const Workload& load) : load_(load), scene_(load.boxes) {
    support::Draws places(3);
    for (int index = 0; index < load.boxes; ++index) {
      const double distance = index < most_near ? places.uniform(0.7, 1.4) : places.uniform(4, 10);
      const Point3 center = shoulder + distance * direction(places);
      static_cast<void>(scene_.add_box(center, box_size, load.speed));
      if (index < most_near) near_.push_back({center, load.speed * direction(places)});
    }
  }

  void advance(int update) {
    if (update % load_.updates_per_target == 0) {
      const Angles pose = support::upright_pose(draws_);
      target_.position = load_.updates_per_target > 1 || update % 250 == 0 ? pose : Angles(0.999 * target_.position);
    }
    for (std::size_t index = 0; index < near_.size(); ++index) {
      auto& [center, velocity] = near_[index];
      const Point3 outward = (center - shoulder).normalized();
      const double distance = (center - shoulder).norm(), leaving = velocity.dot(outward);
      if ((distance > 1.5 && leaving > 0) || (distance < 0.6 && leaving < 0)) velocity -= 2 * leaving * outward;
      center += period * velocity;
      static_cast<void>(scene_.move(static_cast<int>(index), center));
    }
  }

  const cfs45::Scene& scene() const { return scene_; }
  const cfs45::State<6>& target() const { return target_; }

 private:
  struct Flight {
    Point3 center, velocity;
  };

  static Point3 direction(support::Draws& draws) {
    return Point3{draws.normal(1), draws.normal(1), draws.normal(1)}.normalized();
  }

  Workload load_;
  support::Draws draws_{1};
  cfs45::Scene scene_;
  std::vector<Flight> near_;
  cfs45::State<6> target_;
};

template <class Work>
double microseconds_of(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count();
}

/// The time for the distance of each moving capsule to each near box. Making and placing the shapes is not counted.
double time_fcl_query(const Angles& position, const cfs45::Scene& scene) {
  const fcl::Boxd box(box_size);
  double total = 0;
  for (const support::Rod& rod : support::xarm6_rods(position)) {
    if (rod.link == 0) continue;
    const fcl::Capsuled capsule(rod.radius, (rod.b - rod.a).norm());
    const fcl::Transform3d pose =
        Eigen::Translation3d((rod.a + rod.b) / 2) * Eigen::Quaterniond::FromTwoVectors(Point3::UnitZ(), rod.b - rod.a);
    for (int id = 0; id < std::min(scene.size(), most_near); ++id) {
      const fcl::Transform3d place(Eigen::Translation3d(scene.obstacle(id).center()));
      total += microseconds_of([&] {
        fcl::DistanceResultd result;
        benchmark::DoNotOptimize(fcl::distance(&capsule, pose, &box, place, fcl::DistanceRequestd(), result));
      });
    }
  }
  return total;
}

double mean(const std::vector<double>& values) {
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

void update(benchmark::State& state, const Workload& load) {
  const cfs45::Robot robot = cfs45::Robot::xarm6();
  cfs45::SafeOptions options;
  options.profile = load.profile;
  std::vector<double> times(updates, 1e9), queries(updates / updates_per_query, 1e9);
  int moving = 0;
  for ([[maybe_unused]] auto replay : state) {
    World world(load);
    cfs45::SafeGenerator<6> generator(robot, robot.limits<6>(), Angles(0, 0, -1.5, 0, 0, 0), options);
    moving = 0;
    for (int index = 0; index < updates; ++index) {
      const double now = index * period;
      world.advance(index);
      cfs45::SafeStep step;
      times[index] = std::min(
          times[index], microseconds_of([&] { step = generator.update(now, world.target(), world.scene(), now); }));
      if (!step.safe()) state.SkipWithError("an update was refused, or braked");
      moving += generator.at(now + period).velocity.isZero(0) ? 0 : 1;
      if (index % updates_per_query != 0) continue;
      double& query = queries[index / updates_per_query];
      query = std::min(query, time_fcl_query(generator.at(now).position, world.scene()));
    }
    state.SetIterationTime(1e-6 * mean(times));
  }
  std::sort(times.begin(), times.end());
  state.counters["mean_us"] = mean(times);
  state.counters["p99.9_us"] = times[updates - updates / 1000 - 1];
  state.counters["max_us"] = times.back();
  state.counters["fcl_us"] = mean(queries);
  state.counters["fcl/mean"] = mean(queries) / mean(times);
  state.counters["moving_%"] = 100.0 * moving / updates;
}

/// A whole move among ten static boxes.
void certify(benchmark::State& state) {
  const cfs45::Robot robot = cfs45::Robot::xarm6();
  const World world({most_near, 0, cfs45::Profile::smooth, 1});
  cfs45::Certifier certifier(robot);
  support::Draws draws(2);
  std::vector<cfs45::Trajectory<6>> moves(256);
  for (cfs45::Trajectory<6>& move : moves) {
    const cfs45::State<6> start(support::upright_pose(draws)), target(support::upright_pose(draws));
    if (!cfs45::generate(start, target, robot.limits<6>(), move).ok()) state.SkipWithError("a move failed");
  }
  std::size_t index = 0;
  cfs45::Certificate certificate;
  for ([[maybe_unused]] auto repeat : state) {
    benchmark::DoNotOptimize(certifier.certify(moves[index++ % moves.size()], world.scene(), certificate).ok());
  }
}

void replayed(benchmark::internal::Benchmark* benchmark) {
  benchmark->Iterations(5)->UseManualTime()->Unit(benchmark::kMicrosecond);
}

constexpr auto smooth = cfs45::Profile::smooth, fast = cfs45::Profile::fast;

}  // namespace

BENCHMARK_CAPTURE(update, boxes_1, Workload{1, 1.6, smooth, 250})->Apply(replayed);
BENCHMARK_CAPTURE(update, boxes_10, Workload{10, 1.6, smooth, 250})->Apply(replayed);
BENCHMARK_CAPTURE(update, boxes_100, Workload{100, 1.6, smooth, 250})->Apply(replayed);
BENCHMARK_CAPTURE(update, boxes_1000, Workload{1000, 1.6, smooth, 250})->Apply(replayed);
BENCHMARK_CAPTURE(update, boxes_10_fast_profile, Workload{10, 1.6, fast, 250})->Apply(replayed);
BENCHMARK_CAPTURE(update, boxes_10_slow_boxes, Workload{10, 0.3, smooth, 250})->Apply(replayed);
BENCHMARK_CAPTURE(update, boxes_10_target_always_new, Workload{10, 1.6, smooth, 1})->Apply(replayed);
BENCHMARK(certify)->Unit(benchmark::kMicrosecond);
BENCHMARK_MAIN();
