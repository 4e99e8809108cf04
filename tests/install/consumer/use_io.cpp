#include <cfs45/io.hpp>
#include <cfs45/urdf.hpp>

int main(int count, char** arguments) {
  const std::string data = count > 1 ? arguments[1] : ".";
  if (cfs45::read_scene(data + "/shelf_scene.yaml").size() == 0) return 1;
  try {
    cfs45::read_urdf(data + "/shelf_scene.yaml");
  } catch (const cfs45::FileError&) {
    return 0;
  }
  return 1;
}
