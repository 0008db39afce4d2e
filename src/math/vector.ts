// Lengths and directions of 3-vectors.
import { describe, invalidArgument } from '../errors.js';
import { isList, requireNumber } from './arguments.js';

/** A vector in space. */
export type Vector3 = [x: number, y: number, z: number];

/** The length of a 3-vector. Scaling by the largest component keeps the squares from overflow and underflow. */
export function vnorm(vector: ArrayLike<number>): number {
  return length(components(vector, 'vnorm'));
}

/** The unit vector along a 3-vector, or along each of an array of them. The zero vector stays zero. */
export function vhat(vector: ArrayLike<number>): Vector3;
export function vhat(vectors: readonly ArrayLike<number>[]): Vector3[];
export function vhat(input: ArrayLike<number> | readonly ArrayLike<number>[]): Vector3 | Vector3[] {
  const unit = (vector: unknown) => direction(components(vector, 'vhat'));
  return Array.isArray(input) && (input.length === 0 || isList(input[0])) ? Array.from(input, unit) : unit(input);
}

/** The unit vector along a 3-vector, and the vector's length. */
export function unorm(vector: ArrayLike<number>): { vout: Vector3; vmag: number } {
  const checked = components(vector, 'unorm');
  return { vout: direction(checked), vmag: length(checked) };
}

function components(vector: unknown, routine: string): Vector3 {
  if (!isList(vector) || vector.length !== 3) {
    throw invalidArgument(`${routine}: a vector is 3 numbers, not ${describe(vector)}`);
  }
  return [0, 1, 2].map((axis) => {
    const component = vector[axis];
    requireNumber(component, `${routine}: a component`);
    return component;
  }) as Vector3;
}

function length([x, y, z]: Vector3): number {
  const largest = Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
  if (largest === 0) return 0;
  const [a, b, c] = [x / largest, y / largest, z / largest];
  return largest * Math.sqrt(a * a + b * b + c * c);
}

function direction(vector: Vector3): Vector3 {
  const norm = length(vector);
  return norm > 0 ? [vector[0] / norm, vector[1] / norm, vector[2] / norm] : [0, 0, 0];
}
