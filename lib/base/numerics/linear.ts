import { abs, div, mul, sub, type Complex } from "./complex";

/** Solves a small complex system by Gauss–Jordan elimination with row pivoting. A singular one gives NaN. */
export function solveComplex(matrix: Complex[][], rhs: Complex[]): Complex[] {
  const rows = matrix.map((row, i) => [...row, rhs[i]]);
  for (let i = 0; i < rows.length; i++) {
    for (let j = i + 1; j < rows.length; j++)
      if (abs(rows[j][i]) > abs(rows[i][i])) [rows[i], rows[j]] = [rows[j], rows[i]];
    const pivot = rows[i];
    rows.forEach((row, j) => {
      const factor = div(row[i], pivot[i]);
      if (j !== i) rows[j] = row.map((value, column) => sub(value, mul(factor, pivot[column])));
    });
  }
  return rows.map((row, i) => div(row[rows.length], row[i]));
}
