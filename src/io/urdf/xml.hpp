// XML with line numbers, read within bounds.
#pragma once

#include <tinyxml2.h>

#include <string>
#include <vector>

namespace cfs45::detail {

using XmlElement = tinyxml2::XMLElement;

class XmlFile {
 public:
  /// `text` is what `decode_text` made. Throws FileError unless it is well formed and its one root has that name.
  XmlFile(const std::string& text, std::string file, const char* root_name);

  const XmlElement& root() const { return *document_.RootElement(); }

  [[noreturn]] void fail(const XmlElement& element, const std::string& cause) const;

  /// The children with that name, or all. Refuses a xacro macro among them, which could stand for anything.
  std::vector<const XmlElement*> children(const XmlElement& parent, const char* name = nullptr) const;
  /// Null if there is none; refuses a second one.
  const XmlElement* child(const XmlElement& parent, const char* name) const;
  /// An attribute that must be there, not empty, and on one line.
  std::string text(const XmlElement& element, const char* attribute) const;

 private:
  std::string file_;
  tinyxml2::XMLDocument document_;
  mutable long visits_ = 0;  ///< By `children`. References could otherwise make a small file a long walk.
};

/// As in "<link>", safe for a message.
std::string tag_of(const XmlElement& element);

}  // namespace cfs45::detail
