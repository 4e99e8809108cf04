#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace study {

enum class Planner { orrt, drgbt };
enum class Mode { regular, safe };
/// `mixed` is `smooth` for targets that are passed, and `fast` for those at rest.
enum class Generator { smooth, fast, ruckig, bisection, mixed };
enum class Setting { small_obstacles, large_obstacles, planar };
enum class Ending { reached, timeout, type1, type2 };

/// When a rung of the ladder of final velocities fails.
enum class Ladder {
  forward,  ///< If the generator refuses it, or gets there by backing up or overshooting.
  any,      ///< Only if the generator refuses it.
};

// The words for each enumeration on the command line and in the files, in the order of its values.
inline std::vector<std::string> words(Planner) { return {"orrt", "drgbt"}; }
inline std::vector<std::string> words(Mode) { return {"regular", "safe"}; }
inline std::vector<std::string> words(Generator) {
  return {"cfs45-smooth", "cfs45-fast", "ruckig", "cfs45-bisection", "cfs45-mixed"};
}
inline std::vector<std::string> words(Setting) { return {"1", "2", "planar"}; }
inline std::vector<std::string> words(Ending) { return {"reached", "timeout", "type1", "type2"}; }
inline std::vector<std::string> words(Ladder) { return {"forward", "any"}; }

template <class Enum>
std::string word(Enum value) {
  return words(value)[static_cast<std::size_t>(value)];
}

template <class Enum>
std::optional<Enum> from_word(std::string_view text) {
  const std::vector<std::string> known = words(Enum{});
  const auto found = std::find(known.begin(), known.end(), text);
  if (found == known.end()) return std::nullopt;
  return static_cast<Enum>(found - known.begin());
}

inline constexpr std::array<int, 19> paper_periods_ms{1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                                      20, 30, 40, 50, 60, 70, 80, 90, 100};

/// One combination of the study's factors: a row of results.csv.
struct Cell {
  Planner planner = Planner::drgbt;
  Mode mode = Mode::regular;
  Generator generator = Generator::smooth;
  Setting scenario = Setting::planar;
  int period_ms = 50;
  Ladder ladder = Ladder::forward;

  double period() const { return 1e-3 * period_ms; }

  static constexpr const char* columns = "planner,mode,generator,scenario,period_ms,ladder";
  std::string csv() const {
    return word(planner) + ',' + word(mode) + ',' + word(generator) + ',' + word(scenario) + ',' +
           std::to_string(period_ms) + ',' + word(ladder);
  }
};

}  // namespace study
