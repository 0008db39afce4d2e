// Cases for comments, for several segments and directories, and for DAS files that are not EKs.
import { type Call, type Case, dasCase, ekCase, times, unsegregated } from '../case.js';
import {
  ALL_COLUMNS,
  arrays,
  column,
  double,
  fixedCount,
  INTEGERS,
  integer,
  SCALAR_COLUMNS,
  SegmentRecipe,
  STRINGS,
  TIMES,
  text,
  written,
} from './recipes.js';

const SHORT_COMMENTS: Call = ['dasac', ['An invented file.', '', '  Leading blanks stay, and trailing ones go.  ']];
const longComments = (lines: number): Call => ['dasac', times(lines, (line) => text(line, 70))];
const someRows = written([INTEGERS, STRINGS], 3);

/** Each row takes a new character page and a new double page, and so starts two clusters. */
const manyClusters = written(
  [
    column('V', 'CHARACTER*(*)', (row) => text(row, 1009)),
    column(
      'DA',
      'DOUBLE PRECISION, SIZE = 125',
      arrays(
        () => 125,
        (seed) => seed,
      ),
    ),
  ],
  126,
);

const characters = (count: number, seed = 0): Call => ['dasadc', text(seed, count)];
const doubles = (count: number, seed = 0): Call => ['dasadd', times(count, (i) => double(seed + i))];
const integers = (count: number, seed = 0): Call => ['dasadi', times(count, (i) => integer(seed + i))];

// CSPICE fills the rest of an array's last record from a buffer that earlier calls have used, perhaps for other files.
// So each array here ends with a whole record, or has a whole record of the usual filler just before its last append.
const interleaved = (): Call[] => [
  integers(300),
  characters(1024),
  doubles(100),
  integers(212, 300),
  doubles(156, 100),
  characters(1024, 9),
];
const partlyFilled = (): Call[] => [
  ['dasadc', ' '.repeat(1024)],
  characters(10),
  ['dasadd', Array(128).fill(0)],
  doubles(5),
  ['dasadi', Array(256).fill(0)],
  integers(7),
];
const alternating = (): Call[] =>
  times(250, (i) => (i % 2 === 0 ? characters(1024, i) : ['dasadd', times(128, (k) => 128 * i + k)]));

export const FILE_CASES: readonly Case[] = [
  ekCase('comments-short', 'A few lines of comment, before any data', () => [SHORT_COMMENTS, ...someRows()]),
  ekCase(
    'comments-reserved',
    'Comment records that `ekopn` reserves, and that stay partly unused',
    () => [SHORT_COMMENTS, ...someRows()],
    3000,
  ),
  ekCase('comments-across-records', 'Lines that cross from one comment record to the next', () => [
    longComments(40),
    ...someRows(),
  ]),
  ekCase('comments-after-data', 'Comments that move the data to later records, twice', () => [
    ...someRows(),
    SHORT_COMMENTS,
    longComments(20),
  ]),
  ekCase('comments-deleted', 'Deleted comments, which leave dead records at the end', () => [
    longComments(40),
    ...someRows(),
    ['dasdc'],
  ]),

  ekCase('segments-two-tables', 'Two segments, each a table', () => [
    ...new SegmentRecipe(SCALAR_COLUMNS, 0, 'FIRST').write(5),
    ...new SegmentRecipe([STRINGS], 1, 'SECOND').write(3),
  ]),
  ekCase('segments-one-table', 'Two segments of one table, with their columns in different orders', () => [
    ...new SegmentRecipe(SCALAR_COLUMNS).write(5),
    ...new SegmentRecipe(SCALAR_COLUMNS.toReversed(), 1).write(3),
  ]),
  ekCase('segments-interleaved', 'Two segments that get their rows in turns', () => {
    const segments = [new SegmentRecipe(ALL_COLUMNS, 0, 'FIRST'), new SegmentRecipe(SCALAR_COLUMNS, 1, 'SECOND')];
    return [
      ...segments.flatMap((segment) => segment.write(0)),
      ...times(50, (row) => segments.flatMap((segment) => segment.append(row))).flat(),
    ];
  }),
  ekCase('segments-of-each-kind', 'Segments written row by row, by the fast loader, and as runs', () => [
    ...new SegmentRecipe(ALL_COLUMNS, 0, 'WRITTEN').write(8),
    ...new SegmentRecipe(ALL_COLUMNS, 1, 'LOADED').load(8),
    ...new SegmentRecipe(SCALAR_COLUMNS.map(fixedCount), 2, 'RUNS').load(8),
  ]),
  ekCase('segments-lower-case-names', 'Names in lower case, which are stored in upper case', () =>
    new SegmentRecipe([{ ...TIMES, name: 'event_time$1' }], 0, 'my_table').write(2),
  ),
  ekCase('reopened', 'A file that is closed, opened again and added to', () => {
    const segment = new SegmentRecipe(ALL_COLUMNS);
    return [...segment.write(20), ['ekcls'], ['ekopw'], ...times(20, (i) => segment.append(20 + i)).flat()];
  }),
  ekCase(
    'directories-closed',
    'An EK that had two directories, one of which closing leaves as a dead record',
    manyClusters,
  ),
  unsegregated(ekCase('directories-chained', 'An EK with two directories and hundreds of clusters', manyClusters)),

  dasCase('das-empty', 'A DAS file with three empty arrays', () => []),
  dasCase('das-characters', 'Only characters', () => [characters(2048)]),
  dasCase('das-doubles', 'Only doubles', () => [doubles(256)]),
  dasCase('das-integers', 'Only integers', () => [integers(512)]),
  dasCase('das-every-byte', 'Every value of a byte in the character array', () => [
    ['dasadc', Uint8Array.from(times(1024, (i) => i % 256))],
  ]),
  dasCase('das-partly-filled', 'Arrays that end in the middle of a record', partlyFilled),
  dasCase('das-segregated', 'Appends to the arrays in turns, which closing puts in order', interleaved),
  unsegregated(dasCase('das-clusters', 'The same appends, left as clusters with both signs', interleaved)),
  dasCase('das-updates', 'Updates across the ends of records', () => [
    ...interleaved(),
    ['dasudc', 1020, 1029, 'NEW TEXT !'],
    ['dasudd', 127, 130, [1, 2, 3, 4.5]],
    ['dasudi', 256, 257, [-1, -2]],
  ]),
  dasCase(
    'das-comments',
    'Comments that outgrow the record reserved for them',
    () => [...interleaved(), longComments(30)],
    1,
  ),
  dasCase('das-directories-closed', 'A DAS file that had two directories', alternating),
  unsegregated(dasCase('das-directories-chained', 'A DAS file with two directories', alternating)),
];
