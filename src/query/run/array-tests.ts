// Tests on arrays. Each shows an ordinary test one scalar at a time: an element, or all the strings joined.
import { CHAR } from '../../das/format/records.js';
import { ColumnData, NULL, PRESENT } from '../../ek/column/column-data.js';
import { BLANK } from '../../io/text.js';
import type { Cells } from './frame.js';

export type Predicate = (row: number) => boolean;
/** Makes the predicate of a test, given the cells on its left. */
export type ScalarTest = (own: Cells) => Predicate;

const ONE_BLANK = Uint8Array.of(BLANK);

/** A column of one entry, which every row of the frame picks. */
function scratchFor({ data, picks }: Cells): Cells {
  const type = data.type === CHAR ? 'character' : 'double';
  return { data: new ColumnData({ type, size: 1 }), picks: new Int32Array(picks.length) };
}

/** Whether some element passes the test or, with `some` false, whether none does. A null has no elements. */
export function testElements(cells: Cells, test: ScalarTest, some: boolean): Predicate {
  const { data, picks } = cells;
  const scratch = scratchFor(cells);
  const element = scratch.data;
  element.bytes = data.bytes;
  const passes = test(scratch);
  return (row) => {
    for (let e = data.offsets[picks[row]]; e < data.offsets[picks[row] + 1]; e++) {
      if (data.type === CHAR) {
        element.bounds[0] = data.bounds[e];
        element.bounds[1] = data.bounds[e + 1];
      } else {
        element.numbers[0] = data.numbers[e];
      }
      if (passes(row)) return some;
    }
    return !some;
  };
}

/** Tests an array of strings as one text, with a blank between its elements. */
export function testJoined(cells: Cells, test: ScalarTest): Predicate {
  const { data, picks } = cells;
  const scratch = scratchFor(cells);
  const text = scratch.data;
  const passes = test(scratch);
  return (row) => {
    const at = picks[row];
    text.truncate(0);
    for (let e = data.offsets[at]; e < data.offsets[at + 1]; e++) {
      text.addBytes(data.bytes, data.bounds[e], data.bounds[e + 1]);
      text.addBytes(ONE_BLANK, 0, 1);
    }
    if (data.states[at] === PRESENT) {
      text.endString();
      text.endRow();
    } else {
      text.addAbsent(NULL);
    }
    return passes(row);
  };
}
