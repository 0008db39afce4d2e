// Cases that insert, update and delete rows.
import { type Call, type Case, ekCase, times } from '../case.js';
import { LONG_COLUMNS } from './columns.js';
import {
  ALL_COLUMNS,
  ARRAY_COLUMNS,
  type ColumnRecipe,
  DOUBLES,
  INTEGERS,
  indexed,
  nullable,
  SCALAR_COLUMNS,
  SegmentRecipe,
  STRINGS,
  scatter,
  TEXTS,
  tied,
} from './recipes.js';

const INDEXED = [INTEGERS, DOUBLES, STRINGS].map((recipe) => indexed(tied(recipe)));
const NULLABLE = ALL_COLUMNS.map((recipe) => nullable(recipe, 2));

/** Writes rows one by one, and then makes more calls. */
const after =
  (columns: readonly ColumnRecipe[], rows: number, edit: (segment: SegmentRecipe) => Call[][]) => (): Call[] => {
    const segment = new SegmentRecipe(columns);
    return [...segment.write(rows), ...edit(segment).flat()];
  };

/** Updates every other row. */
const updated = (columns: readonly ColumnRecipe[], rows: number) =>
  after(columns, rows, (segment) => times(rows / 2, (i) => segment.update(2 * i, 100 + i)));

function mixedEdits(segment: SegmentRecipe, firstRows: number, seed: number): Call[][] {
  let rows = firstRows;
  return times(150, (i) => {
    const [choice, row] = [scatter(seed + i, 3), scatter(2 * seed + i, rows)];
    if (choice === 0) return segment.update(row, seed + i);
    rows += choice === 1 ? 1 : -1;
    return choice === 1 ? segment.insert(row, seed + i) : segment.delete(rows + 1, 1, () => row);
  });
}

export const EDIT_CASES: readonly Case[] = [
  ekCase(
    'insert-at-front',
    'Rows that are each inserted before all the others',
    after([INTEGERS], 0, (segment) => times(200, (i) => segment.insert(0, i))),
  ),
  ekCase(
    'insert-scattered',
    'Rows inserted in scattered places',
    after([INTEGERS, STRINGS], 1, (segment) => times(250, (i) => segment.insert(scatter(i, i + 2), i + 1))),
  ),
  ekCase('insert-after-fast-load', 'Rows added to a segment that the fast loader wrote', () => {
    const segment = new SegmentRecipe(ALL_COLUMNS);
    return [...segment.load(20), ...segment.insert(3, 50), ...segment.append(21)];
  }),

  ekCase(
    'update-numbers',
    'Integers and doubles, which are overwritten where they are',
    updated([INTEGERS, DOUBLES], 10),
  ),
  ekCase('update-strings', 'Strings, which are written anew and leave their old bytes', updated([STRINGS, TEXTS], 10)),
  ekCase('update-arrays', 'Arrays, which also change the status of the record pointer', updated(ARRAY_COLUMNS, 10)),
  ekCase('update-nulls', 'Values that become null, and nulls that become values', updated(NULLABLE, 24)),
  ekCase('update-indexed', 'Updates that move rows within their indexes', updated(INDEXED, 30)),
  ekCase(
    'update-long-entries',
    'Updates that free pages and take them again',
    after(LONG_COLUMNS, 4, (segment) => [segment.update(2, 3), segment.update(0, 2)]),
  ),

  ekCase(
    'delete-first-and-last',
    'The rows at both ends',
    after(SCALAR_COLUMNS, 6, (segment) => [segment.delete(6, 2, (i, rows) => (i === 0 ? 0 : rows - 1))]),
  ),
  ekCase(
    'delete-all',
    'Every row, which frees every data page',
    after(ALL_COLUMNS, 30, (segment) => [segment.delete(30, 30)]),
  ),
  ekCase(
    'delete-indexed',
    'Rows that leave their indexes, among equal values',
    after(INDEXED, 110, (segment) => [segment.delete(110, 50)]),
  ),
  ekCase(
    'delete-long-entries',
    'Entries that cross pages, which go on the free lists',
    after(LONG_COLUMNS, 4, (segment) => [segment.delete(4, 2, () => 1)]),
  ),
  ekCase(
    'delete-and-reuse',
    'New rows on pages from the free lists, which are not cleared',
    after(LONG_COLUMNS, 4, (segment) => [segment.delete(4, 2, () => 1), segment.append(2, 1), segment.append(3, 0)]),
  ),

  ekCase(
    'edits-mixed',
    'Insertions, updates and deletions in every class from 1 to 6',
    after(NULLABLE, 40, (segment) => mixedEdits(segment, 40, 1000)),
  ),
  ekCase(
    'edits-mixed-indexed',
    'Insertions, updates and deletions with indexes',
    after(INDEXED, 85, (segment) => mixedEdits(segment, 85, 2000)),
  ),
];
