// The README of the exported kit, which must be enough to use it.
import { type Case, fileNameOf } from './case.js';

// Written with ´ for the backtick, which would end the string.
const GUIDE = String.raw`# Conformance cases for DAS files and EKs

Use these cases to test a reader or a writer of NASA SPICE E-kernels (EKs), in any language. The standard is CSPICE N0067
on a little-endian machine. ekernel made the files, and checked each against the SHA-256 of the one that CSPICE writes.
All data are invented. The kit is not NAIF's. The format is described in ´spec-notes/´ of the ekernel package.

| File | Holds |
| --- | --- |
| ´cases.json´ | A list of ´{ "name", "file", "sha256", "purpose" }´, one for each case |
| ´NAME.calls.json´ | The SPICE calls that make the file |
| ´NAME.bdb´ or ´NAME.das´ | The file: an EK, or a plain DAS file |
| ´NAME.rows.json´ | What a reader must find in it, worked out from the calls |

## Test your program

Make an empty folder for your results, say ´results´. Do not use this one: its files are the answers, and always pass.

- **A writer** plays ´NAME.calls.json´, and leaves its file as ´results/NAME.bdb´ or ´results/NAME.das´. It passes if every byte
  is CSPICE's. If not, you learn the first structure that differs, and whether the contents still agree.
- **A reader** reads ´NAME.bdb´ or ´NAME.das´, and leaves what it found as ´results/NAME.rows.json´. It passes if every value is
  right. If not, you learn the first cell that differs.

Then run:

    ekernel conformance check results

It ends with a table of the cases. A case without a file counts as not tried, so you can start with one. The exit code is 0
if some case was tried and none failed, and otherwise 1. ´--json´ prints the result for programs.

To look into a difference at offset 1234, run ´ekernel inspect NAME.bdb --at 1234´ on this folder's file and on yours.

The cases named ´big-endian-…´ are for readers. Their files are CSPICE's with the bytes of every number reversed. A writer that
plays their calls passes with either byte order.

## Values in JSON

The exported JSON is ASCII. Yours may be UTF-8, with any layout and any order of keys.

| Value | Written as |
| --- | --- |
| An integer, a double or a time | A number. A time is seconds past J2000. Doubles must be exact, so print up to 17 digits. A whole double has no decimal point here; yours may have one. |
| NaN | The string ´"NaN"´. A writer stores the bits ´7FF8000000000000´. |
| The infinities | The strings ´"Infinity"´ and ´"-Infinity"´ |
| −0 | The string ´"-0"´. Yours may also be the number ´-0.0´. It differs from ´0´. |
| A string | A string, whose bytes in the file are its UTF-8: ´"\u00d6pik"´ is ´C3 96 70 69 6B´ |
| A string whose bytes are not UTF-8 | ´{ "bytes": [214, 112, 105, 107] }´. A reader may write any string in this way, or may decode such bytes as Latin-1. |
| Null | ´null´ |

Only ´values-double-special´ has the strings that stand for doubles. Only ´values-utf-8´, ´values-raw-bytes´ and ´das-every-byte´ have
bytes outside ASCII.

## Rows

For an EK, ´NAME.rows.json´ has the lines of comment, and the segments in their order in the file:

    { "comments": ["An invented file."],
      "segments": [{ "table": "T", "rows": [{ "I": 7, "C": "text", "DA": [0.5, 2], "V": null }] }] }

A row has a key for each column, in upper case. A cell of a column of size 1 is one value. Any other cell is a list, even of
one element. Trailing blanks of strings are dropped here, and ignored in yours.

For a plain DAS file, it has the three arrays, each up to its last address. Every blank of ´characters´ counts.

    { "comments": [], "characters": "text", "doubles": [0.5], "integers": [1, 2] }

## Calls

´NAME.calls.json´ is a list of steps. Each is the name of a routine and then its arguments, less the file's name, the handle, the
lengths of lists and the outputs. Every call succeeds. Segments and rows count from 0, and DAS addresses from 1, as in CSPICE.

| Step | Does |
| --- | --- |
| ´["ekopn", internalName, commentCharacters]´ | Creates an EK |
| ´["ekcls"]´, ´["ekopw"]´ | Closes it; opens it again for writing |
| ´["ekbseg", table, columnNames, declarations]´ | Begins the next segment |
| ´["ekappr", segment]´, ´["ekinsr", segment, row]´ | Adds an empty row at the end, or before ´row´ |
| ´["ekacei", segment, row, column, entry]´, ´ekaced´, ´ekacec´ | Fills a cell of integers, of doubles or times, or of strings |
| ´["ekucei", segment, row, column, entry]´, ´ekuced´, ´ekucec´ | Replaces a cell |
| ´["ekdelr", segment, row]´ | Deletes a row |
| ´["ekifld", table, rowCount, columnNames, declarations]´ | Begins the next segment, for the fast loader |
| ´["ekacli", segment, column, entries]´, ´ekacld´, ´ekaclc´ | Loads a column, with an entry for each row |
| ´["ekffld", segment]´ | Ends the fast load |
| ´["dasonw", type, internalName, commentRecords]´, ´["dascls"]´ | Creates a DAS file; closes it |
| ´["dasadi", integers]´, ´["dasadd", doubles]´, ´["dasadc", string]´ | Appends to an array |
| ´["dasudi", first, last, integers]´, ´dasudd´, ´dasudc´ | Replaces the units from address ´first´ to ´last´ |
| ´["dasac", lines]´, ´["dasdc"]´ | Adds lines of comment; deletes them all |
| ´["daswbr"]´, ´["dasllc"]´ | Writes the buffered records; closes the file without sorting its records by array |

An ´entry´ is ´null´ or a list of elements, also in a column of size 1: ´["ekacei", 0, 3, "I", [42]]´.

If your writer has CSPICE's own signatures:

- Pass a null entry as its flag and one element of any value. No case has a null in an array column of fixed size.
- Give ´ekaclc´ a buffer whose strings have room for the column's declared length and for at least two characters. With less,
  CSPICE loses bytes.
- Delete an old result first, since CSPICE does not replace a file.

## Cases

| File | Tests |
| --- | --- |
`.replaceAll('´', '`');

export function readme(cases: readonly Case[]): string {
  return GUIDE + cases.map((testCase) => `| \`${fileNameOf(testCase)}\` | ${testCase.purpose} |\n`).join('');
}
