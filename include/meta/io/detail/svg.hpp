// A small writer of SVG elements, shared by the map and the charts.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>

#include "meta/io/detail/escape.hpp"

namespace meta::detail {

/// Okabe and Ito's colours, which colour-blind readers can tell apart; then hues a golden angle apart.
inline std::string series_colour(std::size_t index) {
  static constexpr std::array<std::string_view, 6> first{"#0072b2", "#d55e00", "#009e73",
                                                         "#cc79a7", "#e69f00", "#56b4e9"};
  if (index < first.size()) return std::string(first[index]);
  return "hsl(" + std::to_string(index * 137 % 360) + ",65%," + std::to_string(28 + index % 3 * 9) + "%)";
}

inline std::string pixels(double value) { return rounded_text(std::round(value * 100) / 100 + 0.0, 2); }

/// A rough width of `text` in sans-serif type of size 1.
inline double text_width(std::string_view text) {
  double width = 0;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    width += byte >= 0xe3 ? 1 : (byte & 0xc0U) == 0x80 ? 0 : 0.6;
  }
  return width;
}

class Svg {
 public:
  struct Attribute {
    Attribute(std::string_view name, double number) : name(name), value(pixels(number)) {}
    Attribute(std::string_view name, std::string value) : name(name), value(std::move(value)) {}

    std::string_view name;
    std::string value;  // Never users' text.
  };

  Svg(double width, double height, std::string_view title) {
    text_ =
        R"(<svg xmlns="http://www.w3.org/2000/svg" role="img" font-family="sans-serif" font-size="12" viewBox="0 0 )" +
        pixels(width) + " " + pixels(height) + "\">\n";
    add("title", {}, title);
    add("rect", {{"width", width}, {"height", height}, {"fill", "#fff"}});
  }

  /// `content` is shown as text, whatever it holds; on a shape it is the tooltip.
  void add(std::string_view tag, std::initializer_list<Attribute> attributes, std::string_view content = {}) {
    text_.append("<").append(tag);
    for (const auto& [name, value] : attributes)
      text_.append(" ").append(name).append("=\"").append(value).append("\"");
    const bool tooltip = tag != "text" && tag != "title" && !content.empty();
    text_.append(tooltip ? "><title>" : ">")
        .append(xml_text(content))
        .append(tooltip ? "</title></" : "</")
        .append(tag)
        .append(">\n");
  }

  void line(double x1, double y1, double x2, double y2, const std::string& colour, double width = 1) {
    add("line",
        {{"x1", x1}, {"y1", y1}, {"x2", x2}, {"y2", y2}, {"stroke", colour}, {"stroke-width", width}});
  }

  void label(double x, double y, std::string_view content, const char* anchor = "start") {
    add("text", {{"x", x}, {"y", y}, {"text-anchor", anchor}, {"fill", "#222"}}, content);
  }

  [[nodiscard]] std::string finish() const { return text_ + "</svg>\n"; }

 private:
  std::string text_;
};

}  // namespace meta::detail
