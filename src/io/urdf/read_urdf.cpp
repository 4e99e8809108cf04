#include "urdf/read_urdf.hpp"

#include "text.hpp"
#include "urdf/link_geometry.hpp"
#include "urdf/moveit_files.hpp"

namespace cfs45 {
namespace detail {
namespace {

using JointKind = UrdfJoint::Kind;

Eigen::Isometry3d isometry_of(const Frame& frame) {
  Eigen::Isometry3d pose(frame.rotation);
  pose.translation() = frame.origin;
  return pose;
}

Frame inverse_of(const Frame& frame) { return {frame.rotation.transpose(), -frame.rotate_back(frame.origin)}; }

class RobotBuilder {
 public:
  RobotBuilder(const Description& description, const UrdfOptions& options, MeshSource meshes)
      : file_(description.file),
        links_(description.links),
        joints_(description.joints),
        options_(options),
        meshes_(std::move(meshes)),
        places_(links_.size()),
        base_(options.base_link.empty() ? description.root : link_named(options.base_link, "the base")),
        robot_(links_[base_].name) {
    for (const std::string& name : options.ignored_links) places_[link_named(name, "one to ignore")].ignored = true;
  }

  Robot build(const std::map<std::string, GivenLimits>& limits) {
    const int tip = options_.tip_link.empty() ? only_tip() : link_named(options_.tip_link, "the tip");
    add_chain(tip, limits);
    const std::vector<int> others = place_other_links();
    if (robot_.links() + static_cast<int>(others.size()) > Robot::max_links) {
      throw FileError(file_, 0, "more than 256 links; leave some out as ignored links");
    }
    count_sweeps(others);
    for (int link = 0; link < robot_.links(); ++link) {
      const UrdfLink& described = links_[index_named(links_, robot_.link_name(link))];
      for (const Capsule& capsule : enclose_link(described, meshes_, options_.max_capsules_per_link)) {
        check(robot_.add_capsule(link, capsule), described);
      }
    }
    for (const int link : others) attach(link);
    check(robot_.set_tool_point(places_[tip].anchor, places_[tip].pose.origin), links_[tip]);
    if (detail::chain_of(robot_).capsules.empty() || detail::chain_of(robot_).capsules.back().frame == 0) {
      throw FileError(file_, 0, "no moving link has <collision> or <visual> geometry, so nothing could be checked");
    }
    return std::move(robot_);
  }

 private:
  /// How a link hangs on the chain.
  struct Place {
    bool ignored = false;
    int anchor = -1;  // the chain's link, as the robot counts; -1 until the link is placed
    Frame pose;       // in the anchor's frame, with the joints between them at zero
    int joint = -1;   // the first on the way to the anchor, unless all of them are fixed
  };

  [[noreturn]] void fail(const UrdfJoint& joint, const std::string& cause) const {
    throw FileError(file_, joint.line, "joint " + in_quotes(joint.name) + cause);
  }
  void check(const Status& status, const UrdfLink& link) const {
    if (!status.ok()) throw FileError(file_, link.line, "link " + in_quotes(link.name) + ": " + status.reason);
  }

  int link_named(const std::string& name, const char* role) const {
    const int link = index_named(links_, name);
    if (link < 0) throw FileError(file_, 0, "there is no link named " + in_quotes(name) + ", given as " + role);
    return link;
  }

  /// The end of the one run of movable joints below the base, and of the fixed joints that follow it without a fork.
  int only_tip() const {
    std::vector<int> below{base_};
    for (std::size_t i = 0; i < below.size(); ++i) {
      for (const int joint : links_[below[i]].child_joints) {
        if (!places_[joints_[joint].child].ignored) below.push_back(joints_[joint].child);
      }
    }
    std::vector<int> moving_branches(links_.size()), branches(links_.size()), next(links_.size(), -1);
    for (std::size_t i = below.size() - 1; i > 0; --i) {
      const UrdfJoint& joint = joints_[links_[below[i]].parent_joint];
      const bool moves = joint.kind != JointKind::fixed || moving_branches[joint.child] > 0;
      if (moves || moving_branches[joint.parent] == 0) next[joint.parent] = joint.child;
      moving_branches[joint.parent] += moves ? 1 : 0;
      ++branches[joint.parent];
    }
    int tip = base_;
    while (moving_branches[tip] == 1 || branches[tip] == 1) tip = next[tip];
    if (moving_branches[tip] > 1) {
      throw FileError(file_, links_[tip].line,
                      "the movable joints fork at link " + in_quotes(links_[tip].name) +
                          "; name the tip link (that one, if the branches are fingers)");
    }
    return tip;
  }

  Joint chain_joint(const UrdfJoint& described, const Frame& origin, const GivenLimits& given) const {
    if (described.kind == JointKind::several_axes)
      fail(described, " is floating or planar; choose a base link below it");
    if (!described.mimicked.empty()) fail(described, " mimics another; choose a tip link above it");
    const auto limit = [&](const std::string& name, std::optional<double> in_file, std::optional<double> fallback) {
      if (in_file || fallback) return in_file ? *in_file : *fallback;
      fail(described, " has no " + name + " limit; give it in a joint_limits.yaml (has_" + name +
                          "_limits: true, max_" + name + ": ...), or for all joints with default_max_" + name +
                          " (--max-" + name + " on the command line)");
    };
    Joint joint;
    joint.name = described.name;
    joint.link = links_[described.child].name;
    joint.type = described.kind == JointKind::prismatic ? JointType::prismatic : JointType::revolute;
    joint.origin = isometry_of(origin);
    joint.axis = described.axis;
    joint.min_position = std::max({described.range.low, described.soft_range.low, given.range.low});
    joint.max_position = std::min({described.range.high, described.soft_range.high, given.range.high});
    if (described.lacks_range && !(joint.max_position - joint.min_position < largest_input)) {
      fail(described, " has no range; give it as <limit lower=... upper=...> or in a joint_limits.yaml");
    }
    if (joint.min_position > joint.max_position) {
      fail(described, ": its <limit>, <safety_controller> and joint_limits.yaml leave it no range");
    }
    joint.max_velocity = limit("velocity", given.max_velocity,
                               described.max_velocity > 0 ? described.max_velocity : options_.default_max_velocity);
    joint.max_acceleration = limit("acceleration", given.max_acceleration, options_.default_max_acceleration);
    joint.max_jerk = limit("jerk", given.max_jerk, options_.default_max_jerk);
    return joint;
  }

  void add_chain(int tip, const std::map<std::string, GivenLimits>& limits) {
    const std::string span = " from " + in_quotes(links_[base_].name) + " to " + in_quotes(links_[tip].name);
    std::vector<int> upward;
    for (int link = tip;; link = joints_[upward.back()].parent) {
      if (places_[link].ignored)
        check({Code::invalid_argument, "it is on the chain, so it cannot be ignored"}, links_[link]);
      if (link == base_) break;
      if (links_[link].parent_joint < 0) throw FileError(file_, 0, "no chain leads down" + span);
      upward.push_back(links_[link].parent_joint);
    }
    places_[base_].anchor = 0;
    placed_.push_back(base_);
    for (auto index = upward.rbegin(); index != upward.rend(); ++index) {
      const UrdfJoint& joint = joints_[*index];
      const Frame origin = places_[joint.parent].pose * joint.origin;
      placed_.push_back(joint.child);
      if (joint.kind == JointKind::fixed) {
        places_[joint.child] = {false, robot_.joints(), origin, -1};
        continue;
      }
      const auto given = limits.find(joint.name);
      const Status added =
          robot_.add_joint(chain_joint(joint, origin, given == limits.end() ? GivenLimits() : given->second));
      if (!added.ok()) fail(joint, std::string(": ") + added.reason);
      places_[joint.child].anchor = added.link;
    }
    if (robot_.joints() == 0) throw FileError(file_, 0, "there is no movable joint" + span);
  }

  /// Spreads from the chain over the whole tree, above the base too, and returns the links to attach.
  std::vector<int> place_other_links() {
    std::vector<int> others;
    for (std::size_t i = 0; i < placed_.size(); ++i) {
      const int link = placed_[i];
      const Place place = places_[link];
      const bool has_one_pose = place.joint < 0;
      if (robot_.find_link(links_[link].name) < 0 && (has_one_pose || !links_[link].shapes.empty())) {
        others.push_back(link);
      }
      std::vector<int> ways = links_[link].child_joints;
      if (links_[link].parent_joint >= 0) ways.push_back(links_[link].parent_joint);
      for (const int way : ways) {
        const UrdfJoint& joint = joints_[way];
        const int next = joint.parent == link ? joint.child : joint.parent;
        if (places_[next].anchor >= 0 || places_[next].ignored) continue;
        places_[next] = {false, place.anchor,
                         place.pose * (next == joint.child ? joint.origin : inverse_of(joint.origin)),
                         has_one_pose && joint.kind == JointKind::fixed ? -1 : way};
        placed_.push_back(next);
      }
    }
    return others;
  }

  /// A mimic joint's own limits are often placeholders, so its travel also spans all that it could be driven to.
  Range travel_of(const UrdfJoint& joint, int depth = 0) const {
    if (joint.kind == JointKind::fixed) return {0, 0};
    if (joint.mimicked.empty()) return joint.range;
    const int leader = index_named(joints_, joint.mimicked);
    if (leader < 0) fail(joint, " mimics " + in_quotes(joint.mimicked) + ", which is not there");
    if (depth > 32) fail(joint, " mimics itself, or through more than 32 others");
    const Range led = joint.multiplier == 0 ? Range{0, 0} : travel_of(joints_[leader], depth + 1);
    const double one = joint.multiplier * led.low + joint.offset, other = joint.multiplier * led.high + joint.offset;
    const Range own = joint.range.high == infinity ? Range{one, one} : joint.range;
    return {std::min({own.low, one, other}), std::max({own.high, one, other})};
  }

  /// Before anything is enclosed, since that is what takes time.
  void count_sweeps(const std::vector<int>& others) const {
    int sweeps = 0;
    for (int at : others) {
      while (places_[at].joint >= 0) {
        const UrdfJoint& joint = joints_[places_[at].joint];
        at = at == joint.parent ? joint.child : joint.parent;
        if (joint.kind == JointKind::fixed || ++sweeps <= max_sweeps) continue;
        fail(joint, ": too many links move off the chain; make some ignored links");
      }
    }
  }

  /// Sweeps the link over each joint on the way to the chain. The capsules stay in its frame at zero.
  void attach(int link) {
    const int most = options_.max_capsules_per_link;
    std::vector<Capsule> capsules = enclose_link(links_[link], meshes_, most);
    const auto transform = [&](const Frame& frame) {
      for (Capsule& capsule : capsules) capsule = frame * capsule;
    };
    for (int at = link; places_[at].joint >= 0;) {
      const UrdfJoint& joint = joints_[places_[at].joint];
      const bool upward = at == joint.parent;
      at = upward ? joint.child : joint.parent;
      if (joint.kind == JointKind::fixed) continue;
      const Range travel = travel_of(joint);
      if (joint.kind == JointKind::several_axes ||
          (joint.kind == JointKind::prismatic && !(travel.low >= -largest_length && travel.high <= largest_length))) {
        fail(joint, " can take link " + in_quotes(links_[link].name) + " anywhere; make that an ignored link");
      }
      const Frame to_joint = inverse_of(places_[joint.child].pose) * places_[link].pose;
      transform(to_joint);
      capsules = enclose_sweep(capsules, joint, upward ? Range{-travel.high, -travel.low} : travel, most);
      transform(inverse_of(to_joint));
    }
    const Place& place = places_[link];
    check(robot_.attach(links_[link].name, place.anchor, capsules, isometry_of(place.pose)), links_[link]);
  }

  static constexpr int max_sweeps = 512;

  const std::string& file_;
  const std::vector<UrdfLink>& links_;
  const std::vector<UrdfJoint>& joints_;
  const UrdfOptions& options_;
  MeshSource meshes_;
  std::vector<Place> places_;
  int base_;
  Robot robot_;
  std::vector<int> placed_;
};

void check_options(const UrdfOptions& options, const std::string& file) {
  if (options.max_capsules_per_link < 1 || options.max_capsules_per_link > 8) {
    throw FileError(file, 0, "the max_capsules_per_link option must be from 1 to 8");
  }
  for (const std::optional<double>& limit :
       {options.default_max_velocity, options.default_max_acceleration, options.default_max_jerk}) {
    if (limit && !(*limit > 0 && is_usable_limit(*limit))) {
      throw FileError(file, 0,
                      "default_max_velocity, default_max_acceleration and default_max_jerk must be from 1e-30 to 1e30");
    }
  }
}

/// `text_of` gives the content of the URDF and of the files that the options name.
Robot assemble_robot(const std::string& file, const UrdfOptions& options,
                     const std::function<std::string(const std::string&)>& text_of, MeshSource meshes) {
  check_options(options, file);
  const Description description = parse_description(text_of(file), file);
  std::map<std::string, GivenLimits> limits;
  if (!options.joint_limits.empty()) {
    limits = parse_joint_limits(text_of(options.joint_limits), options.joint_limits, description);
  }
  const std::string srdf = options.srdf.empty() ? "<robot/>" : text_of(options.srdf);
  Robot robot = RobotBuilder(description, options, std::move(meshes)).build(limits);
  apply_srdf(srdf, options.srdf, robot);
  return robot;
}

}  // namespace

Robot parse_robot(const std::string& urdf, const std::string& srdf, const std::string& joint_limits) {
  UrdfOptions options;
  options.srdf = srdf.empty() ? "" : "robot.srdf";
  options.joint_limits = joint_limits.empty() ? "" : "joint_limits.yaml";
  options.default_max_velocity = options.default_max_acceleration = options.default_max_jerk = 1;
  options.max_capsules_per_link = 1;
  const std::string file = "robot.urdf";
  return assemble_robot(
      file, options,
      [&](const std::string& name) {
        return decode_text(name == file ? urdf : name == options.srdf ? srdf : joint_limits, name);
      },
      [&](const UrdfLink&, const UrdfShape& shape) -> Surface {
        throw FileError(file, shape.line, "no mesh is opened");
      });
}

}  // namespace detail

Robot read_urdf(const std::string& file, const UrdfOptions& options) {
  using namespace detail;
  std::size_t facets = 0, bytes = 0;
  const auto meshes = [&](const UrdfLink& link, const UrdfShape& shape) {
    try {
      const std::string path = find_mesh(shape.mesh, options.package_paths, file, shape.line);
      Surface surface = within_memory(path, [&] {
        std::string content = read_bytes(path, 256 * mebibyte);
        bytes += content.size();
        if (bytes > 512 * mebibyte) throw FileError(file, shape.line, "more than 512 MiB of meshes in all");
        return parse_mesh(std::move(content), path);
      });
      facets += surface.size();
      if (facets > 2 * max_mesh_facets) throw FileError(file, shape.line, "more than 4,000,000 triangles in all");
      return surface;
    } catch (const FileError& error) {
      if (!link.shapes_are_visual) throw;
      throw FileError(
          error.file(), error.line(),
          error.cause() + " (link " + in_quotes(link.name) + " has no <collision>, so its <visual> is used)");
    }
  };
  const auto text_of = [](const std::string& name) { return read_text(name, 16 * mebibyte); };
  return within_memory(file, [&] { return assemble_robot(file, options, text_of, meshes); });
}

}  // namespace cfs45
