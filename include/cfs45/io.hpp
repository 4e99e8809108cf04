// Paths, scenes and sampled trajectories as files. Link `cfs45::io`.
#pragma once

#include "cfs45/io/file_error.hpp"
