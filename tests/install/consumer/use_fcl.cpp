#include <fcl/geometry/shape/sphere.h>

#include <cfs45/fcl.hpp>

int main() {
  cfs45::Scene scene;
  const fcl::CollisionObjectd ball(std::make_shared<fcl::Sphered>(0.5));
  return cfs45::add_fcl_object(scene, ball).ok() && scene.size() == 1 ? 0 : 1;
}
