// Chooses runs of pages to read in one go, from the addresses that are about to be used.
import { type ArrayCode, INT, RECORD_SHIFT, type RecordWindow, type Span } from '../../das/format/records.js';

/** Reading over this many unwanted records is cheaper than a second read. */
const GAP = 3;
/** How many addresses `reach` tries to step over at once. */
const STRIDE = 23;

/** The last record worth reading along with `first`, going by the addresses from item `i` on. */
function reach(
  addresses: Int32Array,
  i: number,
  end: number,
  origin: number,
  shift: number,
  first: number,
  limit: number,
): number {
  let last = first;
  for (let j = i + 1; j < end; j++) {
    // Where entries lie close, those between two nearby ones are taken to be nearby too. If not, they cost another read.
    const ahead = j + STRIDE < end ? (addresses[j + STRIDE] - origin) >> shift : -1;
    if (ahead >= last && ahead <= last + 2 && ahead <= limit) {
      last = ahead;
      j += STRIDE;
      continue;
    }
    if (addresses[j] <= 0) continue;
    const record = (addresses[j] - origin) >> shift;
    if (record < first || record > last + 1 + GAP || record > limit) break;
    if (record > last) last = record;
  }
  return last;
}

/**
 * A span that holds the record of address `i`, and as many of the later ones as lie close behind. Gives `undefined` if
 * the address is not on a page. Addresses count from `origin`. With `overhang`, it takes one more record, into which the
 * last entry may run.
 */
export function spanAt<T extends ArrayCode>(
  window: RecordWindow,
  type: T,
  addresses: Int32Array,
  i: number,
  end: number,
  origin: 0 | 1,
  overhang = false,
): Span<T> | undefined {
  const first = (addresses[i] - origin) >> RECORD_SHIFT[type];
  if (first < (type === INT ? 1 : 0) || first >= window.recordCount(type)) return undefined;
  const limit = first + window.longestSpan(type, first) - 1;
  const last = limit === first ? first : reach(addresses, i, end, origin, RECORD_SHIFT[type], first, limit);
  return window.span(type, first, Math.min(limit, overhang && last > first ? last + 1 : last) - first + 1);
}

export function spanHolds(span: Span | undefined, address: number): boolean {
  return span !== undefined && address > span.base && address <= span.base + span.units.length;
}
