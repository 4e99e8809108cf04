#include "urdf/enclose.hpp"

#include <map>
#include <random>
#include <set>

#include "cfs45/core/numbers.hpp"
#include "urdf/capsule_fit.hpp"

namespace cfs45::detail {
namespace {

/// The side `normal . x <= offset`.
struct HalfSpace {
  Vector3d normal;
  double offset;

  double height(const Vector3d& point) const { return normal.dot(point) - offset; }
  bool operator==(const HalfSpace& other) const { return normal == other.normal && offset == other.offset; }
};
using Cell = std::vector<HalfSpace>;

/// Keeps `side` of an earlier cell, and makes the rest of it a new one.
struct Cut {
  std::size_t cell;
  HalfSpace side;
};

struct Partition {
  std::vector<Cut> cuts;
  std::vector<Cell> cells;
  std::vector<Capsule> capsules;  // one a cell
  double cost = infinity;
};

constexpr int search_rounds = 2, final_rounds = 24;

void clip(std::vector<Vector3d>& polygon, const HalfSpace& side, std::vector<Vector3d>& kept) {
  kept.clear();
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Vector3d &from = polygon[i], &to = polygon[i + 1 < polygon.size() ? i + 1 : 0];
    const double before = side.height(from), after = side.height(to);
    if (before <= 0) kept.push_back(from);
    if ((before <= 0) != (after <= 0)) kept.emplace_back(from + before / (before - after) * (to - from));
  }
  polygon.swap(kept);
}

/// The corners of the cell that may be inside the solid, which `whole` holds.
void add_corners(const Cell& cell, const Capsule& whole, std::vector<Ball>& balls) {
  const double slack = 1e-6 * whole.radius;
  for (std::size_t i = 0; i < cell.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        const Vector3d &u = cell[i].normal, &v = cell[j].normal, &w = cell[k].normal;
        const Vector3d corner =
            (cell[i].offset * cross(v, w) + cell[j].offset * cross(w, u) + cell[k].offset * cross(u, v)) /
            u.dot(cross(v, w));
        const auto within = [&](const HalfSpace& side) { return side.height(corner) <= slack; };
        if (radius_to_hold(whole, {corner, 0}) <= whole.radius && std::all_of(cell.begin(), cell.end(), within)) {
          balls.push_back({corner, 0});
        }
      }
    }
  }
}

/// Balls whose convex hull holds the solid's part in the cell.
std::vector<Ball> balls_in(const Cell& cell, const Surface& surface, const Capsule& whole) {
  std::vector<Ball> balls;
  std::vector<Vector3d> polygon, scratch;
  for (const Facet& facet : surface) {
    polygon.assign(facet.corners.begin(), facet.corners.end());
    for (const HalfSpace& side : cell) clip(polygon, side, scratch);
    for (const Vector3d& point : polygon) balls.push_back({point, facet.radius});
  }
  add_corners(cell, whole, balls);
  return balls;
}

/// A stand-in for the search, with few facets: corners that share a cube of a grid become one.
Surface coarsened(Surface surface, const Capsule& whole) {
  constexpr std::size_t few = 400;
  const double size = (whole.b - whole.a).norm() + 2 * whole.radius;
  for (int cubes = 64; surface.size() > few && size > 0; cubes = cubes * 3 / 4) {
    std::map<std::array<long, 3>, std::pair<std::size_t, Vector3d>> merged;
    std::set<std::array<std::size_t, 3>> seen;
    Surface fewer;
    for (Facet facet : surface) {
      std::array<std::size_t, 3> indices{};
      for (int i = 0; i < 3; ++i) {
        const Vector3d place = (facet.corners[i] - whole.a) / size * cubes;
        const std::array<long, 3> cube{std::lround(place[0]), std::lround(place[1]), std::lround(place[2])};
        std::tie(indices[i], facet.corners[i]) =
            merged.try_emplace(cube, merged.size(), facet.corners[i]).first->second;
      }
      std::sort(indices.begin(), indices.end());
      if (indices[1] == indices[2]) indices[1] = indices[0];
      if (seen.insert(indices).second) fewer.push_back(facet);
    }
    surface = std::move(fewer);
  }
  return surface;
}

class PlaneSearch {
 public:
  PlaneSearch(const Surface& surface, const Capsule& whole) : surface_(coarsened(surface, whole)), whole_(whole) {}

  /// The best cells found for each count up to `most`.
  std::vector<std::vector<Cell>> run(int most) {
    std::vector<std::vector<Cell>> found;
    Partition partition = evaluate({}, {});
    while (static_cast<int>(partition.cells.size()) < most) {
      partition = with_another_cut(partition);
      if (partition.cost == infinity) break;
      adjust(partition);
      found.push_back(partition.cells);
    }
    return found;
  }

 private:
  /// Cells that `known` has too are not fitted again.
  Partition evaluate(std::vector<Cut> cuts, const Partition& known) const {
    Partition result{std::move(cuts), {Cell()}, {}};
    for (const Cut& cut : result.cuts) {
      result.cells.push_back(result.cells[cut.cell]);
      result.cells[cut.cell].push_back(cut.side);
      result.cells.back().push_back({-cut.side.normal, -cut.side.offset});
    }
    for (std::size_t i = 0; i < result.cells.size(); ++i) {
      if (i < known.cells.size() && known.cells[i] == result.cells[i]) {
        result.capsules.push_back(known.capsules[i]);
        continue;
      }
      const std::vector<Ball> balls = balls_in(result.cells[i], surface_, whole_);
      if (balls.empty()) return {};
      result.capsules.push_back(fit_capsule(balls, search_rounds));
    }
    result.cost = cost_of(result.capsules);
    return result;
  }

  Partition with_another_cut(const Partition& partition) const {
    Partition best;
    for (std::size_t cell = 0; cell < partition.cells.size(); ++cell) {
      const std::vector<Ball> balls = balls_in(partition.cells[cell], surface_, whole_);
      const Matrix3d axes = principal_axes(balls);
      for (int direction = 0; direction < 6; ++direction) {
        const Vector3d normal = direction < 3 ? Vector3d(Vector3d::Unit(direction)) : unit(axes.col(direction - 3));
        double low = infinity, high = -infinity;
        for (const Ball& ball : balls) {
          low = std::min(low, normal.dot(ball.center));
          high = std::max(high, normal.dot(ball.center));
        }
        for (const double share : {0.2, 0.35, 0.5, 0.65, 0.8}) {
          std::vector<Cut> cuts = partition.cuts;
          cuts.push_back({cell, {normal, low + share * (high - low)}});
          if (Partition tried = evaluate(std::move(cuts), partition); tried.cost < best.cost) best = std::move(tried);
        }
      }
    }
    return best;
  }

  /// Tilts and shifts one plane at a time, by shrinking random steps.
  void adjust(Partition& partition) {
    constexpr int steps = 60;
    const auto draw = [this] { return 2.0 * static_cast<double>(random_()) / std::minstd_rand::max() - 1; };
    for (int step = 0; step < steps; ++step) {
      const double size = 0.5 * (steps - step) / steps;
      std::vector<Cut> cuts = partition.cuts;
      Cut& cut = cuts[step % cuts.size()];
      const Capsule& near = partition.capsules[cut.cell];
      Vector3d pivot = 0.5 * (near.a + near.b);
      pivot -= (cut.side.height(pivot) + size * draw() * near.radius) * cut.side.normal;
      cut.side.normal = unit(cut.side.normal + size * Vector3d{draw(), draw(), draw()});
      cut.side.offset = cut.side.normal.dot(pivot);
      if (Partition tried = evaluate(std::move(cuts), partition); tried.cost < partition.cost) {
        partition = std::move(tried);
      }
    }
  }

  Surface surface_;
  Capsule whole_;
  std::minstd_rand random_;  // always the same seed, so that a file always gives the same robot
};

/// The share of the capsule at `index` that no earlier one covers, from evenly spread samples.
double uncovered_share(const std::vector<Capsule>& capsules, std::size_t index) {
  const Capsule& capsule = capsules[index];
  const Frame frame{rotation_onto(unit(capsule.b - capsule.a)), 0.5 * (capsule.a + capsule.b)};
  const Vector3d half(capsule.radius, capsule.radius, capsule.radius + 0.5 * (capsule.b - capsule.a).norm());
  const Vector3d stride = 2 * Vector3d(0.8191725133961644, 0.6710436067037892, 0.5497004779019703);
  Vector3d sample = Vector3d::Zero();
  int inside = 0, uncovered = 0;
  for (int i = 0; i < 1024; ++i) {
    for (int axis = 0; axis < 3; ++axis) sample[axis] += stride[axis] - (sample[axis] + stride[axis] > 1 ? 2 : 0);
    const Vector3d point = frame * Vector3d(sample.cwiseProduct(half));
    const auto holds = [&](const Capsule& c) {
      return offset_from_segment(point, c.a, c.b).squaredNorm() <= c.radius * c.radius;
    };
    if (!holds(capsule)) continue;
    ++inside;
    if (std::none_of(capsules.begin(), capsules.begin() + static_cast<long>(index), holds)) ++uncovered;
  }
  return inside > 0 ? static_cast<double>(uncovered) / inside : 1;
}

}  // namespace

double cost_of(const std::vector<Capsule>& capsules) {
  constexpr double price_of_a_capsule = 0.05;
  double volume = 0;
  for (std::size_t i = 0; i < capsules.size(); ++i) {
    volume += volume_of(capsules[i]) * (i == 0 ? 1 : uncovered_share(capsules, i));
  }
  return volume * (1 + price_of_a_capsule * static_cast<double>(capsules.size()));
}

std::vector<Capsule> enclose(const Surface& surface, int most) {
  if (surface.empty()) return {};
  const auto fit = [&](const Cell& cell, const Capsule& whole, std::vector<Capsule>& capsules) {
    const std::vector<Ball> balls = balls_in(cell, surface, whole);
    if (balls.empty()) return;
    Capsule capsule = fit_capsule(balls, final_rounds);
    capsule.radius += 1e-9 * (1 + capsule.a.norm() + capsule.b.norm() + capsule.radius);  // the clipping's rounding
    capsules.push_back(capsule);
  };
  std::vector<Capsule> best;
  fit({}, {}, best);
  const Capsule whole = best.front();
  constexpr double thin = 0.01;  // [m]; below this radius, more capsules could gain only millimetres
  if (whole.radius < thin || most == 1) return best;
  for (const std::vector<Cell>& cells : PlaneSearch(surface, whole).run(most)) {
    std::vector<Capsule> capsules;
    for (const Cell& cell : cells) fit(cell, whole, capsules);
    if (cost_of(capsules) < cost_of(best)) best = std::move(capsules);
  }
  return best;
}

}  // namespace cfs45::detail
