// Cases for the nine classes of column, for values at the edges, for nulls, and for entries that cross pages.
import { type Case, type Element, ekCase, times } from '../case.js';
import {
  ALL_COLUMNS,
  ARRAY_COLUMNS,
  arrays,
  column,
  DOUBLE_ARRAYS,
  DOUBLES,
  double,
  fixedCount,
  INTEGER_ARRAYS,
  INTEGERS,
  integer,
  listColumn,
  loaded,
  nullable,
  SCALAR_COLUMNS,
  STRING_ARRAYS,
  STRINGS,
  TEXTS,
  TIMES,
  text,
  time,
  written,
} from './recipes.js';

const only = (type: string, values: readonly (Element | Element[])[]) =>
  written([listColumn('X', type, values)], values.length);

/** Columns of text, integers and doubles whose entries have these lengths. */
const sized = (bytes: number[], integers: number[], doubles: number[]) => [
  column('V', 'CHARACTER*(*)', (row) => text(row, bytes[row])),
  column(
    'IA',
    'INTEGER, SIZE = VARIABLE',
    arrays((row) => integers[row], integer),
  ),
  column(
    'DA',
    'DOUBLE PRECISION, SIZE = VARIABLE',
    arrays((row) => doubles[row], double),
  ),
];
const [LONG_TEXTS, LONG_INTEGERS, LONG_DOUBLES] = sized([600, 1000, 3000, 5], [100, 300, 700, 1], [50, 130, 400, 1]);
const LONG_STRING_ARRAYS = column(
  'CA',
  'CHARACTER*(80), SIZE = VARIABLE',
  arrays(
    (row) => [3, 14, 40, 1][row],
    (seed) => text(seed, 80 - (seed % 3)),
  ),
);
export const LONG_COLUMNS = [LONG_TEXTS, LONG_INTEGERS, LONG_DOUBLES, LONG_STRING_ARRAYS];

export const COLUMN_CASES: readonly Case[] = [
  ekCase('no-segments', 'An EK with nothing in it', () => []),
  ekCase('no-rows', 'A segment with columns and no rows', written(SCALAR_COLUMNS, 0)),
  ekCase('one-cell', 'One row of one integer', written([INTEGERS], 1)),

  ekCase('class-1-integer', 'Integers', written([INTEGERS], 12)),
  ekCase('class-2-double', 'Doubles', written([DOUBLES], 12)),
  ekCase('class-2-time', 'Times, which are stored as doubles', written([TIMES], 12)),
  ekCase('class-3-string', 'Strings with a declared length', written([STRINGS], 12)),
  ekCase('class-3-variable-string', 'Strings of any length', written([TEXTS], 12)),
  ekCase(
    'class-4-fixed-size',
    'Arrays of three integers',
    written(
      [
        column(
          'IA',
          'INTEGER, SIZE = 3',
          arrays(() => 3, integer),
        ),
      ],
      12,
    ),
  ),
  ekCase('class-4-variable-size', 'Arrays of integers', written([INTEGER_ARRAYS], 12)),
  ekCase(
    'class-5-fixed-size',
    'Arrays of two times',
    written(
      [
        column(
          'TA',
          'TIME, SIZE = 2',
          arrays(() => 2, time),
        ),
      ],
      12,
    ),
  ),
  ekCase('class-5-variable-size', 'Arrays of doubles', written([DOUBLE_ARRAYS], 12)),
  ekCase(
    'class-6-fixed-size',
    'Arrays of two strings',
    only('CHARACTER*(5), SIZE = 2', [
      ['one', 'two'],
      ['three', 'four'],
    ]),
  ),
  ekCase('class-6-variable-size', 'Arrays of strings', written([STRING_ARRAYS], 12)),
  ekCase('class-7-integer', 'A run of integers', loaded([fixedCount(INTEGERS)], 12)),
  ekCase('class-8-double', 'Runs of doubles and times', loaded([DOUBLES, TIMES].map(fixedCount), 12)),
  ekCase('class-9-string', 'A run of strings', loaded([fixedCount(STRINGS)], 12)),
  ekCase('classes-1-to-6', 'Columns of every class that has record pointers, sharing pages', written(ALL_COLUMNS, 40)),
  ekCase('classes-7-to-9', 'Runs of several pages', loaded(SCALAR_COLUMNS.map(fixedCount), 300)),

  ekCase(
    'values-integer-limits',
    'The least and greatest integers, and those that look like null pointers',
    only('INTEGER', [-(2 ** 31), 2 ** 31 - 1, 0, -1, -2]),
  ),
  ekCase(
    'values-double-limits',
    'Doubles that need every bit',
    only('DOUBLE PRECISION', [Number.MAX_VALUE, Number.MIN_VALUE, 0.1 + 0.2, -1 / 3, 2 ** 53 + 2]),
  ),
  ekCase(
    'values-double-special',
    'NaN, the infinities and both zeros',
    only('DOUBLE PRECISION', [Number.NaN, Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY, -0, 0]),
  ),
  ekCase(
    'values-blanks',
    'Empty strings, and blanks before, within and after text',
    only('CHARACTER*(*)', ['', '   ', '  before', 'with  in', 'after  ', 'tab\t']),
  ),
  ekCase(
    'values-cut-strings',
    'Strings longer than their column, which are cut',
    only('CHARACTER*(4)', ['abcd', 'abcdefgh', 'ab    cd']),
  ),
  ekCase('values-utf-8', 'Text outside ASCII', only('CHARACTER*(*)', ['Öpik', '25 °C', '火星', '🛰'])),
  ekCase(
    'values-raw-bytes',
    'Strings that are not UTF-8',
    only('CHARACTER*(*)', [Uint8Array.of(0xd6, 0x70, 0x69, 0x6b), Uint8Array.of(0xff, 0x01, 0x80)]),
  ),

  ekCase(
    'nulls-scalars',
    'Nulls in classes 1 to 3',
    written(
      SCALAR_COLUMNS.map((recipe) => nullable(recipe)),
      15,
    ),
  ),
  ekCase(
    'nulls-arrays',
    'Nulls in classes 4 to 6',
    written(
      ARRAY_COLUMNS.map((recipe) => nullable(recipe)),
      15,
    ),
  ),
  ekCase(
    'nulls-only',
    'Rows in which every entry is null',
    written(
      ALL_COLUMNS.map((recipe) => nullable(recipe, 1)),
      4,
    ),
  ),
  ekCase(
    'nulls-fast-load',
    'Nulls through the fast loader',
    loaded(
      ALL_COLUMNS.map((recipe) => nullable(recipe)),
      15,
    ),
  ),
  ekCase(
    'nulls-in-runs',
    'Null flags, over more than a page',
    loaded(
      SCALAR_COLUMNS.map((recipe) => fixedCount(nullable(recipe))),
      1100,
    ),
  ),

  ekCase('pages-long-strings', 'Strings that go on over two and more pages', written([LONG_TEXTS], 4)),
  ekCase(
    'pages-integer-arrays',
    'Arrays of integers that go on over pages which record pointers share',
    written([LONG_INTEGERS], 4),
  ),
  ekCase('pages-double-arrays', 'Arrays of doubles that go on over pages', written([LONG_DOUBLES], 4)),
  ekCase(
    'pages-string-arrays',
    'Arrays of strings that cross pages in the middle of a string',
    written([LONG_STRING_ARRAYS], 4),
  ),
  ekCase(
    'pages-exactly-full',
    'Entries that end at the capacity of a page, and one unit after it',
    written(sized([1009, 1010, 1], [248, 249, 1], [125, 126, 1]), 3),
  ),
  ekCase(
    'pages-no-room-for-count',
    'Pages with room for a count, but not for a unit after it',
    written(sized([1004, 9], [242, 9], [124, 9]), 2),
  ),
  ekCase('pages-fast-load', 'Entries that cross pages, through the fast loader', loaded(LONG_COLUMNS, 4)),
  ekCase(
    'pages-100-columns',
    'Descriptors and names that take several pages',
    written(
      times(100, (c) => column(`COLUMN_${c}`, 'INTEGER', (row) => 1000 * row + c)),
      3,
    ),
  ),
];
