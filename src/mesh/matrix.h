// Small dense matrices and fields of vectors, which are Eigen's, and the products that we take of them.
#pragma once

#include <Eigen/Core>
#include <array>
#include <cstddef>

namespace sessile {

template <int rows, int columns = rows>
using Matrix = Eigen::Matrix<double, rows, columns>;
template <int size>
using Vector = Matrix<size, 1>;

/// A vector at each of n points, one column each; positions are such a field too.
template <int d, int n = Eigen::Dynamic>
using Field = Matrix<d, n>;

/// The columns of a field at the given points.
template <int d, std::size_t n>
Field<d, int{n}> gather(const Field<d>& field, const std::array<int, n>& points) {
  Field<d, int{n}> values;
  for (int i = 0; i < int{n}; ++i) std::copy_n(&field(0, points[i]), d, &values(0, i));
  return values;
}

// Eigen's own products and transposes are expression templates, which take seconds to compile for each size.

/// A B
template <int m, int k, int n>
inline Matrix<m, n> product(const Matrix<m, k>& A, const Matrix<k, n>& B) {
  Matrix<m, n> AB;
  for (int j = 0; j < n; ++j) {
    std::array<double, m> column{};
#pragma GCC unroll 10
    for (int l = 0; l < k; ++l) {
#pragma GCC unroll 12
      for (int i = 0; i < m; ++i) column[i] += A.data()[i + m * l] * B.data()[l + k * j];
    }
    std::copy(column.begin(), column.end(), AB.data() + m * j);
  }
  return AB;
}

/// Aᵀ
template <int m, int n>
inline Matrix<n, m> transposed(const Matrix<m, n>& A) {
  Matrix<n, m> At;
  for (int i = 0; i < m; ++i) {
    for (int j = 0; j < n; ++j) At.data()[j + n * i] = A.data()[i + m * j];
  }
  return At;
}

/// A Bᵀ. Of two vectors it is their outer product.
template <int m, int n, int k>
inline Matrix<m, n> row_products(const Matrix<m, k>& A, const Matrix<n, k>& B) {
  return product(A, transposed(B));
}

/// The sum of A Bᵀ over so many pairs.
template <int m, int n, int k>
inline Matrix<m, n> sum_of_row_products(const Matrix<m, k>* A, const Matrix<n, k>* B, int pairs) {
  Matrix<m, n> sum;
  for (int j = 0; j < n; j += 2) {  // two columns at a time keep the processor busy
    const int next = std::min(j + 1, n - 1);
    Vector<m> first = Vector<m>::Zero();
    Vector<m> second = first;
    for (int q = 0; q < pairs; ++q) {
      for (int l = 0; l < k; ++l) {
        const auto column = Vector<m>::Map(&A[q](0, l));
        first += B[q](j, l) * column;
        second += B[q](next, l) * column;
      }
    }
    std::copy_n(first.data(), m, &sum(0, j));
    std::copy_n(second.data(), m, &sum(0, next));
  }
  return sum;
}

/// The columns of a small field, one after another.
template <int d, int n>
Vector<d * n> flat(const Field<d, n>& values) {
  return Vector<d * n>(values.data());
}

/// A matrix for scalar functions, as the matrix that acts on each of d components alike.
template <int d, int n>
Matrix<d * n> on_each_component(const Matrix<n>& scalar) {
  Matrix<d* n> blocks = Matrix<d * n>::Zero();
  for (int b = 0; b < n; ++b) {
    for (int a = 0; a < n; ++a) {
      for (int i = 0; i < d; ++i) blocks(d * a + i, d * b + i) = scalar(a, b);
    }
  }
  return blocks;
}

}  // namespace sessile
