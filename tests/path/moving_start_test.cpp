// Splicing a path into a running motion.
#include "helpers.hpp"

namespace path_test {

TEST(MovingStart, TheRestOfARunningPathIsTakenOverAtLittleCost) {
  Draws draws(7);
  double over = 0;
  int count = 0;
  for (PathCase path : planned_paths()) {
    path.options.profile = profiles[count % 2];
    const Converted running = converted(path);
    const double time = draws.uniform(0, running.trajectory.duration());
    const double duration = duration_of(rest_of(path, running, time), path.options.profile);
    over += duration - (running.trajectory.duration() - time);
    ++count;
  }
  EXPECT_LT(over / count, 0.03);
}

TEST(MovingStart, AwkwardAndGrazingSplicesAreRightOrRefused) {
  int refused = 0;
  for (int seed = 0; seed < 420; ++seed) {
    const PathCase path = seed < 400 ? awkward_path(seed) : grazing_path(seed);
    const Converted running = converted(path);
    const PathCase rest = rest_of(path, running, Draws(seed).uniform(0, running.trajectory.duration()));
    const Converted result = converted(rest);
    if (result.status.ok()) {
      ASSERT_EQ(path_fault(rest, result), "") << "seed " << seed;
    } else {
      ++refused;
    }
  }
  EXPECT_LT(refused, 15);
}

TEST(MovingStart, ASpliceThatMeetsTheVeryEndAddsNoSliverOfIt) {
  for (const int seed : {23965, 52761}) {
    const PathCase path = awkward_path(seed);
    const Converted running = converted(path);
    EXPECT_EQ(path_fault(rest_of(path, running, Draws(seed).uniform(0, running.trajectory.duration()))), "") << seed;
  }
}

TEST(MovingStart, AnyDirectionWillDoIfTheArmCanStopWithinTheDeviation) {
  Draws draws(3);
  std::vector<PathCase> paths = planned_paths();
  for (PathCase& path : paths) {
    path.is_xarm6 = false;
    path.limits.min_position = path.limits.max_position = std::nullopt;
    path.options.start_velocity = 1.2 * random_direction(draws, 6);
    path.options.start_acceleration = 5 * random_direction(draws, 6);
    for (const Profile profile : profiles) audited(path, profile);
  }
}

TEST(MovingStart, FullSpeedIntoAPathThatBeginsWhereTheArmWouldStop) {
  Draws draws(5);
  for (int trial = 0; trial < 30; ++trial) {
    const Waypoint heading = random_direction(draws, 6);
    const cfs45::State<> now(Waypoint::Zero(6), 3.1 * heading / heading.cwiseAbs().maxCoeff());
    PathCase path = plain_path({now.position});
    cfs45::Trajectory<> braking;
    ASSERT_TRUE(cfs45::stop(now, path.limits, braking).ok());
    path.waypoints.push_back(braking.at(braking.duration()).position);
    for (int corner = 0; corner < 3; ++corner)
      path.waypoints.push_back(path.waypoints.back() + random_direction(draws, 6));
    path.options.start_velocity = now.velocity;
    for (const Profile profile : profiles) audited(path, profile);
  }
}

TEST(MovingStart, AlongTheLineItNeedsNoDeviationAndKeepsItsSpeed) {
  PathCase path = plain_path(divided(in_plane({{0, 0}, {2, 1}, {2, 2}}), 0.05), 0);
  path.options.start_velocity = Waypoint{{3, 1.5}};
  for (const Profile profile : profiles) {
    const Converted result = audited(path, profile);
    for (const double time : {0.05, 0.1, 0.2}) EXPECT_GT(speed_at(result, time), 3);
  }
}

TEST(MovingStart, StopsNearTheStartAreKept) {
  PathCase path = plain_path(in_plane({{0, 0}, {0.1, 0}, {1, 0}}));
  path.options.start_velocity = Waypoint{{0.8, 0.3}};
  for (const int stop : {0, 1}) {
    path.options.stops = {stop};
    for (const Profile profile : profiles) EXPECT_GT(audited(path, profile).times[stop], 0);
  }
  path.waypoints.resize(1);
  path.options.stops.clear();
  EXPECT_GT(duration_of(path, Profile::smooth), 0);
}

TEST(MovingStart, AStartBeyondTheLimitsRecovers) {
  PathCase path = plain_path(in_plane({{0, 0}, {3, 0}, {3, 1}}));
  path.options.start_velocity = Waypoint{{3.5, 0}};
  for (const Profile profile : profiles) EXPECT_EQ(audited(path, profile).status.code, Code::recovering);
}

TEST(MovingStart, WhatCannotBeKeptIsRefused) {
  PathCase across = plain_path(in_plane({{0, 0}, {1, 0}}));
  across.options.start_velocity = Waypoint{{0, 3}};
  EXPECT_EQ(converted(across).status.code, Code::unreachable);
  across.options.max_deviation = 0.3;
  audited(across, Profile::smooth);

  const Waypoint here{{0, -0.3, -1.2, 0, 0.6, 0}};
  PathCase path = xarm6_path({here, here - Waypoint::Unit(6, 0)});
  path.options.start_velocity = 1.4 * Waypoint::Unit(6, 0);
  audited(path, Profile::fast);
  path.options.max_tool_speed = 0.2;
  EXPECT_EQ(converted(path).status.code, Code::unreachable);
  path.options.max_tool_speed = INFINITY;
  path.bodies = {Body::box({0.7, 1, 0.5}, {0.7, 0.01, 1})};
  path.bodies[0].center.y() -= clearance(xarm6_rods(here), path.bodies) - 0.005;
  EXPECT_EQ(converted(path).status.code, Code::not_certified);
}

}  // namespace path_test
