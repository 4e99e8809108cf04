// The readers on text that `decode_text` made. `file` is for messages, and `robot` may be null.
#pragma once

#include <string>
#include <string_view>

#include "cfs45/io/files.hpp"

namespace cfs45::detail {

Path parse_path(std::string_view text, const std::string& file, const Robot* robot, const ReadOptions& options);
Samples parse_samples(std::string_view text, const std::string& file, const Robot* robot, const ReadOptions& options);
Scene parse_scene(const std::string& text, const std::string& file, const Robot* robot);

}  // namespace cfs45::detail
