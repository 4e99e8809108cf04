// Certifies a swing of the xArm6, first over a bare table and then with a 1 mm plate in its way.
#include <cfs45/certify.hpp>
#include <cfs45/generate.hpp>
#include <cstdio>

int main() {
  const cfs45::Robot robot = cfs45::Robot::xarm6();
  const cfs45::State<6> start(cfs45::Vector<6>(-1.5, 0.3, -1.2, 0, 0, 0));
  const cfs45::State<6> target(cfs45::Vector<6>(1.5, 0.3, -1.2, 0, 0, 0));
  cfs45::Trajectory<6> trajectory;
  if (!cfs45::generate(start, target, robot.limits<6>(), trajectory).ok()) return 1;
  cfs45::Scene scene;
  if (!scene.add_box({0, 0, -0.05}, {1.5, 1.5, 0.1}).ok()) return 1;

  cfs45::Certifier certifier(robot);
  cfs45::CertifyOptions options;
  options.margin = 0.005;
  cfs45::Certificate certificate;
  if (!certifier.certify(trajectory, scene, certificate, options).ok()) return 1;
  if (!certificate.free()) return 1;

  const int plate = scene.add_box({0.6, 0, 0.4}, {0.6, 0.001, 0.8}).obstacle;
  if (!certifier.certify(trajectory, scene, certificate, options).ok()) return 1;
  if (certificate.obstacle != plate) return 1;
  std::printf("free until %.3f s, then %s meets the plate\n", certificate.free_until,
              robot.link_name(certificate.link).c_str());
  return 0;
}
