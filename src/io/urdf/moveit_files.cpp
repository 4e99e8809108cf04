#include "urdf/moveit_files.hpp"

#include "text.hpp"
#include "urdf/xml.hpp"
#include "yaml_tree.hpp"

namespace cfs45::detail {
namespace {

/// ROS 2 parameter files hold the table below a node's name, ros__parameters and robot_description_planning.
const YamlNode* find_limits_table(const YamlNode& node, int depth) {
  if (const YamlNode* table = node.find("joint_limits")) return table;
  for (const YamlNode::Entry& entry : node.entries) {
    if (const YamlNode* table = depth > 0 ? find_limits_table(*entry.value, depth - 1) : nullptr) return table;
  }
  return nullptr;
}

class LimitsEntry {
 public:
  LimitsEntry(const YamlNode::Entry& entry, const std::string& file) : entry_(entry), file_(file) {}

  GivenLimits read() const {
    if (entry_.value->kind != YamlNode::Kind::map) fail(entry_.line, "expected keys such as max_velocity below it");
    for (const YamlNode::Entry& item : entry_.value->entries) {
      if (!is_one_of(item.key,
                     {"has_position_limits", "min_position", "max_position", "has_velocity_limits", "max_velocity",
                      "has_acceleration_limits", "max_acceleration", "has_deceleration_limits", "max_deceleration",
                      "has_jerk_limits", "max_jerk", "has_effort_limits", "max_effort", "angle_wraparound",
                      "has_soft_limits", "soft_lower_limit", "soft_upper_limit", "k_position", "k_velocity"})) {
        fail(item.line, "unknown key " + in_quotes(item.key));
      }
    }
    GivenLimits limits{{}, rate("velocity"), rate("acceleration"), rate("jerk")};
    if (const auto braking = rate("deceleration"); braking && limits.max_acceleration) {
      limits.max_acceleration = std::min(*limits.max_acceleration, *braking);
    }
    if (flag("has_position_limits").value_or(true)) {
      limits.range = {number("min_position").value_or(-infinity), number("max_position").value_or(infinity)};
    }
    if (flag("has_soft_limits").value_or(true)) {
      limits.range.low = std::max(limits.range.low, number("soft_lower_limit").value_or(-infinity));
      limits.range.high = std::min(limits.range.high, number("soft_upper_limit").value_or(infinity));
    }
    if (limits.range.low > limits.range.high) fail(entry_.line, "min_position is above max_position");
    return limits;
  }

 private:
  [[noreturn]] void fail(int line, const std::string& cause) const {
    throw FileError(file_, line, "joint " + in_quotes(entry_.key) + ": " + cause);
  }

  std::optional<bool> flag(const std::string& key) const {
    const YamlNode* const node = entry_.value->find(key);
    if (!node) return {};
    const std::string word = lower_case(trimmed(node->text));
    if (is_one_of(word, {"true", "yes", "on"})) return true;
    if (is_one_of(word, {"false", "no", "off"})) return false;
    fail(node->line, key + " must be true or false, not " + in_quotes(node->text));
  }

  std::optional<double> number(const std::string& key) const {
    const YamlNode* const node = entry_.value->find(key);
    if (!node) return {};
    const std::optional<double> value = parse_number(trimmed(node->text));
    if (!value || !is_usable(*value)) fail(node->line, key + " must be a finite number, not " + in_quotes(node->text));
    if (node->tag == "!degrees") return *value * M_PI / 180;
    if (!is_one_of(node->tag, {"", "?", "!", "!radians", "tag:yaml.org,2002:float", "tag:yaml.org,2002:int"})) {
      fail(node->line, key + " has the unknown tag " + in_quotes(node->tag));
    }
    return value;
  }

  std::optional<double> rate(const std::string& name) const {
    const std::string key = "max_" + name, switch_key = "has_" + name + "_limits";
    const std::optional<bool> on = flag(switch_key);
    if (!on.value_or(true)) return {};
    std::optional<double> value = number(key);
    if (!value && on && name != "velocity") fail(entry_.line, switch_key + " is true, but there is no " + key);
    if (value && name == "deceleration") value = std::abs(*value);  // written as a negative number by custom
    if (value && !(*value > 0)) fail(entry_.value->find(key)->line, key + " must be above zero");
    return value;
  }

  const YamlNode::Entry& entry_;
  const std::string& file_;
};

}  // namespace

std::map<std::string, GivenLimits> parse_joint_limits(const std::string& text, const std::string& file,
                                                      const Description& description) {
  const YamlNode::Pointer document = parse_yaml(text, file);
  const YamlNode* const table = find_limits_table(*document, 3);
  if (!table || table->kind != YamlNode::Kind::map) {
    throw FileError(file, table ? table->line : 0, "expected the key joint_limits, with joint names below it");
  }
  std::map<std::string, GivenLimits> limits;
  for (const YamlNode::Entry& entry : table->entries) {
    if (index_named(description.joints, entry.key) < 0) {
      throw FileError(file, entry.line, "the URDF has no joint named " + in_quotes(entry.key));
    }
    limits[entry.key] = LimitsEntry(entry, file).read();
  }
  return limits;
}

void apply_srdf(const std::string& text, const std::string& file, Robot& robot) {
  const XmlFile xml(text, file, "robot");
  if (const XmlElement* link = xml.root().FirstChildElement("link")) xml.fail(*link, "this is a URDF, not an SRDF");
  const auto link_in = [&](const XmlElement& element, const char* attribute) {
    return robot.find_link(xml.text(element, attribute));
  };
  // In MoveIt's order, wherever they stand in the file: whole links off, pairs on, pairs off.
  std::map<std::pair<int, int>, bool> allowed;
  for (const XmlElement* element : xml.children(xml.root(), "disable_default_collisions")) {
    const int link = link_in(*element, "link");
    for (int other = 0; other < robot.links(); ++other) allowed[std::minmax(link, other)] = true;
  }
  for (const bool allow : {false, true}) {
    for (const XmlElement* element : xml.children(xml.root(), allow ? "disable_collisions" : "enable_collisions")) {
      const int link = link_in(*element, "link1"), other = link_in(*element, "link2");
      allowed[std::minmax(link, other)] = allow;
    }
  }
  for (const auto& [pair, allow] : allowed) (void)robot.allow_self_contact(pair.first, pair.second, allow);
}

}  // namespace cfs45::detail
