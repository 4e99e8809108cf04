#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "study/aim.hpp"
#include "study/free_space.hpp"

namespace study {

/// RGBT-Connect: two trees of generalized burs that grow in turn and pursue each other.
template <int Joints>
class RgbtConnect {
 public:
  using Vector = cfs45::Vector<Joints>;
  using Path = std::vector<Vector>;

  explicit RgbtConnect(FreeSpace<Joints>& space) : space_(space) {}

  /// A free path with edges no longer than `longest_edge`; empty if the work runs out first.
  Path plan(const Vector& start, const Vector& goal, double longest_edge) {
    if (!space_.work().is_left() || !space_.is_free(start) || !space_.is_free(goal)) return {};
    trees_[0] = {{start, -1}};
    trees_[1] = {{goal, -1}};
    for (std::size_t side = 0; space_.work().is_left(); side = 1 - side) {
      Tree& grown = trees_[side];
      if (!expand(grown)) continue;
      const int met = pursue(trees_[1 - side], grown.back().position);
      if (met < 0) continue;
      const int last = static_cast<int>(grown.size()) - 1;
      Path path = branch(trees_[0], side == 0 ? last : met);
      std::reverse(path.begin(), path.end());
      const Path rest = branch(trees_[1], side == 0 ? met : last);
      path.insert(path.end(), rest.begin(), rest.end());
      return densified(corners_of(path), longest_edge);
    }
    return {};
  }

 private:
  struct Node {
    Vector position;
    int parent;
  };
  using Tree = std::vector<Node>;

  static int nearest(const Tree& tree, const Vector& position) {
    int best = 0;
    double least = std::numeric_limits<double>::infinity();
    for (int node = 0; node < static_cast<int>(tree.size()); ++node) {
      const double distance = (tree[node].position - position).squaredNorm();
      if (distance >= least) continue;
      best = node;
      least = distance;
    }
    return best;
  }

  /// Adds the ends of a spine's steps below `from`, which must be the root. False if there are none.
  bool add_spine(Tree& tree, int from, const Vector& toward) {
    const auto add = [&](const Vector& end) {
      tree.push_back({end, from});
      from = static_cast<int>(tree.size()) - 1;
    };
    return !space_.grow(toward, add).trapped;
  }

  /// The plain RRT step that stands in for spines close to an obstacle.
  bool add_step(Tree& tree, int from, const Vector& toward) {
    constexpr double length = 0.1;  // rad
    constexpr int samples = 10;
    const Vector start = tree[from].position;
    const Vector end = pulled_in(start, toward, length);
    for (int sample = samples; sample > 0; --sample) {
      if (!space_.is_free(start + (end - start) * sample / samples)) return false;
    }
    tree.push_back({end, from});
    return true;
  }

  bool expand(Tree& tree) {
    constexpr int spines = 7;
    const Vector sample = space_.sample();
    const int from = nearest(tree, sample);
    space_.take_root(tree[from].position);
    if (space_.root_is_close()) return add_step(tree, from, sample);
    bool grew = false;
    for (int spine = 0; spine < spines; ++spine) {
      grew = add_spine(tree, from, space_.random_far_node(tree[from].position)) || grew;
    }
    return grew;
  }

  /// The node at which `tree` gets to `target`, or -1.
  int pursue(Tree& tree, const Vector& target) {
    constexpr int extensions = 50;
    int from = nearest(tree, target);
    for (int extension = 0; extension < extensions && space_.work().is_left(); ++extension) {
      space_.take_root(tree[from].position);
      if (!(space_.root_is_close() ? add_step(tree, from, target) : add_spine(tree, from, target))) break;
      from = static_cast<int>(tree.size()) - 1;
      if (tree[from].position == target) return from;
    }
    return -1;
  }

  static Path branch(const Tree& tree, int leaf) {
    Path path;
    for (int node = leaf; node >= 0; node = tree[node].parent) path.push_back(tree[node].position);
    return path;
  }

  /// Drops each node that lies on the line through its neighbours, duplicates included.
  static Path corners_of(const Path& path) {
    Path corners{path.front()};
    for (std::size_t node = 1; node + 1 < path.size(); ++node) {
      const Vector in = path[node] - corners.back();
      const Vector line = (path[node + 1] - corners.back()).normalized();
      if ((in - in.dot(line) * line).norm() > same_position) corners.push_back(path[node]);
    }
    corners.push_back(path.back());
    return corners;
  }

  static Path densified(const Path& corners, double longest_edge) {
    Path path{corners.front()};
    for (std::size_t node = 1; node < corners.size(); ++node) {
      const Vector edge = corners[node] - corners[node - 1];
      const int parts = static_cast<int>(edge.norm() / longest_edge) + 1;
      for (int part = 1; part < parts; ++part) path.push_back(corners[node - 1] + edge * part / parts);
      path.push_back(corners[node]);
    }
    return path;
  }

  FreeSpace<Joints>& space_;
  std::array<Tree, 2> trees_;
};

}  // namespace study
