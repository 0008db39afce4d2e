// Runs of consecutive integers, as row numbers and sort orders start out.

export function fillSequence(numbers: Int32Array, first: number): Int32Array {
  for (let i = 0; i < numbers.length; i++) numbers[i] = first + i;
  return numbers;
}

/** `count` consecutive integers. */
export function sequence(first: number, count: number): Int32Array {
  return fillSequence(new Int32Array(count), first);
}
