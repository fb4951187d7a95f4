#include "xml.hpp"

#include <algorithm>

namespace command {
namespace {

constexpr std::ptrdiff_t max_tags = 30'000'000;

class DepthCheck : public pugi::xml_tree_walker {
 public:
  bool for_each(pugi::xml_node& /*node*/) override { return depth() <= max_nesting; }
};

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

void collect(pugi::xml_node parent, std::string_view name, std::vector<pugi::xml_node>& found) {
  for (const pugi::xml_node node : parent)
    name_of(node) == name ? found.push_back(node) : collect(node, name, found);
}

}  // namespace

pugi::xml_node parse_xml(pugi::xml_document& document, const std::string& text, const Input& input) {
  if (std::count(text.begin(), text.end(), '<') > max_tags)
    input.fail("there are more tags than the limit of " + std::to_string(max_tags));
  const auto result = document.load_buffer(
      text.data(), text.size(), pugi::parse_default | pugi::parse_ws_pcdata_single, pugi::encoding_utf8);
  if (!result) {
    const auto end = text.begin() + std::min(result.offset, text.end() - text.begin());
    throw meta::InputError(input.name + ":" + std::to_string(1 + std::count(text.begin(), end, '\n')) +
                           ": this is not well-formed XML: " + result.description());
  }
  if (DepthCheck check; !document.traverse(check))
    input.fail("elements are nested deeper than the limit of " + std::to_string(max_nesting));
  const pugi::xml_node root = document.document_element();
  if (root.next_sibling().type() == pugi::node_element) input.fail("a second XML document follows the first");
  return root;
}

std::string_view name_of(pugi::xml_node node) { return without_prefix(node.name()); }

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return name_of(node) == name; });
}

std::vector<pugi::xml_node> descendants(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  collect(parent, name, found);
  return found;
}

std::string attribute(pugi::xml_node node, std::string_view name) {
  return node.find_attribute([&](pugi::xml_attribute one) { return without_prefix(one.name()) == name; })
      .value();
}

std::string text_of(pugi::xml_node node) {
  std::string text;
  for (const pugi::xml_node part : node) text += part.value();
  return text;
}

}  // namespace command
