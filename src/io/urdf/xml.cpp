#include "urdf/xml.hpp"

#include <algorithm>
#include <string_view>

#include "text.hpp"

namespace cfs45::detail {
namespace {

constexpr const char* run_xacro = "this is a xacro template; expand it first, as in `xacro FILE > OUT`";
constexpr long max_visits = 50'000'000;

/// Before the parser sees the text: it recurses on nesting, and its time grows as the square of a tag's attributes.
void check_xml_bounds(std::string_view text, const std::string& file) {
  constexpr int max_depth = 90, max_attributes = 200, max_tags = 1'000'000;
  constexpr std::size_t none = std::string_view::npos;
  int depth = 0, tags = 0;
  for (std::size_t at = text.find('<'); at != none; at = text.find('<', at)) {
    const auto refuse = [&](const char* cause) {
      throw FileError(file, 1 + static_cast<int>(std::count(text.begin(), text.begin() + at, '\n')), cause);
    };
    const auto starts = [&](std::string_view opening) { return text.substr(at, opening.size()) == opening; };
    if (++tags > max_tags) refuse("more than 1,000,000 tags");
    if (starts("<!") || starts("<?")) {
      at = text.find(starts("<!--") ? "-->" : starts("<![CDATA[") ? "]]>" : starts("<?") ? "?>" : ">", at + 2);
      continue;
    }
    const bool closes = starts("</");
    int attributes = 0;
    for (at = text.find_first_of("\"'>", at); at != none && text[at] != '>'; at = text.find_first_of("\"'>", at + 1)) {
      if (++attributes > max_attributes) refuse("a tag has more than 200 attributes");
      at = text.find(text[at], at + 1);
      if (at == none) return;
    }
    if (at == none) return;
    depth += closes ? -1 : text[at - 1] == '/' ? 0 : 1;
    if (depth < 0) refuse("not well-formed XML: a closing tag has no opening one");
    if (depth > max_depth) refuse("elements are nested more than 90 deep");
  }
}

/// For each "&#", the parser looks for a semicolon as far as the text goes.
void check_references(std::string_view text, const std::string& file) {
  int open = 0;
  for (std::size_t at = text.find("&#"); at != std::string_view::npos; at = text.find("&#", at + 2)) {
    if (text.substr(at, 16).find(';') != std::string_view::npos || ++open <= 100) continue;
    throw FileError(file, 1 + static_cast<int>(std::count(text.begin(), text.begin() + at, '\n')),
                    "not well-formed XML: a character reference (&#) lacks its semicolon");
  }
}

const char* cause_of(tinyxml2::XMLError error) {
  switch (error) {
    case tinyxml2::XML_ERROR_PARSING_ATTRIBUTE:
      return "an attribute is repeated, or lacks its = or straight quotes";
    case tinyxml2::XML_ERROR_MISMATCHED_ELEMENT:
      return "an element is closed by the wrong tag, or not at all";
    case tinyxml2::XML_ERROR_PARSING_COMMENT:
      return "a comment is not closed";
    case tinyxml2::XML_ERROR_PARSING_DECLARATION:
      return "<?xml ...?> must be closed and come first";
    case tinyxml2::XML_ERROR_EMPTY_DOCUMENT:
      return "the file is empty";
    default:
      return "a tag is broken, text stands outside the root, or the file is cut short";
  }
}

}  // namespace

XmlFile::XmlFile(const std::string& text, std::string file, const char* root_name) : file_(std::move(file)) {
  check_xml_bounds(text, file_);
  check_references(text, file_);
  if (document_.Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS) {
    throw FileError(file_, document_.ErrorLineNum(),
                    std::string("not well-formed XML: ") + cause_of(document_.ErrorID()));
  }
  const std::string expected = std::string("the root element must be <") + root_name + ">";
  if (!document_.RootElement()) throw FileError(file_, 0, expected);
  if (std::string_view(root().Name()) != root_name) fail(root(), expected + ", not " + tag_of(root()));
  if (const XmlElement* second = root().NextSiblingElement()) fail(*second, "a second root element");
}

void XmlFile::fail(const XmlElement& element, const std::string& cause) const {
  throw FileError(file_, element.GetLineNum(), cause);
}

std::vector<const XmlElement*> XmlFile::children(const XmlElement& parent, const char* name) const {
  std::vector<const XmlElement*> found;
  for (const XmlElement* element = parent.FirstChildElement(); element; element = element->NextSiblingElement()) {
    if (++visits_ > max_visits) fail(parent, tag_of(parent) + " is referred to too often for its size");
    const std::string_view tag = element->Name();
    if (tag.substr(0, 6) == "xacro:") fail(*element, run_xacro);
    if (!name || tag == name) found.push_back(element);
  }
  return found;
}

const XmlElement* XmlFile::child(const XmlElement& parent, const char* name) const {
  const std::vector<const XmlElement*> found = children(parent, name);
  if (found.size() > 1) fail(*found[1], tag_of(parent) + " has a second " + tag_of(*found[1]));
  return found.empty() ? nullptr : found.front();
}

std::string XmlFile::text(const XmlElement& element, const char* attribute) const {
  const char* const given = element.Attribute(attribute);
  std::string value(trimmed(given ? given : ""));
  if (value.empty()) fail(element, tag_of(element) + " needs the attribute " + attribute);
  if (value.find("${") != std::string::npos || value.find("$(") != std::string::npos) fail(element, run_xacro);
  if (value.size() > 4096 || std::any_of(value.begin(), value.end(), [](unsigned char c) { return c < ' '; })) {
    fail(element, std::string(attribute) + " must be one line of at most 4,096 bytes, not " + in_quotes(value));
  }
  return value;
}

std::string tag_of(const XmlElement& element) {
  const std::string quoted = in_quotes(element.Name());
  return "<" + quoted.substr(1, quoted.size() - 2) + ">";
}

}  // namespace cfs45::detail
