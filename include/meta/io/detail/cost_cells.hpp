// The cells that hold the costs of a matrix or of a list of roads, and their unit.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "meta/io/detail/table.hpp"

namespace meta::detail {

class CostCells {
 public:
  CostCells(const Table& table, const ReadOptions& options)
      : table_(table), no_road_(options.no_road), travel_(options.format == FileFormat::travel) {}

  /// Offers a heading or title, of which the first that has a unit counts. Only travel costs take one.
  void offer_unit(std::string_view heading) {
    if (travel_ && unit_ == nullptr) unit_ = unit_in(heading, true);
  }

  /// A sheet's number may be shown with its unit.
  void offer_cell(std::string_view cell) {
    if (travel_ && unit_ == nullptr && parse_real(cell)) offer_unit(table_.source().shown(cell));
  }

  /// A number, or a time such as 1:30 in minutes.
  std::optional<double> value(std::size_t row, std::string_view cell, Decimal decimal) {
    if (const auto number = table_.number(cell, decimal)) {
      if (*number != 0 && !no_road_(cell, number)) note_number(row);
      return number;
    }
    const auto minutes = parse_duration(cell);
    if (!minutes) return std::nullopt;
    timed_ = true;
    return minutes_under(unit_, cell, *minutes);
  }

  /// For a row whose cells were all read as plain numbers.
  void note_number(std::size_t row) { first_number_ = first_number_.value_or(row); }

  /// `value` is the cell's, if it has one.
  bool is_no_road(std::size_t row, std::string_view cell, std::optional<double> value) {
    if (!no_road_(cell, value)) return false;
    no_road_.doubt(table_.source(), table_.line(row), cell);
    return true;
  }

  [[nodiscard]] const NoRoad& no_road() const { return no_road_; }

  /// Call it once all cells are read. Empty if nothing tells.
  [[nodiscard]] std::string unit() const {
    if (timed_ && first_number_)
      table_.fail(*first_number_,
                  "this row has a bare number, and other cells have times such as 1:30; write all alike");
    return timed_                                                    ? "min"
           : unit_ != nullptr && unit_->kind != Unit::Kind::notation ? std::string(unit_->name)
                                                                     : "";
  }

 private:
  const Table& table_;
  NoRoad no_road_;
  bool travel_;
  bool timed_ = false;
  std::optional<std::size_t> first_number_;
  const Unit* unit_ = nullptr;
};

}  // namespace meta::detail
