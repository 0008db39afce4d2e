// Recognises files that are not text tables by their first bytes.
import { decodeLatin1 } from '../../../io/text.js';
import { badInput } from '../faults.js';

/** Enough for every signature here. */
export const SIGNATURE_BYTES = 1024;

const unpack = (what: string, command: string): string => `${what}; unpack it, as with \`${command}\``;
const convert = (what: string, tool: string): string => `${what}; write its table as CSV or Parquet, as with ${tool}`;

/** Each pattern is tried on the start of the file, read as Latin-1. */
const FOREIGN_FILES: readonly [start: RegExp | string, what: string][] = [
  [/^PK..[\s\S]*(\[Content_Types\]\.xml|xl\/|opendocument\.spreadsheet)/, 'a workbook; save the sheet as CSV'],
  ['PK\x03\x04', 'a workbook or zip archive; save the sheet as CSV, or unpack it'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook; save the sheet as CSV'],
  ['\x1f\x8b', unpack('a gzip file within a gzip file', 'gunzip')],
  ['\x1f\x9d', unpack('a file packed by compress', 'uncompress -c')],
  [/^BZh[1-9]1AY&SY/, unpack('a bzip2 file', 'bunzip2 -c')],
  ['\xfd7zXZ\0', unpack('an xz file', 'xz -dc')],
  ['\x28\xb5\x2f\xfd', unpack('a Zstandard file', 'zstd -dc')],
  ["7z\xbc\xaf'\x1c", unpack('a 7-Zip archive', '7z x')],
  [/^[\s\S]{257}ustar(\0| {2}\0)/, unpack('a tar archive', 'tar xf')],
  [/^SIMPLE {2}= +[TF]/, convert('a FITS file', 'astropy.table or STILTS')],
  ['SQLite format 3\0', convert('an SQLite database', '`sqlite3 -header -csv`')],
  [/^[\s\S]{8}DUCK[\s\S]\0/, convert('a DuckDB database', 'its COPY statement')],
  [/^([\s\S]{512})?\x89HDF\r\n/, convert('an HDF5 or netCDF-4 file', 'h5py or xarray')],
  ['\x0e\x03\x13\x01', convert('an HDF4 file', 'pyhdf')],
  ...['\x01', '\x02', '\x05'].map((v): [string, string] => [`CDF${v}`, convert('a netCDF file', 'xarray')]),
  [/^\xcd(\xf3\0|\xf2\x60)/, convert('a CDF file', 'cdflib')],
  ['\x93NUMPY', convert('a NumPy array file', 'numpy.savetxt')],
  ['ARROW1\0', convert('an Arrow or Feather file', 'pyarrow')],
  [/^MATLAB \d\.\d MAT-file/, convert('a MATLAB file', 'writetable')],
  ['PARE\x15', 'an encrypted Parquet file; write it again without encryption'],
  ['PAR1\x15', 'a Parquet file, not text'],
  ['%PDF-', 'a PDF document; copy its table into a text file'],
  ['DAS/EK  ', 'an EK, not text; `ekernel dump` writes its tables as text, or as a new EK'],
  ['DASETF NAIF DAS', 'a DAS transfer file; `ekernel convert` makes the binary file of it'],
  [/^(DA[FS]\/[A-Z ]{4}|NAIF\/DA[FS]|DAFETF NAIF)/, 'a SPICE kernel that has no tables'],
  [/^KPL\/[A-Z]+\s/, 'a SPICE text kernel, not a table; one with leap seconds or a clock goes after --kernel'],
  [/^(CCSD\w+( = \w+)?\s+)?PDS_VERSION_ID *=/, 'a PDS3 label; import the table that it describes'],
  [/^(\xef\xbb\xbf)?\s*(<[?!][^>]*>\s*)*<VOTABLE/i, convert('a VOTable', 'astropy.table or STILTS')],
  [/^\s*\\begin\{(table|tabular|deluxetable|longtable)/, convert('a LaTeX table', 'astropy.table')],
  [
    /^\s*\{\s*("signature":[^}]*Horizons API|"result": ?"(\\n| )*\*{20})/,
    'an answer of Horizons in JSON; ask it for format=text, or unpack it with `jq -r .result`',
  ],
  ['\xff\xfe\0\0', 'UTF-32 text; save it as UTF-8'],
  ['\0\0\xfe\xff', 'UTF-32 text; save it as UTF-8'],
];

export function isGzip(start: Uint8Array): boolean {
  return start[0] === 0x1f && start[1] === 0x8b;
}

/** The mark is followed by the first field of a page header, or of the footer in a file without rows. */
export function isParquet(start: Uint8Array): boolean {
  return decodeLatin1(start.subarray(0, 5)) === 'PAR1\x15';
}

/** Refuses a file of a known kind that is no text table, and says what to do with it. */
export function refuseForeign(name: string, start: Uint8Array): void {
  const text = decodeLatin1(start.subarray(0, SIGNATURE_BYTES));
  const found = FOREIGN_FILES.find(([mark]) => (typeof mark === 'string' ? text.startsWith(mark) : mark.test(text)));
  if (found) throw badInput({ file: name }, `this is ${found[1]}`);
}
