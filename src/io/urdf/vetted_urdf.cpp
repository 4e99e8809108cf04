#include "urdf/vetted_urdf.hpp"

#include <map>
#include <set>
#include <sstream>

#include "text.hpp"
#include "urdf/xml.hpp"

namespace cfs45::detail {
namespace {

constexpr std::size_t max_described_links = 4096;
constexpr int max_shapes = 10000;

/// An attribute that holds numbers.
struct Numbers {
  const char* name;
  int count;
  const char* fallback = nullptr;  // null if it must be given
  double lowest = -largest_length;
  double highest = largest_length;
};

constexpr double far = largest_input;

class UrdfVetter {
 public:
  UrdfVetter(const std::string& text, Description& description)
      : xml_(text, description.file, "robot"), description_(description) {}

  std::string run() {
    const auto links = xml_.children(xml_.root(), "link");
    if (links.empty()) xml_.fail(xml_.root(), "the robot has no <link>; is this a URDF?");
    if (links.size() > max_described_links) xml_.fail(*links[max_described_links], "more than 4,096 links");
    out_.OpenElement("robot");
    out_.PushAttribute("name", "robot");
    for (const XmlElement* link : links) copy_link(*link);
    for (const XmlElement* joint : xml_.children(xml_.root(), "joint")) copy_joint(*joint);
    out_.CloseElement();
    find_root();
    return out_.CStr();
  }

 private:
  std::string plain_numbers(const XmlElement& element, const Numbers& rule) const {
    const char* const given = element.Attribute(rule.name);
    if (!given && rule.fallback) return rule.fallback;
    if (!given || std::string_view(given).find('$') != std::string_view::npos) xml_.text(element, rule.name);
    std::istringstream words(given ? given : "");
    std::string plain;
    int count = 0;
    bool valid = true;
    for (std::string word; valid && words >> word;) {
      const std::optional<double> value = parse_number(word);
      valid = ++count <= rule.count && value && *value >= rule.lowest && *value <= rule.highest;
      if (count > 1) plain += ' ';
      if (valid) append_number(plain, std::abs(*value) < 1e-300 ? 0 : *value);
    }
    if (valid && count == rule.count) return plain;
    std::string cause = std::string(rule.name) + " of " + tag_of(element) + " must be ";
    cause += rule.count == 1 ? "a number from " : "three numbers, set apart by spaces, from ";
    append_number(cause, rule.lowest);
    cause += " to ";
    append_number(cause, rule.highest);
    xml_.fail(element, cause + ", not " + in_quotes(given ? given : ""));
  }

  /// Copies an element, if there is one. Beside a missing attribute, an unknown one may be it misspelt, and is refused.
  void copy(const XmlElement* element, std::initializer_list<Numbers> rules, const char* word = nullptr,
            std::initializer_list<std::string_view> unused = {}) {
    if (!element) return;
    const auto given = [&](const Numbers& rule) { return element->Attribute(rule.name) != nullptr; };
    const bool complete = std::all_of(rules.begin(), rules.end(), given);
    for (const auto* attribute = element->FirstAttribute(); attribute && !complete; attribute = attribute->Next()) {
      const std::string_view name = attribute->Name();
      if (std::any_of(rules.begin(), rules.end(), [&](const Numbers& rule) { return name == rule.name; })) continue;
      if ((word && name == word) || name.find(':') != std::string_view::npos) continue;
      if (is_one_of(name, unused)) continue;
      xml_.fail(*element, tag_of(*element) + " has the unknown attribute " + in_quotes(name));
    }
    out_.OpenElement(element->Name());
    for (const Numbers& rule : rules) out_.PushAttribute(rule.name, plain_numbers(*element, rule).c_str());
    if (word) out_.PushAttribute(word, xml_.text(*element, word).c_str());
    out_.CloseElement();
  }

  void allow_only(const XmlElement& parent, std::initializer_list<std::string_view> known) const {
    for (const XmlElement* element : xml_.children(parent)) {
      const std::string_view name = element->Name();
      if (name.find(':') == std::string_view::npos && !is_one_of(name, known)) {
        xml_.fail(*element, tag_of(parent) + " has the unknown element " + tag_of(*element));
      }
    }
  }

  void copy_origin(const XmlElement& parent) {
    copy(xml_.child(parent, "origin"), {{"xyz", 3, "0 0 0"}, {"rpy", 3, "0 0 0"}});
  }

  /// Returns the shape's line.
  int copy_shape(const XmlElement& collision) {
    if (++shapes_ > max_shapes) xml_.fail(collision, "more than 10,000 shapes");
    allow_only(collision, {"origin", "geometry", "material", "contact_coefficients", "contact", "surface", "verbose"});
    const XmlElement* const geometry = xml_.child(collision, "geometry");
    const auto shapes = geometry ? xml_.children(*geometry) : std::vector<const XmlElement*>();
    if (shapes.size() != 1) xml_.fail(collision, tag_of(collision) + " needs a <geometry> with exactly one shape");
    out_.OpenElement("collision");
    copy_origin(collision);
    out_.OpenElement("geometry");
    const XmlElement* const shape = shapes.front();
    const std::string_view kind = shape->Name();
    const Numbers radius{"radius", 1, nullptr, 0};
    if (kind == "box") {
      copy(shape, {{"size", 3, nullptr, 0}});
    } else if (kind == "sphere") {
      copy(shape, {radius});
    } else if (kind == "cylinder") {
      copy(shape, {radius, {"length", 1, nullptr, 0}});
    } else if (kind == "mesh") {
      copy(shape, {{"scale", 3, "1 1 1"}}, "filename", {"name"});
    } else {
      xml_.fail(*shape, tag_of(*shape) + " is not supported; use <box>, <sphere>, <cylinder> or <mesh>");
    }
    out_.CloseElement();
    out_.CloseElement();
    return shape->GetLineNum();
  }

  void copy_link(const XmlElement& element) {
    UrdfLink link;
    link.name = xml_.text(element, "name");
    link.line = element.GetLineNum();
    if (!link_index_.emplace(link.name, description_.links.size()).second) {
      xml_.fail(element, "a second link is named " + in_quotes(link.name));
    }
    for (const XmlElement* part : xml_.children(element)) {
      const std::string name = part->Name();
      if (part->FirstChildElement("geometry") && name != "collision" && lower_case(name).substr(0, 3) == "col") {
        xml_.fail(*part, tag_of(*part) + " would be passed over; is it <collision>?");
      }
    }
    auto parts = xml_.children(element, "collision");
    link.shapes_are_visual = parts.empty();
    if (parts.empty()) parts = xml_.children(element, "visual");
    out_.OpenElement("link");
    out_.PushAttribute("name", link.name.c_str());
    for (const XmlElement* part : parts) link.shapes.emplace_back().line = copy_shape(*part);
    out_.CloseElement();
    description_.links.push_back(std::move(link));
  }

  int copy_end(const XmlElement& joint, const char* end) {
    const XmlElement* const element = xml_.child(joint, end);
    if (!element) xml_.fail(joint, std::string("<joint> needs a <") + end + ">");
    const std::string name = xml_.text(*element, "link");
    const auto found = link_index_.find(name);
    if (found == link_index_.end()) xml_.fail(*element, "there is no link named " + in_quotes(name));
    copy(element, {}, "link");
    return found->second;
  }

  void copy_motion(const XmlElement& element, bool is_limited, UrdfJoint& joint) {
    const XmlElement* const limit = xml_.child(element, "limit");
    joint.lacks_range = is_limited && !(limit && (limit->Attribute("lower") || limit->Attribute("upper")));
    if (!limit) {  // urdfdom insists on one
      out_.OpenElement("limit");
      out_.PushAttribute("effort", 0);
      out_.PushAttribute("velocity", 0);
      out_.CloseElement();
    }
    copy(xml_.child(element, "axis"), {{"xyz", 3}});
    copy(limit,
         {{"lower", 1, "0", -far, far},
          {"upper", 1, "0", -far, far},
          {"velocity", 1, "0", -far, far},
          {"effort", 1, "0", -1e300, 1e300}},
         nullptr, {"acceleration", "deceleration", "jerk"});
    // urdfdom takes a soft limit that is left out as zero.
    copy(xml_.child(element, "safety_controller"),
         {{"soft_lower_limit", 1, "-1e30", -far, far},
          {"soft_upper_limit", 1, "1e30", -far, far},
          {"k_velocity", 1, "0", -far, far}},
         nullptr, {"k_position"});
    copy(xml_.child(element, "mimic"), {{"multiplier", 1, "1"}, {"offset", 1, "0"}}, "joint");
  }

  void copy_joint(const XmlElement& element) {
    UrdfJoint joint;
    joint.name = xml_.text(element, "name");
    joint.line = element.GetLineNum();
    const std::string type = xml_.text(element, "type");
    if (!joint_names_.insert(joint.name).second) xml_.fail(element, "a second joint is named " + in_quotes(joint.name));
    if (!is_one_of(type, {"revolute", "continuous", "prismatic", "fixed", "floating", "planar"})) {
      xml_.fail(element, "joint " + in_quotes(joint.name) + " has the unknown type " + in_quotes(type));
    }
    allow_only(element, {"origin", "parent", "child", "axis", "limit", "safety_controller", "mimic", "dynamics",
                         "calibration", "joint_properties", "hardwareInterface"});
    out_.OpenElement("joint");
    out_.PushAttribute("name", joint.name.c_str());
    out_.PushAttribute("type", type.c_str());
    copy_origin(element);
    joint.parent = copy_end(element, "parent");
    joint.child = copy_end(element, "child");
    if (is_one_of(type, {"revolute", "continuous", "prismatic"})) copy_motion(element, type != "continuous", joint);
    out_.CloseElement();

    UrdfLink& child = description_.links[joint.child];
    if (child.parent_joint >= 0) xml_.fail(element, "link " + in_quotes(child.name) + " has a second parent");
    child.parent_joint = static_cast<int>(description_.joints.size());
    description_.links[joint.parent].child_joints.push_back(child.parent_joint);
    description_.joints.push_back(std::move(joint));
  }

  void find_root() {
    const std::vector<UrdfLink>& links = description_.links;
    for (std::size_t start = 0; start < links.size(); ++start) {
      const auto refuse = [&](const std::string& cause) {
        throw FileError(description_.file, links[start].line, "link " + in_quotes(links[start].name) + cause);
      };
      int top = static_cast<int>(start);
      for (std::size_t steps = 0; links[top].parent_joint >= 0; ++steps) {
        if (steps == links.size()) refuse(" is in or below a loop of joints");
        top = description_.joints[links[top].parent_joint].parent;
      }
      if (start > 0 && top != description_.root) refuse(" is not joined to " + in_quotes(links.front().name));
      description_.root = top;
    }
  }

  XmlFile xml_;
  Description& description_;
  tinyxml2::XMLPrinter out_;
  std::map<std::string, int> link_index_;
  std::set<std::string> joint_names_;
  int shapes_ = 0;
};

}  // namespace

std::string vet_urdf(const std::string& text, Description& description) { return UrdfVetter(text, description).run(); }

}  // namespace cfs45::detail
