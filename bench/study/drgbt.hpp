#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "study/rgbt_connect.hpp"

namespace study {

/// DRGBT: follows a path through a horizon of nodes, weighed each period by their clearance and its trend, and replans
/// when none weighs enough.
template <int Joints>
class Drgbt {
 public:
  using Vector = cfs45::Vector<Joints>;

  Drgbt(FreeSpace<Joints>& space, const Vector& start, const Vector& goal, Ticks period)
      : space_(space), replanner_(space), position_(start), goal_(goal), period_(period) {
    space_.work().spent = 0;
    replan(start);
  }

  /// The chosen node's tip, then the tips to fall back on.
  const std::vector<Aim<Joints>>& choose(const Vector& position) {
    position_ = position;
    const double clearance = space_.clearance(position);
    space_.take_root(position);
    const int last_choice = chosen_.id;
    if (progress_ != Progress::advanced) refill();
    resize(clearance);
    add_lateral_nodes();
    grow_spines();
    weigh();
    pick(last_choice);

    aims_.clear();
    for (const Node& node : candidates_) aims_.push_back({node.tip, node.on_path() && node.reached && !is_goal(node)});
    return aims_;
  }

  /// Ends the period: `taken` is the aim that the arm follows, or -1.
  void settle(int taken, const cfs45::State<Joints>& state) {
    if (taken > 0) chosen_ = candidates_[taken];
    if (progress_ != Progress::trapped) {
      const bool is_near = (state.position - chosen_.position).norm() <= reach_radius(state) + same_position;
      progress_ = is_near ? Progress::reached : Progress::advanced;
    }
    const auto is_heavy = [](const Node& node) { return node.weight > enough_weight; };
    if (wants_path_ || std::none_of(horizon_.begin(), horizon_.end(), is_heavy)) replan(state.position);
  }

 private:
  static constexpr int least_horizon = 10;
  static constexpr double enough_weight = 0.5;
  static constexpr double like_weight = 0.05;

  enum class Progress { reached, advanced, trapped };
  enum class Label { good, bad, critical };

  struct Node {
    Vector position = Vector::Zero();
    int index = -1;  ///< In the path.
    int id = -1;
    Vector tip = Vector::Zero();
    bool reached = false;
    std::optional<double> clearance{};  ///< At the tip.
    double previous_clearance = 0;
    double weight = 0;
    Label label = Label::good;

    bool on_path() const { return index >= 0; }
  };

  Node make_node(const Vector& position, int index = -1) { return {position, index, next_id_++, position_}; }
  Node random_node() { return make_node(space_.random_far_node(position_)); }
  double to_goal(const Node& node) const { return std::max((node.tip - goal_).norm(), same_position); }
  bool is_goal(const Node& node) const { return node.on_path() && node.tip == goal_; }

  void replan(const Vector& from) {
    space_.work().deadline = period_;
    std::vector<Vector> path = replanner_.plan(from, goal_, period_reach(Joints, seconds(period_)));
    wants_path_ = path.empty();
    if (wants_path_) return;
    path_ = std::move(path);
    horizon_.clear();
    chosen_ = {};
    passed_ = 0;
    progress_ = Progress::reached;
  }

  void refill() {
    const int last = static_cast<int>(path_.size()) - 1;
    if (chosen_.on_path()) passed_ = std::min(chosen_.index, last - 1);
    const auto is_spent = [&](const Node& node) { return node.index <= passed_; };
    horizon_.erase(std::remove_if(horizon_.begin(), horizon_.end(), is_spent), horizon_.end());
    if (progress_ == Progress::reached) {
      int index = horizon_.empty() ? passed_ : horizon_.back().index;
      while (++index <= last && horizon_.size() < size_) horizon_.push_back(make_node(path_[index], index));
    }
    if (horizon_.empty()) {
      while (horizon_.size() < size_) horizon_.push_back(random_node());
      wants_path_ = true;
    }
    chosen_ = horizon_.front();
    progress_ = Progress::advanced;
  }

  void resize(double clearance) {
    const double growth = std::min<double>(1 + close_clearance / std::max(clearance, 1e-9), Joints);
    size_ = static_cast<std::size_t>(least_horizon * growth);
    while (horizon_.size() < size_) horizon_.push_back(random_node());
    const auto trim = [&](const auto& goes) {
      for (std::size_t i = horizon_.size(); i-- > 0 && horizon_.size() > size_;) {
        if (goes(horizon_[i])) horizon_.erase(horizon_.begin() + i);
      }
    };
    trim([](const Node& node) { return node.label != Label::good; });
    trim([](const Node& node) { return !node.on_path(); });
    horizon_.resize(size_);
  }

  void add_lateral_nodes() {
    const Vector ahead = chosen_.position - position_;
    int solved = 0;
    while (solved < Joints && std::abs(ahead[solved]) < same_position) ++solved;
    for (int lateral = 0; lateral < 2 * Joints - 2; ++lateral) {
      Vector position = position_;
      if (solved < Joints) {
        Vector direction = space_.random().template direction<Vector>();
        if (Joints == 2) direction.setConstant(lateral == 0 ? 1 : -1);
        direction[solved] = 0;
        direction[solved] = -direction.dot(ahead) / ahead[solved];
        position = space_.far_along(position_, direction);
      }
      horizon_.push_back((position - position_).norm() < same_position ? random_node() : make_node(position));
    }
  }

  void grow_spine(Node& node) {
    const Spine<Joints> spine = space_.grow(node.position);
    const double clearance = space_.clearance(spine.tip);
    node.tip = spine.tip;
    node.reached = spine.reached;
    node.previous_clearance = node.clearance.value_or(clearance);
    node.clearance = clearance;
    if (clearance < close_clearance) node.label = Label::critical;
  }

  void grow_spines() {
    std::size_t grown = 0;
    do {
      Node& node = horizon_[grown++];
      grow_spine(node);
      if (node.label != Label::good) replace(node);
    } while (grown < horizon_.size() && space_.work().is_left());
    horizon_.resize(grown);
  }

  /// Looks for more clearance near a bad node's tip, or away from a critical one's.
  void replace(Node& node) {
    const int attempts = static_cast<int>(std::ceil(10 * space_.work().share_left()));
    const Vector out = node.tip - position_;
    for (int attempt = 0; attempt < attempts; ++attempt) {
      const Vector noise = out.norm() * space_.random().template direction<Vector>();
      Vector direction = out + noise;
      if (node.label == Label::critical) direction = attempt == 0 ? Vector(-out) : Vector(noise - out);
      Node other = make_node(space_.far_along(position_, direction));
      grow_spine(other);
      if (*other.clearance <= *node.clearance) continue;
      node = other;
      return;
    }
  }

  void weigh() {
    double widest = 0;
    double nearest = std::numeric_limits<double>::infinity();
    for (const Node& node : horizon_) {
      widest = std::max(widest, *node.clearance);
      nearest = std::min(nearest, to_goal(node));
    }
    mean_widest_ += (widest - mean_widest_) / ++widest_count_;
    double mean_promise = 0;
    for (const Node& node : horizon_) mean_promise += nearest / to_goal(node) / horizon_.size();
    for (Node& node : horizon_) {
      node.weight = 0;
      if (node.label == Label::critical) continue;
      const double room = (2 * *node.clearance - node.previous_clearance) / mean_widest_;
      node.weight = std::clamp(room + nearest / to_goal(node) - mean_promise, 0.0, 1.0) / (node.on_path() ? 1 : 2);
      if (node.weight == 0) node.label = Label::bad;
    }
  }

  const Node* find(int id) const {
    const auto found = std::find_if(horizon_.begin(), horizon_.end(), [&](const Node& node) { return node.id == id; });
    return found == horizon_.end() ? nullptr : &*found;
  }

  /// The heaviest node, or one of like weight that is nearer the goal or was the last choice. Null if none has weight.
  const Node* best_node(int last_choice) const {
    const Node* best = &horizon_.front();
    for (const Node& node : horizon_) {
      if (node.weight > best->weight) best = &node;
    }
    if (best->weight == 0) return nullptr;
    const auto is_like = [&](const Node& node) { return std::abs(node.weight - best->weight) < like_weight; };
    if (best->on_path()) {
      for (const Node& node : horizon_) {
        if (is_like(node) && to_goal(node) < to_goal(*best)) best = &node;
      }
    }
    const Node* const last = find(last_choice);
    return last != nullptr && is_like(*last) && !is_goal(*best) ? last : best;
  }

  void pick(int last_choice) {
    if (const Node* const best = best_node(last_choice)) {
      chosen_ = *best;
    } else if (path_.empty()) {
      horizon_.clear();
      chosen_ = make_node(position_);
      progress_ = Progress::trapped;
      wants_path_ = true;
    } else if (const Node* const provisional = find(chosen_.id)) {
      chosen_ = *provisional;
    }
    candidates_ = {chosen_};
    for (const Node& node : horizon_) {
      if (node.id == chosen_.id || node.weight < enough_weight) continue;
      const auto is_lighter = [&](const Node& other) { return other.weight < node.weight; };
      candidates_.insert(std::find_if(candidates_.begin() + 1, candidates_.end(), is_lighter), node);
    }
  }

  FreeSpace<Joints>& space_;
  RgbtConnect<Joints> replanner_;
  Vector position_;
  Vector goal_;
  Ticks period_;

  std::vector<Vector> path_;
  int passed_ = 0;  ///< The last node of the path that is behind the arm.
  bool wants_path_ = false;
  Progress progress_ = Progress::reached;

  std::vector<Node> horizon_;
  std::size_t size_ = least_horizon;  ///< Of the horizon without its lateral nodes.
  int next_id_ = 0;
  double mean_widest_ = 0;  ///< Of each period's largest clearance, and one zero.
  int widest_count_ = 1;

  Node chosen_;
  std::vector<Node> candidates_;
  std::vector<Aim<Joints>> aims_;
};

}  // namespace study
