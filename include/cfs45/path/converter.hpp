// From a checked path to a certified motion: simplify and densify, choose the blends, and shrink those that fail.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <vector>

#include "cfs45/path/join.hpp"
#include "cfs45/path/refine.hpp"

namespace cfs45::detail::path {

class Converter {
 public:
  Converter(const Polyline& line, const LimitsView& limits, const ConvertOptions& options, const World& world)
      : line_(line),
        limits_(limits),
        options_(options),
        guard_(world, options, line.points.size()),
        route_(line, limits, options.profile),
        trial_(line.joints(), 3) {}

  /// `start` is null at rest. `motion.times` is filled if that is asked for.
  Status run(const StateView* start, bool wants_times, Motion& motion) {
    if (const Status status = guard_.check_path(line_); !status.ok()) return status;
    if (const Status status = lay_route(); !status.ok()) return status;
    if (const Status status = plan(motion.table); !status.ok()) return status;
    if (wants_times || start != nullptr) motion.times = passing_times(route_, stages_);
    Status joined;
    if (start != nullptr) joined = Joiner(line_, *start, limits_, options_, guard_).join(stages_, motion);
    if (!joined.ok()) return joined;
    const Status moving = guard_.check_moving_obstacles(motion.table);
    return moving.ok() ? joined : moving;
  }

 private:
  /// Of the deviation, for simplifying. A blend strays most at a corner and a chord between corners, so they share it.
  static constexpr double chord_share = 0.75;
  static constexpr int most_runs = 2 * max_waypoints;
  static constexpr std::size_t most_pieces = 64'000'000;  // of all joints, at 64 bytes each
  static constexpr int most_failures = 4;                 // of one corner's blends, before it becomes a stop
  static constexpr int most_rounds = 32;
  static constexpr double least_cut = 1e-3;  // of a blend that failed

  struct Record {
    Blend proven;
    int failures = 0;
  };

  Status lay_route() {
    const double deviation = options_.max_deviation * (1 - 1e-9);
    const std::vector<int> kept = simplify(line_, chord_share * deviation, [&](int first, int last) {
      return guard_.clears_cut(line_.points[first], line_.points[last]);
    });
    for (std::size_t index = 1; index < kept.size(); ++index) {
      Chord chord(line_.points[kept[index - 1]], line_.points[kept[index]], line_.joints());
      const Run whole = route_.run_along(chord, kept[index - 1]);
      const double parts = std::max(std::ceil(whole.length / options_.max_segment), parts_for_tool(chord, whole));
      if (route_.size() + parts > most_runs) {
        return {Code::capacity_exceeded, "the path would be divided into more than 2,000,000 segments"};
      }
      route_.extend(line_, chord, whole, kept[index], static_cast<int>(parts));
    }
    route_.limit_cuts(line_, deviation);
    for (int index = 0; index < route_.size() && guard_.limits_tool(); ++index) {
      Run& run = route_.runs[index];
      const double bound = guard_.tool_bound_speed(route_.nodes[index], route_.directions[index], run.length);
      run.top_speed = std::min(run.top_speed, bound);
    }
    return {};
  }

  /// The tool's lever changes along a chord, so each part gets its own top speed, and room to reach it.
  double parts_for_tool(const Chord& chord, const Run& whole) const noexcept {
    if (!guard_.limits_tool()) return 1;
    const double bound = guard_.tool_bound_speed(chord.from, chord.direction.data(), chord.length);
    if (bound >= whole.top_speed) return 1;
    const double shortest = std::max(0.2, 2 * route_.change_length(whole, 0, bound));
    return std::clamp(std::floor(whole.length / shortest), 1.0, 64.0);
  }

  Status plan(PieceTable& table) {
    records_.resize(route_.corners.size());
    for (int round = 0; round < 2 * most_rounds; ++round) {
      if (round == most_rounds) {
        for (Corner& corner : route_.corners) corner.depth = 0;
      }
      const std::vector<Blend> blends = choose_blends(route_);
      stages_ = schedule(route_, blends);
      if (pieces_in(stages_) * line_.joints() > most_pieces) {
        return {Code::capacity_exceeded, "the trajectory would have more than 64,000,000 pieces; convert it in parts"};
      }
      write(route_, stages_, table);
      if (review_tool_speed(table) && review_blends(blends)) return {};
    }
    return {Code::not_certified, "the tool's speed could not be proven to keep max_tool_speed"};
  }

  /// Lowers the top speed of each run on which the tool is too fast. Returns whether there was none.
  bool review_tool_speed(const PieceTable& table) noexcept {
    bool all_pass = true;
    for (const Stage& stage : stages_) {
      if (guard_.keeps_tool_speed(table, stage.start, stage.end())) continue;
      all_pass = false;
      const double factor = guard_.tool_slowdown(table, stage.start, stage.end());
      const auto lower = [&](int run, double speed) {
        if (speed > 0) route_.runs[run].top_speed = std::min(route_.runs[run].top_speed, factor * speed);
      };
      lower(stage.place.run, stage.turns ? stage.from : std::max(stage.from, stage.to));
      if (stage.turns) lower(stage.place.run + 1, stage.to);
    }
    return all_pass;
  }

  /// Narrows each corner whose blend cannot be proven free. Returns whether there was none.
  bool review_blends(const std::vector<Blend>& blends) noexcept {
    if (!guard_.has_robot()) return true;
    bool all_pass = true;
    for (int corner = 1; corner < route_.size(); ++corner) {
      const Blend& blend = blends[corner];
      Record& record = records_[corner];
      if (blend.in == 0 || route_.turn(corner) == 0 || blend == record.proven) continue;
      if (clears(corner, blend, 1)) {
        record.proven = blend;
        continue;
      }
      all_pass = false;
      const auto fits = [&](double scale) { return scale < least_cut || clears(corner, blend, scale); };
      double scale = ++record.failures < most_failures ? largest(0, 0.9, 3, fits) : 0;
      if (scale < least_cut) scale = 0;
      Corner& limit = route_.corners[corner];
      limit.reach = scale * std::max(blend.before(), blend.after());
      limit.depth = scale * depth(blend.ramp) * std::sqrt(blend.in * blend.out);
    }
    return all_pass;
  }

  /// Whether a blend is free when it is shrunk toward its corner by `scale`.
  bool clears(int corner, Blend blend, double scale) noexcept {
    blend.ramp = {scale * blend.ramp.duration, scale * blend.ramp.edge};
    for (int joint = 0; joint < trial_.joints(); ++joint) trial_.set_count(joint, 0);
    push_stage(route_, blend_stage(route_, corner, blend, 0), trial_);
    for (int joint = 0; joint < trial_.joints(); ++joint) {
      const Piece& last = trial_.row(joint)[trial_.count(joint) - 1];
      trial_.set_last(joint, point_at(last, last.duration));
    }
    return guard_.clears_cut(trial_, 0, trial_.duration());
  }

  const Polyline& line_;
  LimitsView limits_;
  const ConvertOptions& options_;
  Guard guard_;
  Route route_;
  std::vector<Stage> stages_;
  std::vector<Record> records_;
  PieceTable trial_;
};

}  // namespace cfs45::detail::path
