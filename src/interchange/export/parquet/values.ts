// Gathers the values of one Parquet column in the PLAIN encoding, and finds their least and greatest.
import type { SchemaElement } from 'hyparquet-writer';
import type { ColumnData } from '../../../ek/column/column-data.js';
import type { LeapSeconds } from '../../../time/leap-seconds.js';
import { etToUnixMicros, etToUnixMicrosNumber } from '../../../time/unix.js';
import { ByteBuffer } from '../byte-buffer.js';
import { LENGTH_BYTES, type PlainValues } from './dictionary.js';

export interface Bounds {
  readonly min_value?: number | bigint | Uint8Array;
  readonly max_value?: number | bigint | Uint8Array;
}

/** The values of a row group that are not null. */
export abstract class GroupValues implements PlainValues {
  abstract readonly leaf: Omit<SchemaElement, 'name'> & Required<Pick<SchemaElement, 'type'>>;
  abstract readonly width: number;
  readonly buffer = new ByteBuffer();
  count = 0;

  /** Adds the elements from `from` up to `to`. */
  abstract add(data: ColumnData, from: number, to: number): void;

  /** `distinct` holds each of the values at least once. */
  abstract bounds(distinct: PlainValues): Bounds;

  clear(): void {
    this.buffer.length = 0;
    this.count = 0;
  }
}

abstract class NumberValues extends GroupValues {
  /** Both are NaN once there has been one. */
  protected least = Number.POSITIVE_INFINITY;
  protected greatest = Number.NEGATIVE_INFINITY;

  protected abstract put(numbers: ColumnData['numbers'], from: number, to: number, view: DataView, at: number): void;

  add({ numbers }: ColumnData, from: number, to: number): void {
    const { buffer } = this;
    buffer.reserve((to - from) * this.width);
    this.put(numbers, from, to, buffer.view, buffer.length);
    buffer.length += (to - from) * this.width;
    this.count += to - from;
    let { least, greatest } = this;
    for (let e = from; e < to; e++) {
      least = Math.min(least, numbers[e]);
      greatest = Math.max(greatest, numbers[e]);
    }
    this.least = least;
    this.greatest = greatest;
  }

  override clear(): void {
    super.clear();
    this.least = Number.POSITIVE_INFINITY;
    this.greatest = Number.NEGATIVE_INFINITY;
  }
}

export class IntegerValues extends NumberValues {
  readonly leaf = { type: 'INT32' } as const;
  readonly width = 4;

  protected put(numbers: ColumnData['numbers'], from: number, to: number, view: DataView, at: number): void {
    for (let e = from; e < to; e++) view.setInt32(at + 4 * (e - from), numbers[e], true);
  }

  bounds(): Bounds {
    return { min_value: this.least, max_value: this.greatest };
  }
}

export class DoubleValues extends NumberValues {
  readonly leaf = { type: 'DOUBLE' } as const;
  readonly width = 8;

  protected put(numbers: ColumnData['numbers'], from: number, to: number, view: DataView, at: number): void {
    for (let e = from; e < to; e++) view.setFloat64(at + 8 * (e - from), numbers[e], true);
  }

  /** Readers skip a group by its bounds, and would lose its NaNs, which no bounds take in. A zero bound covers both signs. */
  bounds(): Bounds {
    return Number.isNaN(this.least) ? {} : { min_value: this.least || -0, max_value: this.greatest || 0 };
  }
}

export class TimestampValues extends NumberValues {
  readonly leaf = {
    type: 'INT64',
    converted_type: 'TIMESTAMP_MICROS',
    logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MICROS' },
  } as const;
  readonly width = 8;
  readonly #leapSeconds: LeapSeconds | undefined;

  constructor(leapSeconds: LeapSeconds | undefined) {
    super();
    this.#leapSeconds = leapSeconds;
  }

  protected put(numbers: ColumnData['numbers'], from: number, to: number, view: DataView, at: number): void {
    for (let e = from, place = at; e < to; e++, place += 8) {
      const micros = etToUnixMicrosNumber(numbers[e], this.#leapSeconds);
      if (Number.isSafeInteger(micros)) {
        view.setUint32(place, micros >>> 0, true);
        view.setInt32(place + 4, Math.floor(micros / 2 ** 32), true);
      } else {
        view.setBigInt64(place, this.#micros(numbers[e]), true);
      }
    }
  }

  bounds(): Bounds {
    return { min_value: this.#micros(this.least), max_value: this.#micros(this.greatest) };
  }

  #micros(et: number): bigint {
    return etToUnixMicros(et, this.#leapSeconds);
  }
}

/** Compares the strings whose lengths stand at `a` and `b`, byte by byte. */
function compareAt(view: DataView, a: number, b: number): number {
  const lengthA = view.getInt32(a, true);
  const lengthB = view.getInt32(b, true);
  const end = LENGTH_BYTES + Math.min(lengthA, lengthB);
  let i = LENGTH_BYTES;
  while (i + 4 <= end && view.getInt32(a + i, true) === view.getInt32(b + i, true)) i += 4;
  while (i < end && view.getUint8(a + i) === view.getUint8(b + i)) i++;
  return i < end ? view.getUint8(a + i) - view.getUint8(b + i) : lengthA - lengthB;
}

export class StringValues extends GroupValues {
  readonly leaf = { type: 'BYTE_ARRAY', converted_type: 'UTF8', logical_type: { type: 'STRING' } } as const;
  readonly width = 0;

  add({ bytes, bounds }: ColumnData, from: number, to: number): void {
    const { buffer } = this;
    const target = buffer.reserve(bounds[to] - bounds[from] + LENGTH_BYTES * (to - from + 2));
    // The strings are first put at the far end in one go, and then moved down in words to make way for their lengths.
    const shift = buffer.length + LENGTH_BYTES * (to - from + 1) - bounds[from];
    target.set(bytes.subarray(bounds[from], bounds[to]), bounds[from] + shift);
    const { view } = buffer;
    let at = buffer.length;
    for (let e = from; e < to; e++) {
      const start = bounds[e] + shift;
      const length = bounds[e + 1] - bounds[e];
      view.setInt32(at, length, true);
      at += LENGTH_BYTES;
      for (let i = 0; i < length; i += 4) view.setInt32(at + i, view.getInt32(start + i, true), true);
      at += length;
    }
    buffer.length = at;
    this.count += to - from;
  }

  bounds({ buffer: { bytes, view, length } }: PlainValues): Bounds {
    const after = (at: number): number => at + LENGTH_BYTES + view.getInt32(at, true);
    let [least, greatest] = [0, 0];
    for (let at = 0; at < length; at = after(at)) {
      if (compareAt(view, at, least) < 0) least = at;
      else if (compareAt(view, at, greatest) > 0) greatest = at;
    }
    const copy = (at: number): Uint8Array => bytes.slice(at + LENGTH_BYTES, after(at));
    return { min_value: copy(least), max_value: copy(greatest) };
  }
}
