import { dot } from '../../base/statistics.ts';

/** A pivot that has shrunk to this share of itself is mostly rounding error. */
const SINGULAR = 1e-11;

/**
 * Solves the normal equations of a least-squares fit, given their lower triangle, which is overwritten.
 * An unknown that the others already account for is left at 0.
 */
export function solver(gram: Float64Array[]): (products: Float64Array) => Float64Array {
  const size = gram.length;
  for (let row = 0; row < size; row++) {
    const scale = gram[row][row];
    for (let column = 0; column <= row; column++) {
      let sum = gram[row][column];
      for (let k = 0; k < column; k++) sum -= gram[row][k] * gram[column][k];
      if (column < row) gram[row][column] = sum / gram[column][column];
      else gram[row][row] = sum > SINGULAR * scale ? Math.sqrt(sum) : Number.POSITIVE_INFINITY;
    }
  }
  return (x) => {
    for (let row = 0; row < size; row++) {
      for (let k = 0; k < row; k++) x[row] -= gram[row][k] * x[k];
      x[row] /= gram[row][row];
    }
    for (let row = size - 1; row >= 0; row--) {
      for (let k = row + 1; k < size; k++) x[row] -= gram[k][row] * x[k];
      x[row] /= gram[row][row];
    }
    return x;
  };
}

export function gramOf(columns: Float64Array[]): Float64Array[] {
  return columns.map((column, row) =>
    Float64Array.from({ length: row + 1 }, (_, k) => dot(column, columns[k])),
  );
}
