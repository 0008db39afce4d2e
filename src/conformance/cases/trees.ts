// Cases for indexes, for trees of each depth, and for the fast loader.
import { type Case, ekCase, times } from '../case.js';
import {
  ALL_COLUMNS,
  column,
  DOUBLES,
  fixedCount,
  INTEGERS,
  indexed,
  listColumn,
  loaded,
  nullable,
  SCALAR_COLUMNS,
  SegmentRecipe,
  STRINGS,
  TIMES,
  text,
  tied,
  written,
} from './recipes.js';

const COUNTER = column('N', 'INTEGER', (row) => row);
const TIED = [INTEGERS, DOUBLES, STRINGS].map((recipe) => indexed(nullable(tied(recipe), 6)));

export const TREE_CASES: readonly Case[] = [
  ekCase('index-integer', 'An index of integers', written([indexed(INTEGERS)], 30)),
  ekCase('index-double', 'Indexes of doubles and times', written([DOUBLES, TIMES].map(indexed), 30)),
  ekCase(
    'index-string',
    'An index of strings, which compare as if padded with blanks',
    written([indexed(listColumn('C', 'CHARACTER*(*)', ['b', 'a', 'a\t', 'B', 'ab', 'a b', '', '~', ' z']))], 9),
  ),
  ekCase('index-ties-and-nulls', 'The order of equal values and of nulls', written(TIED, 40)),
  ekCase('index-fast-load', 'The order in which the fast loader leaves equal values', loaded(TIED, 120)),
  ekCase('index-run', 'The indexes of a type 2 segment, over more than a page', loaded(TIED.map(fixedCount), 300)),
  ekCase('index-depth-2', 'An index that grows by insertions in scattered places', written([indexed(INTEGERS)], 300)),

  ekCase('tree-depth-1-full', 'A record tree whose root is full, with 82 items', written([COUNTER], 82)),
  ekCase('tree-depth-2-first-split', 'The split of the root, at 83 items', written([COUNTER], 83)),
  ekCase('tree-depth-2', 'Leaves that are evened out, and split two into three', written([COUNTER], 300)),
  ekCase('tree-depth-3', 'A record tree that grows to three levels', written([COUNTER], 5300)),
  ekCase('tree-depth-2-bulk', 'A tree of two levels that the fast loader builds', loaded([COUNTER], 200)),
  ekCase(
    'tree-depth-3-bulk',
    'A record tree and an index of three levels that the fast loader builds',
    loaded([indexed(INTEGERS)], 5169),
  ),
  ekCase('tree-shrinks', 'Deletions that even out and merge leaves', () => {
    const segment = new SegmentRecipe([COUNTER]);
    return [...segment.write(400), ...segment.delete(400, 250)];
  }),
  ekCase('tree-shrinks-to-root', 'Deletions that bring a tree back to one level', () => {
    const segment = new SegmentRecipe([COUNTER]);
    return [...segment.write(130), ...segment.delete(130, 70)];
  }),
  ekCase(
    'tree-of-pages-depth-2',
    'A page tree of two levels',
    written([column('V', 'CHARACTER*(*)', (row) => text(row, 1000))], 85),
  ),
  ekCase('tree-of-segments-depth-2', 'A segment tree of two levels', () =>
    times(83, (i) => new SegmentRecipe([COUNTER], i, `T${i}`).write(i % 41 === 0 ? 1 : 0)).flat(),
  ),

  ekCase('fast-load-one-row', 'The smallest fast load', loaded(SCALAR_COLUMNS, 1)),
  ekCase(
    'fast-load-classes-1-to-6',
    'Every class that has record pointers, through the fast loader',
    loaded(ALL_COLUMNS, 60),
  ),
  ekCase('fast-load-column-order', 'Columns that are loaded in another order than they are declared', () =>
    new SegmentRecipe(ALL_COLUMNS).load(10, ALL_COLUMNS.toReversed()),
  ),
];
