#include <cmath>

#include "parse.hpp"
#include "reader_fuzz.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const cfs45::Robot robot = cfs45::Robot::xarm6();
  feed(data, size, [](const std::string& text) {
    const cfs45::Scene scene = cfs45::detail::parse_scene(text, "input", &robot);
    for (int id = 0; id < scene.size(); ++id) {
      const cfs45::Obstacle& obstacle = scene.obstacle(id);
      require(obstacle.max_speed() >= 0 && obstacle.rotation().isUnitary(1e-9), "a speed bound and a rotation");
      require(std::isfinite(cfs45::separate(robot.capsules(1)[0], obstacle).distance), "a distance");
    }
  });
  return 0;
}
