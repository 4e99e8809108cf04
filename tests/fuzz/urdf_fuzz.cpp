// The input is a URDF, then optionally a form feed and an SRDF, then another and a joint_limits.yaml.
#include <array>
#include <sstream>

#include "reader_fuzz.hpp"
#include "urdf/read_urdf.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  feed(data, size, [](const std::string& text) {
    std::istringstream stream(text);
    std::array<std::string, 3> files;
    for (std::string& file : files) std::getline(stream, file, '\f');
    const cfs45::Robot robot = cfs45::detail::parse_robot(files[0], files[1], files[2]);
    require(robot.joints() > 0, "a joint");
    std::vector<cfs45::Capsule> capsules;
    require(robot.place_capsules(Eigen::VectorXd::Zero(robot.joints()), capsules).ok(), "forward kinematics");
    for (const cfs45::Capsule& capsule : capsules) {
      require(capsule.a.allFinite() && capsule.b.allFinite() && capsule.radius >= 0, "finite capsules");
    }
  });
  return 0;
}
