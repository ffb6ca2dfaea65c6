package org.panelline.step.vcom;

import java.util.Arrays;

/** A small, symmetric, positive definite matrix, of which only the lower half is filled. */
final class Matrix {
  final int size;
  private final double[] cells;

  Matrix(int size) {
    this.size = size;
    cells = new double[size * size];
  }

  static Matrix diagonal(double... values) {
    Matrix matrix = new Matrix(values.length);
    for (int i = 0; i < values.length; i++) {
      matrix.add(i, i, values[i]);
    }
    return matrix;
  }

  Matrix copy() {
    Matrix copy = new Matrix(size);
    System.arraycopy(cells, 0, copy.cells, 0, cells.length);
    return copy;
  }

  double get(int row, int column) {
    return cells[Math.max(row, column) * size + Math.min(row, column)];
  }

  void add(int row, int column, double value) {
    cells[row * size + column] += value;
  }

  void addOuter(double[] vector, double factor) {
    for (int i = 0; i < size; i++) {
      double scaled = factor * vector[i];
      for (int j = 0; j <= i; j++) {
        cells[i * size + j] += scaled * vector[j];
      }
    }
  }

  double[] times(double[] vector) {
    double[] product = new double[size];
    for (int i = 0; i < size; i++) {
      product[i] = cells[i * size + i] * vector[i];
      for (int j = 0; j < i; j++) {
        product[i] += cells[i * size + j] * vector[j];
        product[j] += cells[i * size + j] * vector[i];
      }
    }
    return product;
  }

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** Cholesky's factor, which takes this matrix's place. */
  Factor factor() {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double rest = cells[i * size + j];
        for (int k = 0; k < j; k++) {
          rest -= cells[i * size + k] * cells[j * size + k];
        }
        cells[i * size + j] =
            i == j ? 1 / Math.sqrt(Math.max(1e-9, rest)) : rest * cells[j * size + j];
      }
    }
    return new Factor(size, cells);
  }

  /** A lower triangle, with each value of its diagonal inverted. */
  record Factor(int size, double[] cells) {
    double[] solve(double[] vector) {
      double[] x = Arrays.copyOf(vector, size);
      for (int i = 0; i < size; i++) {
        for (int k = 0; k < i; k++) {
          x[i] -= cells[i * size + k] * x[k];
        }
        x[i] *= cells[i * size + i];
      }
      for (int i = size - 1; i >= 0; i--) {
        for (int k = i + 1; k < size; k++) {
          x[i] -= cells[k * size + i] * x[k];
        }
        x[i] *= cells[i * size + i];
      }
      return x;
    }

    double logDeterminant() {
      double product = 1;
      for (int i = 0; i < size; i++) {
        product *= cells[i * size + i];
      }
      return -2 * Math.log(product);
    }

    /** One column of the inverse. */
    double[] column(int index) {
      double[] unit = new double[size];
      unit[index] = 1;
      return solve(unit);
    }

    Matrix inverse() {
      Matrix inverse = new Matrix(size);
      for (int i = 0; i < size; i++) {
        double[] column = column(i);
        for (int j = 0; j <= i; j++) {
          inverse.add(i, j, column[j]);
        }
      }
      return inverse;
    }
  }
}
