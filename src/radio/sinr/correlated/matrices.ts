/** Small dense real matrices, as lists of rows. */

export type Matrix = Float64Array[];

export function square(value: number): number {
  return value * value;
}

export function zeros(rows: number, columns = rows): Matrix {
  return Array.from({ length: rows }, () => new Float64Array(columns));
}

export function scaledIdentity(size: number, scale: number): Matrix {
  const matrix = zeros(size);
  matrix.forEach((row, i) => (row[i] = scale));
  return matrix;
}

/** Over the first `length` entries. */
export function dot(a: Float64Array, b: Float64Array, length = a.length): number {
  // Two sums, which do not wait for one another.
  let even = 0;
  let odd = length & 1 ? a[length - 1] * b[length - 1] : 0;
  for (let i = 1; i < length; i += 2) {
    even += a[i - 1] * b[i - 1];
    odd += a[i] * b[i];
  }
  return even + odd;
}

/** Entry by entry. */
export function times(a: Float64Array, b: Float64Array): Float64Array {
  const product = new Float64Array(a.length);
  for (let i = 0; i < a.length; i++) product[i] = a[i] * b[i];
  return product;
}

export function addScaled(sum: Float64Array, values: Float64Array, scale: number): void {
  for (let i = 0; i < sum.length; i++) sum[i] += scale * values[i];
}

export function addScaledMatrix(sum: Matrix, values: Matrix, scale: number): void {
  sum.forEach((row, i) => addScaled(row, values[i], scale));
}

/** tr(A·Bᵀ) */
export function traceOfProduct(a: Matrix, b: Matrix): number {
  return a.reduce((sum, row, i) => sum + dot(row, b[i]), 0);
}

/**
 * The dot products of a vector with the first `count` rows, and then zeros. They go four at a time, which is twice as quick
 * and is most of the exact model's time. With `lower`, the zeros of a lower triangular matrix are skipped.
 */
export function applied(
  matrix: Matrix,
  vector: Float64Array,
  { count = matrix.length, lower = false } = {},
): Float64Array {
  const product = new Float64Array(matrix.length);
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const [first, second, third, fourth] = [matrix[i], matrix[i + 1], matrix[i + 2], matrix[i + 3]];
    let [a, b, c, d] = [0, 0, 0, 0];
    for (let k = 0, end = lower ? i + 4 : vector.length; k < end; k++) {
      const value = vector[k];
      a += value * first[k];
      b += value * second[k];
      c += value * third[k];
      d += value * fourth[k];
    }
    product[i] = a;
    product[i + 1] = b;
    product[i + 2] = c;
    product[i + 3] = d;
  }
  for (; i < count; i++) product[i] = dot(matrix[i], vector);
  return product;
}

export function transposed(matrix: Matrix): Matrix {
  const result = zeros(matrix[0].length, matrix.length);
  matrix.forEach((row, i) => row.forEach((value, j) => (result[j][i] = value)));
  return result;
}

/** A·Aᵀ */
export function gram(a: Matrix): Matrix {
  const result = a.map((row, i) => applied(a, row, { count: i + 1 }));
  for (let i = 0; i < a.length; i++) for (let j = 0; j < i; j++) result[j][i] = result[i][j];
  return result;
}

/** The lower triangular W = L⁻¹, where L·Lᵀ is this positive definite matrix. Its inverse is then Wᵀ·W. */
export function whitener(matrix: Matrix): Matrix {
  const factor = zeros(matrix.length);
  const inverse = scaledIdentity(matrix.length, 1);
  factor.forEach((row, i) => {
    for (let j = 0; j < i; j++) {
      row[j] = (matrix[i][j] - dot(row, factor[j], j)) / factor[j][j];
      addScaled(inverse[i], inverse[j], -row[j]);
    }
    row[i] = Math.sqrt(matrix[i][i] - dot(row, row, i));
    for (let j = 0; j <= i; j++) inverse[i][j] /= row[i];
  });
  return inverse;
}

/** Of a positive definite matrix. */
export function inverseOf(matrix: Matrix): Matrix {
  return gram(transposed(whitener(matrix)));
}
