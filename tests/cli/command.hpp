#pragma once

#include <gtest/gtest.h>
#include <sys/wait.h>

#include <cstdlib>
#include <string>

#include "support/scratch.hpp"

/// Runs the built command in a folder of its own that holds the demo's path.csv and scene.yaml.
class Command : public testing::Test {
 protected:
  Command() {
    std::filesystem::copy(CFS45_SOURCE_DIR "/examples/data/shelf_path.csv", scratch.path("path.csv"));
    std::filesystem::copy(CFS45_SOURCE_DIR "/examples/data/shelf_scene.yaml", scratch.path("scene.yaml"));
  }

  /// Returns the exit code, and keeps what was printed.
  int run(const std::string& arguments) {
    const std::string line = "cd '" + scratch.path("") + "' && '" CFS45_COMMAND "' " + arguments + " >stdout 2>stderr";
    const int status = std::system(line.c_str());
    printed = scratch.read("stdout") + scratch.read("stderr");
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  testing::AssertionResult says(const std::string& part) const {
    if (printed.find(part) != std::string::npos) return testing::AssertionSuccess();
    return testing::AssertionFailure() << "no \"" << part << "\" in:\n" << printed;
  }

  support::Scratch scratch;
  std::string printed;
};
