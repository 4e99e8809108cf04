#include <gtest/gtest.h>

#include <map>

#include "cfs45/scene.hpp"
#include "support/allocations.hpp"
#include "support/geometry_cases.hpp"

namespace {

using cfs45::Code;
using cfs45::Scene;
using Eigen::Vector3d;

TEST(Scene, IdsFollowAddsMovesAndRemovals) {
  support::RandomShapes random(9);
  Scene scene;
  std::map<int, Vector3d> centers;
  for (int step = 0; step < 3000; ++step) {
    const int id = static_cast<int>(random.number(0, 60));
    const Vector3d center = random.point(2);
    const bool present = centers.count(id) == 1;
    if (step % 4 == 0) {
      ASSERT_TRUE(centers.emplace(scene.add_sphere(center, 0.1).obstacle, center).second);
    } else if (step % 4 == 1) {
      ASSERT_EQ(scene.move(id, center).ok(), present);
      if (present) centers[id] = center;
    } else {
      ASSERT_EQ(scene.remove(id).ok(), present);
      centers.erase(id);
    }
    ASSERT_EQ(scene.size(), static_cast<int>(centers.size()));
    for (int index = 0; index < scene.size(); ++index) {
      const Vector3d& expected = centers.at(scene.id_at(index));
      ASSERT_EQ(scene.obstacle(scene.id_at(index)).center(), expected);
      ASSERT_NEAR(cfs45::detail::bounds_in(scene)[index].upper.x(), expected.x() + 0.1, 1e-9);
    }
  }
  scene.clear();
  EXPECT_FALSE(scene.contains(0));
  EXPECT_EQ(scene.add_sphere({0, 0, 0}, 1).obstacle, 0);
}

TEST(Scene, BoundsAndReachEncloseEveryShapeAfterAMove) {
  support::RandomShapes random(10);
  for (const support::Body::Kind kind : support::body_kinds) {
    for (int run = 0; run < 2000; ++run) {
      support::Body body = random.body(kind);
      Scene scene(1);
      ASSERT_TRUE(body.add_to(scene).ok());
      body.center = random.point(1);
      body.rotation = random.rotation();
      ASSERT_TRUE(scene.move(0, body.center, Eigen::Quaterniond(3 * Eigen::Quaterniond(body.rotation).coeffs())).ok());
      const Vector3d point = body.center + random.point(0.6);
      const double truth =
          std::max(0.0, support::local_distance(body.rotation.transpose() * (point - body.center), body));
      const auto& box = *cfs45::detail::bounds_in(scene);
      ASSERT_LE((box.lower - point).cwiseMax(point - box.upper).cwiseMax(0.0).norm(), truth);
      ASSERT_LE((point - body.center).norm() - cfs45::detail::solid_of(scene.obstacle(0)).reach, truth + 1e-15);
    }
  }
}

TEST(Scene, DoesNotAllocateUpToItsCapacityNorDoesItsCopy) {
  const Scene original(4);
  Scene scene = original, snapshot(4);
  const auto work = [&] {
    EXPECT_TRUE(scene.add_box({0, 0, 0}, {1, 1, 1}).ok() && scene.add_sphere({0, 0, 0}, 1).ok());
    EXPECT_TRUE(scene.add_capsule({0, 0, 0}, 1, 1).ok() && scene.add_cylinder({0, 0, 0}, 1, 1).ok());
    EXPECT_EQ(scene.add_sphere({0, 0, 0}, 1).code, Code::capacity_exceeded);
    EXPECT_TRUE(scene.move(1, {1, 2, 3}).ok() && scene.remove(2).ok() && scene.set_max_speed(0, 1).ok());
    EXPECT_EQ(scene.add_sphere({0, 0, 0}, 1).obstacle, 2);
    EXPECT_TRUE(scene.set_name(2, "a name that is too long for a short string").ok());
    snapshot = scene;
  };
  EXPECT_EQ(support::allocations_in(work), 0);
  EXPECT_EQ(cfs45::detail::bounds_in(snapshot)[0].max_speed, 1);
}

TEST(Scene, AReusedIdInheritsNeitherNameNorAllowedContacts) {
  Scene scene;
  const int table = scene.add_box({0, 0, 0}, {1, 1, 1}).obstacle, ball = scene.add_sphere({0, 0, 0}, 1).obstacle;
  ASSERT_TRUE(scene.set_name(table, "table").ok() && scene.allow_contact(1, table).ok());
  EXPECT_EQ(scene.find("table"), table);
  EXPECT_EQ(scene.find(""), -1);
  EXPECT_TRUE(scene.obstacle(table).may_touch(1));
  EXPECT_FALSE(scene.obstacle(table).may_touch(2) || scene.obstacle(ball).may_touch(1));
  EXPECT_FALSE(scene.set_name(ball, "table").ok());

  ASSERT_TRUE(scene.remove(table).ok());
  ASSERT_EQ(scene.add_sphere({0, 0, 0}, 1).obstacle, table);
  EXPECT_STREQ(scene.name(table), "");
  EXPECT_FALSE(scene.obstacle(table).may_touch(1));
}

TEST(Scene, RefusesBadInputAndStaysAsItWas) {
  Scene scene;
  const Vector3d center(1, 2, 3), size(1, 1, 1);
  ASSERT_TRUE(scene.add_box(center, size, 0.5).ok());
  for (const double bad : {std::numeric_limits<double>::quiet_NaN(), cfs45::detail::infinity, -2e6, 2e6}) {
    const Vector3d vector(0, bad, 0);
    for (const cfs45::Status& status :
         {scene.add_box(vector, size), scene.add_box(center, vector), scene.add_box(center, size, bad),
          scene.add_box(center, size, 0, {1, 0, bad, 0}), scene.add_sphere(center, bad),
          scene.add_capsule(center, 1, bad), scene.add_cylinder(center, bad, 1), scene.add_hull(center, {size, vector}),
          scene.move(0, vector), scene.move(0, size, {bad, 0, 0, 0}), scene.set_max_speed(0, bad)}) {
      EXPECT_EQ(status.code, Code::invalid_argument) << bad;
    }
  }
  for (const cfs45::Status& status :
       {scene.add_box(center, -size), scene.add_sphere(center, -1), scene.add_sphere(center, 1, -1),
        scene.add_hull(center, {}), scene.move(0, size, {0, 0, 0, 0}), scene.move(1, size), scene.remove(-5),
        scene.set_name(0, std::string(64, 'x')), scene.allow_contact(256, 0), scene.allow_contact(1, 1)}) {
    EXPECT_EQ(status.code, Code::invalid_argument) << status.message();
  }
  EXPECT_EQ(scene.size(), 1);
  EXPECT_EQ(scene.obstacle(0).center(), center);
  EXPECT_EQ(scene.obstacle(0).max_speed(), 0.5);
  EXPECT_TRUE(Scene(0).add_sphere(center, 1).ok());
  EXPECT_EQ(Scene(-1).add_sphere(center, 1).code, Code::capacity_exceeded);
}

}  // namespace
