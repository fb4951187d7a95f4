// The few operations on vectors that the searches need. They also serve `IntegerProblem`, which must do
// without Eigen. Loops take four entries a turn, so that compilers vectorise them at -O2.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace meta::detail::numeric {

using Point = std::vector<double>;
using Matrix = std::vector<Point>;  ///< By rows.

/// Of the first `count` entries.
inline double dot(const Point& one, const Point& other, std::size_t count) {
  const double* a = one.data();
  const double* b = other.data();
  double sums[4]{};
  std::size_t i = 0;
  for (; i + 4 <= count; i += 4) {
    sums[0] += a[i] * b[i], sums[1] += a[i + 1] * b[i + 1];
    sums[2] += a[i + 2] * b[i + 2], sums[3] += a[i + 3] * b[i + 3];
  }
  double sum = (sums[0] + sums[2]) + (sums[1] + sums[3]);
  for (; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

inline double dot(const Point& one, const Point& other) { return dot(one, other, one.size()); }

/// To the first `count` entries.
inline void add_multiple(Point& sum, double factor, const Point& term, std::size_t count) {
  double* a = sum.data();
  const double* b = term.data();
  std::size_t i = 0;
  for (; i + 4 <= count; i += 4) {
    const double terms[4]{factor * b[i], factor * b[i + 1], factor * b[i + 2], factor * b[i + 3]};
    a[i] += terms[0], a[i + 1] += terms[1], a[i + 2] += terms[2], a[i + 3] += terms[3];
  }
  for (; i < count; ++i) a[i] += factor * b[i];
}

inline void add_multiple(Point& sum, double factor, const Point& term) {
  add_multiple(sum, factor, term, sum.size());
}

inline void multiply(Point& point, double factor) {
  for (double& value : point) value *= factor;
}

/// The greatest size of an entry; NaN if any is.
inline double largest(const Point& point) {
  double most = 0;
  for (const double value : point) most = std::isnan(value) ? value : std::max(most, std::abs(value));
  return most;
}

/// The length, even if its square is out of range.
inline double norm(const Point& point) {
  const double most = largest(point);
  double sum = 0;
  for (const double value : point) sum += (value / most) * (value / most);
  return most > 0 ? most * std::sqrt(sum) : most;
}

inline Matrix identity(std::size_t size) {
  Matrix matrix(size, Point(size));
  for (std::size_t i = 0; i < size; ++i) matrix[i][i] = 1;
  return matrix;
}

inline Point product(const Matrix& matrix, const Point& point) {
  Point result(matrix.size());
  for (std::size_t i = 0; i < result.size(); ++i) result[i] = dot(matrix[i], point);
  return result;
}

/// Of a square matrix.
inline Point transposed_product(const Matrix& matrix, const Point& point) {
  Point result(point.size());
  for (std::size_t i = 0; i < result.size(); ++i) add_multiple(result, point[i], matrix[i]);
  return result;
}

/// Turns the next row of a symmetric matrix's lower triangle into that of Cholesky's factor, and says whether
/// the matrix is positive definite so far.
inline bool factorise_row(Matrix& matrix, std::size_t index) {
  Point& row = matrix[index];
  for (std::size_t j = 0; j < index; ++j) row[j] = (row[j] - dot(row, matrix[j], j)) / matrix[j][j];
  const double square = row[index] - dot(row, row, index);
  row[index] = square > 0 ? std::sqrt(square) : 0;
  return square > 0;
}

/// Solves the equations whose matrix has this Cholesky factor.
inline Point solve_factorised(const Matrix& factor, Point values) {
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] = (values[i] - dot(factor[i], values, i)) / factor[i][i];
  for (std::size_t i = values.size(); i-- > 0;) {
    values[i] /= factor[i][i];
    add_multiple(values, -values[i], factor[i], i);
  }
  return values;
}

}  // namespace meta::detail::numeric
