// Proofs that a motion is free of contact, and the clearances that planners are built on.
#pragma once

#include "cfs45/robot.hpp"
#include "cfs45/safety/bubble.hpp"
#include "cfs45/safety/certifier.hpp"
#include "cfs45/scene.hpp"
