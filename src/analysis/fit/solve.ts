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
      else gram[row][row] = sum > 1e-11 * scale ? Math.sqrt(sum) : Number.POSITIVE_INFINITY;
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

export function dot(a: Float64Array, b: Float64Array, offset = 0): number {
  let sum = 0;
  for (let n = 0; n < a.length; n++) sum += a[n] * b[offset + n];
  return sum;
}

export function gramOf(columns: Float64Array[]): Float64Array[] {
  return columns.map((column, row) =>
    Float64Array.from({ length: row + 1 }, (_, k) => dot(column, columns[k])),
  );
}
