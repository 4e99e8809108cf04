#include "reader_fuzz.hpp"
#include "urdf/mesh.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  for (const char* const file : {"input.stl", "input.obj", "input.dae"}) {
    allow_refusal([&] { cfs45::detail::parse_mesh(std::string(data, data + size), file); });
  }
  return 0;
}
