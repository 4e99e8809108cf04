// The motion along a route as a list of ramps and cruises, its pieces, and the time at which it passes each point.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "cfs45/path/speeds.hpp"

namespace cfs45::detail::path {

/// A motion along a polyline, and when it passes each of its points.
struct Motion {
  PieceTable table;
  std::vector<double> times;
};

/// One ramp from a speed on one run to a speed on the same or the next. A cruise is a ramp that changes nothing.
struct Stage {
  double start;  ///< s
  Station place;
  bool turns;
  double from, to;
  Ramp ramp;

  double end() const noexcept { return start + ramp.duration; }
};

inline Stage blend_stage(const Route& route, int corner, const Blend& blend, double start) noexcept {
  return {start, {corner - 1, route.runs[corner - 1].length - blend.before()}, true, blend.in, blend.out, blend.ramp};
}

inline std::vector<Stage> schedule(const Route& route, const std::vector<Blend>& blends) {
  std::vector<Stage> stages;
  double time = 0;
  const auto add = [&](const Stage& stage) {
    if (stage.ramp.duration > 0) stages.push_back(stage);
    time = stage.end();
  };
  for (int index = 0; index < route.size(); ++index) {
    const Run& run = route.runs[index];
    const double entry = blends[index].out;
    const double exit = blends[index + 1].in;
    const auto [peak, cruise] = fastest_cruise(route, run, blends[index], blends[index + 1]);
    const double along = blends[index].after();
    const double cruise_from = along + route.change_length(run, entry, peak);
    add({time, {index, along}, false, entry, peak, route.change(run, entry, peak)});
    add({time, {index, cruise_from}, false, peak, peak, {cruise / peak, 0}});
    add({time, {index, cruise_from + cruise}, false, peak, exit, route.change(run, peak, exit)});
    add(blend_stage(route, index + 1, blends[index + 1], time));
  }
  return stages;
}

/// Every row must have room for the stage's pieces.
inline void push_stage(const Route& route, const Stage& stage, PieceTable& table) noexcept {
  const double* node = route.nodes[stage.place.run];
  const double* before = route.directions[stage.place.run];
  const double* after = route.directions[stage.place.run + (stage.turns ? 1 : 0)];
  for (int joint = 0; joint < route.joints(); ++joint) {
    const double velocity = stage.from * before[joint];
    const double change = stage.turns ? stage.to * after[joint] - velocity : (stage.to - stage.from) * before[joint];
    push_ramp(table, joint, stage.start, stage.ramp, node[joint] + stage.place.along * before[joint], velocity, change);
  }
  table.set_duration(stage.end());
}

/// One stage as a motion of its own, in a table with room for it.
inline void write_alone(const Route& route, Stage stage, PieceTable& table) noexcept {
  stage.start = 0;
  for (int joint = 0; joint < table.joints(); ++joint) table.set_count(joint, 0);
  push_stage(route, stage, table);
  for (int joint = 0; joint < table.joints(); ++joint) {
    const Piece& last = table.row(joint)[table.count(joint) - 1];
    table.set_last(joint, point_at(last, last.duration));
  }
}

inline std::size_t pieces_in(const std::vector<Stage>& stages) noexcept {
  std::size_t count = 0;
  for (const Stage& stage : stages) count += pieces_in(stage.ramp);
  return count;
}

inline void write(const Route& route, const std::vector<Stage>& stages, PieceTable& table) {
  table.reset(route.joints(), std::max(static_cast<int>(pieces_in(stages)), pieces_per_move));
  for (const Stage& stage : stages) push_stage(route, stage, table);
  for (int joint = 0; joint < route.joints(); ++joint) {
    const Point goal{route.nodes[route.size()][joint], 0, 0};
    table.set_last(joint, goal);
    if (stages.empty()) table.hold(joint, goal);
  }
}

/// When the motion is at the place matched with each point of the polyline.
inline std::vector<double> passing_times(const Route& route, const std::vector<Stage>& stages) {
  std::vector<double> times(route.stations.size(), stages.empty() ? 0 : stages.back().end());
  std::size_t current = 0;
  double latest = 0;
  for (std::size_t index = 0; index + 1 < times.size() && !stages.empty(); ++index) {
    const Station& station = route.stations[index];
    const auto has_begun = [&](const Stage& stage) {
      return stage.place.run < station.run || (stage.place.run == station.run && stage.place.along <= station.along);
    };
    while (current + 1 < stages.size() && has_begun(stages[current + 1])) ++current;
    const Stage& stage = stages[current];
    double ahead = station.along - stage.place.along;
    if (station.run > stage.place.run) ahead += route.runs[stage.place.run].length;
    double early = 0;
    double late = stage.ramp.duration;
    for (int step = 0; step < 53 && ahead > 0; ++step) {
      const double t = 0.5 * (early + late);
      (stage.from * t + (stage.to - stage.from) * ground(stage.ramp, t) <= ahead ? early : late) = t;
    }
    times[index] = latest = std::max(latest, stage.start + early);
  }
  return times;
}

}  // namespace cfs45::detail::path
