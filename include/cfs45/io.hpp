// Paths, scenes and sampled trajectories as files; see docs/formats.md. Link `cfs45::io`.
#pragma once

#include "cfs45/io/file_error.hpp"
#include "cfs45/io/files.hpp"
