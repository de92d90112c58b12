import { InputError } from '../errors.ts';
import { multiplyTransposeVector, multiplyVector, requireLength } from './dense/matrix.ts';
import { applySparse, applySparseTranspose, denseToSparse, forEachEntry } from './sparse.ts';
import type { LinearMap, Matrix, Operator, SparseMatrix } from './types.ts';

/** Any linear map, by its action. A matrix is shared, not copied. */
export function toOperator(map: LinearMap): Operator {
  if ('apply' in map) return map;
  const { rows, columns } = map;
  if ('data' in map) {
    requireLength(map.data, rows * columns, `A dense ${rows} x ${columns} matrix`);
    return {
      rows,
      columns,
      apply: (x, result) => multiplyVector(map, x, result),
      applyTranspose: (y, result) => multiplyTransposeVector(map, y, result),
    };
  }
  return {
    rows,
    columns,
    apply: (x, result) => applySparse(map, x, result),
    applyTranspose: (y, result) => applySparseTranspose(map, y, result),
  };
}

/** As `toOperator`, for a method that also needs the transpose. */
export function toTransposable(map: LinearMap): Required<Operator> {
  const operator = toOperator(map);
  const { rows, columns, apply, applyTranspose } = operator;
  if (!applyTranspose) {
    throw new InputError(
      'This method needs the transpose of the operator.',
      'Give the operator an `applyTranspose`, or pass a matrix.',
    );
  }
  return {
    rows,
    columns,
    apply: apply.bind(operator),
    applyTranspose: applyTranspose.bind(operator),
  };
}

/** A x, in a new vector. */
export function applyMap(map: LinearMap, x: Float64Array): Float64Array {
  requireLength(x, map.columns, 'The vector');
  const result = new Float64Array(map.rows);
  toOperator(map).apply(x, result);
  return result;
}

/** The entries of any linear map. An operator is applied once for each column. */
export function toDense(map: LinearMap): Matrix {
  if ('data' in map) return map;
  const { rows, columns } = map;
  const data = new Float64Array(rows * columns);
  if ('rowStart' in map) {
    forEachEntry(map, (i, j, value) => {
      data[i * columns + j] = value;
    });
    return { rows, columns, data };
  }
  const unit = new Float64Array(columns);
  const column = new Float64Array(rows);
  for (let j = 0; j < columns; j++) {
    unit.fill(0)[j] = 1;
    map.apply(unit, column);
    for (let i = 0; i < rows; i++) data[i * columns + j] = column[i];
  }
  return { rows, columns, data };
}

/** Any linear map in compressed rows. An operator is applied once for each column. */
export function toSparse(map: LinearMap): SparseMatrix {
  return 'rowStart' in map ? map : denseToSparse(toDense(map));
}

/** The map x -> left (right x). */
export function composeMaps(left: LinearMap, right: LinearMap): Operator {
  const [outer, inner] = [toOperator(left), toOperator(right)];
  const between = new Float64Array(inner.rows);
  requireLength(between, outer.columns, 'The result of the inner map');
  return {
    rows: outer.rows,
    columns: inner.columns,
    apply(x: Float64Array, result: Float64Array): void {
      inner.apply(x, between);
      outer.apply(between, result);
    },
  };
}
