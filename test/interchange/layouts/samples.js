// Tables as tools write them, each with the columns that it holds. All data are invented. Times are shown as UTC.
const lines = (...all) => `${all.join('\n')}\n`;
const STARS = '*'.repeat(79);

const horizons = (header, rows) =>
  lines(
    STARS,
    ' Revised: Jan 01, 2030              Testbody (invented)                      999',
    '',
    ' PHYSICAL DATA (updated 2030-Jan-01):',
    '  Vol. mean radius (km) = 1234.56+-0.04   Density (g/cm^3)      =  3.210(5+-4)',
    '  Mass x10^23 (kg)      =    1.2345       Flattening, f         =  1/123.456',
    '',
    '                                 Perihelion  Aphelion    Mean',
    '  Solar Constant (W/m^2)         700         500         600',
    '  Maximum Planetary IR (W/m^2)   400         300         350',
    STARS,
    'Target body name: Testbody (999)                  {source: invented}',
    'Start time      : A.D. 2030-Jan-01 00:00:00.0000 TDB',
    'Center geodetic : 0.0, 0.0, 0.0                   {E-lon(deg),Lat(deg),Alt(km)}',
    'Table cut-offs 1: Elevation (-90.0deg=NO ),Airmass (>38.000=NO), "Daylight (NO )',
    STARS,
    ...header,
    STARS,
    '$$SOE',
    ...rows,
    '$$EOE',
    STARS,
    'Column meaning:',
    '',
    "  Times PRIOR to 1962 are UT1, and 'n.a.' says that a value is not available.",
    '      X      X-component of position vector (au)',
    '   1,2,3',
    STARS,
  );

const VECTORS = {
  JDTDB: [2462502.5, 2462503.5],
  CALENDAR_DATE_TDB: ['2029-12-31T23:58:50.816', '2030-01-01T23:58:50.816'],
  X: [-1.25, -1.5],
  Y: [0.2, 0.25],
  Z: [0.03, -0.035],
  VX: [-0.004, 0.0045],
  VY: [0.005, 0.0055],
  VZ: [6e-5, 6.5e-5],
};
const ORBITS = {
  NO: [7, 8],
  EVENT_UTC_PERI: ['2031-03-04T05:06:07', '2031-03-04T09:10:11'],
  EVENT_SCLK_PERI: ['1/0983000000.120', '1/0983014644.007'],
  SC_LON: [12.5, -33.75],
  ALT: [401.25, 399.5],
};
const ORBIT_LINES = [
  ' No.     Event UTC PERI       Event SCLK PERI    SC Lon      Alt',
  '=====  ====================  ==================  =======  =========',
  '    7  2031 MAR 04 05:06:07    1/0983000000.120    12.50     401.25',
  '    8  2031 MAR 04 09:10:11    1/0983014644.007   -33.75     399.50',
];
const SOURCES = { ID: [1, 2, 30], NAME: ['M 31', null, 'NGC 205 b'], FLUX: [0.25, 12, null] };
const LEVELS = { TIME_S: [0, 0.5], LEVEL_V: [0.0015, 0.0025] };

/** By name: the text, its columns, and options if it needs some. */
// biome-ignore format: the lines of a table stay under each other
export const SAMPLES = {
  'an orbit-number file': [lines(...ORBIT_LINES), ORBITS],
  'orbits from a web page': [lines(...ORBIT_LINES).replaceAll('  ', ' \xa0').replace('No. ', 'No.\xa0'), ORBITS],
  'orbits without a rule': [lines(...ORBIT_LINES.toSpliced(1, 1)), ORBITS],
  'orbits under one long rule': [lines(...ORBIT_LINES.with(1, '-'.repeat(67))), ORBITS],
  'orbits with a commented header': [lines(...ORBIT_LINES.map((line, i) => (i < 2 ? '#' : ' ') + line)), ORBITS],
  'orbits in a report': [
    lines('Orbit numbers, version 2', '========================', '', 'Made on: 2031-03-05', 'Orbits 7 to 8, of 120', '',
      ...ORBIT_LINES, ORBIT_LINES[1], '', 'Note 1: altitudes are in km, above 3396.19 km.', '2 orbits'),
    ORBITS,
  ],
  'orbits over two pages': [lines(...ORBIT_LINES.slice(0, 3), '\f', ...ORBIT_LINES.toSpliced(2, 1)), ORBITS],
  'orbits one blank apart': [
    lines(
      'No.    Event UTC PERI    Event SCLK PERI  SC Lon  Alt',
      '=== ==================== ================ ====== ======',
      '  7 2031 MAR 04 05:06:07 1/0983000000.120  12.50 401.25',
      '  8 2031 MAR 04 09:10:11 1/0983014644.007 -33.75 399.50'),
    ORBITS,
  ],
  'orbits one blank apart, without a rule': [
    lines(
      'No.    Event UTC PERI    Event SCLK PERI  SC Lon  Alt',
      '  7 2031 MAR 04 05:06:07 1/0983000000.120  12.50 401.25',
      '  8 2031 MAR 04 09:10:11 1/0983014644.007 -33.75 399.50'),
    ORBITS,
  ],
  'orbits with a header of two lines': [
    lines(
      '              Event                Event           SC',
      ' No.         UTC PERI            SCLK PERI         Lon       Alt',
      ...ORBIT_LINES.slice(1)),
    ORBITS,
  ],
  'orbits with words in place of times, and rows cut short': [
    lines(
      ' No.     Event UTC PERI       OP-Event UTC APO     SolLon    Sol Dist   Semi Axis',
      '=====  ====================  ====================  =======  ============ ==========',
      '    1   Unable to determine  2031 MAR 04 01:02:03',
      '    2  2031 MAR 04 05:06:07  2031 MAR 04 07:08:09   123.45   227939200.5    9354.09',
      '    3  2031 MAR 04 09:10:11  Unable to determine      7.00  1227939200.5 1009354.10',
      '    4  Unable to determine'),
    {
      NO: [1, 2, 3, 4],
      EVENT_UTC_PERI: [null, '2031-03-04T05:06:07', '2031-03-04T09:10:11', null],
      OP_EVENT_UTC_APO: ['2031-03-04T01:02:03', '2031-03-04T07:08:09', null, null],
      SOLLON: [null, 123.45, 7, null],
      SOL_DIST: [null, 227939200.5, 1227939200.5, null],
      SEMI_AXIS: [null, 9354.09, 1009354.1, null],
    },
  ],
  'a rule with no rows': [lines(' id  peak flux', '===  ========='), { ID: [], PEAK_FLUX: [] }],
  'a number that overflows its column': [
    lines('  a     b     c', '---- ----- -----', '   1   2.5     3', '123456789   2.5     3', '   4   5.5     6'),
    { A: [1, 123456789, 4], B: [2.5, 2.5, 5.5], C: [3, 3, 6] },
  ],
  'a line of units': [
    lines('   Time     Level', '    (s)       (V)', '    0.0   1.5e-03', '    0.5   2.5e-03'),
    LEVELS,
  ],
  "astropy's print with units": [lines('time level ', ' s     V   ', '---- ------', ' 0.0 0.0015', ' 0.5 0.0025'), LEVELS],
  "astropy's fixed_width_two_line": [
    lines(' id      name flux', '--- --------- ----', '  1      M 31 0.25', '  2           12.0', ' 30 NGC 205 b     '),
    SOURCES,
  ],
  'reStructuredText': [
    lines('=== ========= ====', ' id      name flux', '=== ========= ====', '  1      M 31 0.25', '  2           12.0',
      ' 30 NGC 205 b     ', '=== ========= ===='),
    SOURCES,
  ],
  "sqlite3's columns": [
    lines('id  name       flux', '--  ---------  ----', '1   M 31       0.25', '2              12.0', '30  NGC 205 b      '),
    SOURCES,
  ],
  'lined-up columns with gaps': [
    lines('id  name       flux', '1   M 31       0.25', '2              12.0', '30  NGC 205 b'),
    SOURCES,
  ],
  'lined-up columns of text': [
    lines('Station name    Operated by', 'Goldstone       the first team', 'New Norcia      another'),
    { STATION_NAME: ['Goldstone', 'New Norcia'], OPERATED_BY: ['the first team', 'another'] },
  ],
  'lined-up columns with commas in them': [
    lines('place          height', 'Gale, north      12.5', 'Jezero, delta    -3.0'),
    { PLACE: ['Gale, north', 'Jezero, delta'], HEIGHT: [12.5, -3] },
  ],
  'angles in three parts': [
    lines('id   RA           Dec          mag', ' 1   12 30 45.6   -05 12 33   9.5', ' 2   01 02 03.4   +45 00 01  10.5'),
    { ID: [1, 2], RA: ['12 30 45.6', '01 02 03.4'], DEC: ['-05 12 33', '+45 00 01'], MAG: [9.5, 10.5] },
  ],
  'a date and a clock under names of their own': [
    lines('DATE       CLOCK     N', '2031-03-04 05:06:07  1', '2031-03-05 06:07:08  2'),
    { DATE: ['2031-03-04T00:00:00', '2031-03-05T00:00:00'], CLOCK: ['05:06:07', '06:07:08'], N: [1, 2] },
  ],
  'a date and a clock under one name': [
    lines('n Time (UTC) level', '1 2031-03-04 05:06:07 1.5', '20 2031-03-05 06:07:08 -2'),
    { N: [1, 20], TIME_UTC: ['2031-03-04T05:06:07', '2031-03-05T06:07:08'], LEVEL: [1.5, -2] },
  ],
  'a log': [
    lines('time level message', '2031-03-04T05:06:07 INFO valve 3 is open', '2031-03-04T05:06:09 WARNING hot'),
    { TIME: ['2031-03-04T05:06:07', '2031-03-04T05:06:09'], LEVEL: ['INFO', 'WARNING'], MESSAGE: ['valve 3 is open', 'hot'] },
  ],
  'decimal commas between blanks': [lines('a b', '1,5 2,25', '3,5 4,75'), { A: [1.5, 3.5], B: [2.25, 4.75] }],
  "Fortran's cells that run together": [
    lines('   A      B C', '   1-123.45ab', '1234   6.50 c'),
    { A: [1, 1234], B: [-123.45, 6.5], C: ['ab', 'c'] },
    { widths: [4, 7, 2] },
  ],
  'widths and names': [
    lines('# no header here', '0712.5x', '08-3.0y'),
    { A: ['07', '08'], B: [12.5, -3], C: ['x', 'y'] },
    { widths: [2, 4, 1], names: ['a', 'b', 'c'] },
  ],
  'a first line that counts the rows': [lines('2', '1.5 2.5 3', '4.5 5.5 6'), { X: [1.5, 4.5], Y: [2.5, 5.5], Z: [3, 6] }, { names: ['x', 'y', 'z'], skip: [1] }],

  'numpy.savetxt': [lines('# Made by a script', '# time(s)  level(V)', '0.0 1.5e-03', '0.5 2.5e-03'), LEVELS],
  'numpy.savetxt with a footer': [
    lines('# Run 7, of 2031-03-04', '#', '# time (s) level (V)', '0.000000000000000000e+00 1.500000000000000031e-03',
      '5.000000000000000000e-01 2.500000000000000052e-03', '# the end'),
    LEVELS,
  ],
  'numpy.savetxt with commas': [lines('# Made by a script', '# time(s) level(V)', '0.0,1.5e-03', '0.5,2.5e-03'), LEVELS],
  'numpy.savetxt with a list of names': [lines('# time (s), level (V)', '0.0 1.5e-03', '0.5 2.5e-03'), LEVELS],
  'numpy.savetxt without names': [
    lines('# Made by a script', '1.0 nan 3 4', '2.0 7.5 5 6'),
    { COLUMN_1: [1, 2], COLUMN_2: [Number.NaN, 7.5], COLUMN_3: [3, 5], COLUMN_4: [4, 6] },
  ],
  'numpy.savetxt with a remark below the names': [lines('# time(s) level(V)', '# Made by a script', '0.0 1.5e-03', '0.5 2.5e-03'), LEVELS],
  'numpy.savetxt with a setting': [lines('# dt = 0.5', '1 2 3'), { COLUMN_1: [1], COLUMN_2: [2], COLUMN_3: [3] }],
  'a comment for each column': [lines('# Run 7', '# Column 1: time (s)', '# Column 2: level (V)', '0.0 1.5e-03', '0.5 2.5e-03'), LEVELS],
  'a SExtractor catalogue': [
    lines('#   1 TIME_S       Time of the frame   [s]', '#   2 LEVEL_V      Level               [V]', '   0.0  0.0015', '   0.5  0.0025'),
    LEVELS,
  ],
  'numbers among the names': [
    lines('Selected parameters:', ' 1 Scalar B, nT', ' 2 Speed, km/s', '', 'YEAR DOY HR    1     2', '2031   1  0   5.1  399.', '2031   1  1   5.3  401.'),
    { YEAR: [2031, 2031], DOY: [1, 1], HR: [0, 1], N1: [5.1, 5.3], N2: [399, 401] },
  ],
  'a time scale in the preamble': [
    lines('CCSDS_OEM_VERS = 2.0', 'META_START', 'TIME_SYSTEM = TDB', 'META_STOP', '', '2030-01-01T00:00:00.000 -1.25 0.2', '2030-01-02T00:00:00.000 -1.5 0.25'),
    { COLUMN_1: VECTORS.CALENDAR_DATE_TDB, COLUMN_2: VECTORS.X, COLUMN_3: VECTORS.Y },
  ],
  'CSV with a line of units': [
    lines('t,x,y', 'TDB,au,[au]', '2030-01-01,-1.25,0.2', '2030-01-02,-1.5,0.25'),
    { T: VECTORS.CALENDAR_DATE_TDB, X: VECTORS.X, Y: VECTORS.Y },
  ],
  'CSV whose first row only resembles units': [lines('a,b,c', 'm,-,s', '1,2,x'), { A: ['m', '1'], B: [null, 2], C: ['s', 'x'] }],
  'RDB': [lines('id\tname\tflux', 'N\tS\t8N', '1\tM 31\t0.25', '2\t\t12.0', '30\tNGC 205 b\t'), SOURCES],
  "VizieR's TSV": [
    lines('#', '#Column\tflux\t(F5.2)', '', 'id\tname\tflux', 's\t\tmJy', '----\t----\t----', '1\tM 31\t0.25', '2\t\t12.0', '30\tNGC 205 b\t'),
    SOURCES,
  ],
  'comments at the ends of rows': [lines('x y z', '1 2 3 # first', '4 5 6', '7 8 9 # the last'), { X: [1, 4, 7], Y: [2, 5, 8], Z: [3, 6, 9] }],
  'a header that is out of line with its rows': [
    lines('MJD          flux   err  band', '58849.123   1.5   0.1  V', '58850.123   0.2   --   R'),
    { MJD: [58849.123, 58850.123], FLUX: [1.5, 0.2], ERR: [0.1, null], BAND: ['V', 'R'] },
  ],
  'first rows without values': [lines('Run of today', 'name x y', 'a NA NA', 'b 1 2', 'c 3 4'), { NAME: ['a', 'b', 'c'], X: [null, 1, 3], Y: [null, 2, 4] }],
  'first rows with empty cells': [lines('name   x   y', 'a', 'b      1   2', 'c      3   4'), { NAME: ['a', 'b', 'c'], X: [null, 1, 3], Y: [null, 2, 4] }],
  "gnuplot's blocks": [lines('# x y', '1 10', '', '', '# second block', '2 20', '#3 30', '4 40'), { X: [1, 2, 4], Y: [10, 20, 40] }],
  "MATLAB's comments": [lines('% Columns: time(s) level(V)', '  0.0   1.5e-03', '  0.5   2.5e-03'), LEVELS],
  "R's write.table": [lines('"a" "b"', '"1" 4 NA'), { A: [4], B: [null] }],
  'R with row names': [
    lines('"mass" "note"', '"Io b" 4.5 "say \\"hi\\""', '"Europa" NA "NA"', '"x" 1 NA'),
    { ROW_NAME: ['Io b', 'Europa', 'x'], MASS: [4.5, null, 1], NOTE: ['say "hi"', 'NA', null] },
  ],
  'R with times': [lines('"t" "x"', '"1" 2031-03-04 05:06:07 1', '"2" NA 2'), { T: ['2031-03-04T05:06:07', null], X: [1, 2] }],
  "R's print": [
    lines('            mass moons', 'Io           4.5     0', 'Comet 67P b 12.0     2'),
    { COLUMN_1: ['Io', 'Comet 67P b'], MASS: [4.5, 12], MOONS: [0, 2] },
  ],
  "pandas' to_csv with blanks": [lines('id name flux', '1 "M 31" 0.25', '2  12.0', '30 "NGC 205 b" '), SOURCES],
  "pandas' to_string with a named index": [
    lines('              a  b', 'day               ', '2031-03-04  1.5  x', '2031-03-05  2.5  y'),
    { DAY: ['2031-03-04T00:00:00', '2031-03-05T00:00:00'], A: [1.5, 2.5], B: ['x', 'y'] },
  ],
  'R with text alone': [lines('"a" "b"', '"x y" "z"'), { A: ['x y'], B: ['z'] }],
  'R with tabs': [lines('"a"\t"b"', '"1"\t4\t"x"', '"2"\t5\t"y"'), { A: [4, 5], B: ['x', 'y'] }],
  "pandas' to_string": [lines('     a  b', '0  1.5  x', '1  2.5  y'), { A: [1.5, 2.5], B: ['x', 'y'] }],

  'ECSV without types': [lines('# %ECSV 1.0', '# ---', 'id "peak flux"', '1 0.25'), { ID: [1], PEAK_FLUX: [0.25] }],
  ...Object.fromEntries([' ', ','].map((mark) => [`ECSV with "${mark}"`, [
    lines('# %ECSV 1.0', '# ---', '# datatype:', '# - {name: id, datatype: string, description: "a, b"}', '# - name: flux',
      '#   unit: mJy', '#   datatype: float64', '# - {name: t, datatype: string}',
      "# - {name: v, datatype: string, subtype: 'int64[2]'}", ...(mark === ',' ? ["# delimiter: ','"] : []), '# meta: !!omap',
      '# - __serialized_columns__:', '#     t:', '#       __class__: astropy.time.core.Time', '#       format: isot',
      '#       scale: tdb', '#       value: !astropy.table.SerializedColumn {name: t}', '# schema: astropy-2.0',
      ['id', 'flux', 't', 'v'].join(mark), ['12', '1', '2030-01-01T00:00:00.000', '"[1,2]"'].join(mark),
      ['""', '""', '2030-01-02T00:00:00.000', '"[3,4]"'].join(mark)),
    { ID: ['12', null], FLUX: [1, null], T: VECTORS.CALENDAR_DATE_TDB, V: [[1, 2], [3, 4]] },
  ]])),
  'ECSV lined up by hand': [lines('# %ECSV 0.9', '# ---', 'id   name          flux', '1    "M 31"        0.25', '2    ""            12', '30   "NGC 205 b"   ""'), SOURCES],
  'IPAC': [
    lines('\\catalog = invented', '\\ a comment, with | in it', '|  id|      name|  flux|', '|long|      char|double|',
      '|    |          |   mJy|', '|null|      null|  -999|', '    1       M 31   0.25 ', '    2       null     12 ', '   30  NGC 205 b   -999 '),
    SOURCES,
  ],
  'IPAC with names alone': [lines('|-id-|---name---|-flux-|', '    1 M 31         0.25', '    2                12', '   30 NGC 205 b    null'), SOURCES],
  'a machine-readable table of a journal': [
    lines('Title: Invented sources', 'Table: 1, of 3', '='.repeat(80), 'Byte-by-byte Description of file: table1.txt', '-'.repeat(80),
      '   Bytes Format Units  Label  Explanations', '-'.repeat(80), '   1-  2 I2     ---    ID     Running number',
      '   3- 11 A9     ---    Name   The name, which goes on', '                               2 lines (1)',
      '  13- 17 F5.2   mJy    Flux   ?=-9.99 Peak flux', '-'.repeat(80), 'Note (1): 1 = a, 2 = b.', '-'.repeat(80),
      ' 1M 31       0.25', ' 2          12.00', '30NGC 205 b -9.99'),
    SOURCES,
  ],
  "astropy's fixed_width": [
    lines('| id |      name | flux |', '|  1 |      M 31 | 0.25 |', '|  2 |           | 12.0 |', '| 30 | NGC 205 b |      |'),
    SOURCES,
  ],
  'Markdown': [
    lines('Sources', '', '| id | name | flux |', '|---:|:-----|------|', '| 1 | M 31 | 0.25 |', '| 2 | | 12.0 |', '| 30 | NGC 205 b | |', '', 'More text.'),
    SOURCES,
  ],
  'psql': [
    lines(' id |   name    | flux ', '----+-----------+------', '  1 | M 31      | 0.25', '  2 |           |   12', ' 30 | NGC 205 b |     ', '(3 rows)', ''),
    SOURCES,
  ],
  "sqlite3's box": [
    lines('┌────┬───────────┬──────┐', '│ id │   name    │ flux │', '├────┼───────────┼──────┤', '│ 1  │ M 31      │ 0.25 │',
      '│ 2  │           │ 12.0 │', '│ 30 │ NGC 205 b │      │', '└────┴───────────┴──────┘'),
    SOURCES,
  ],
  "DuckDB's box": [
    lines('┌───────┬────────┐', '│  id   │  flux  │', '│ int32 │ double │', '├───────┼────────┤', '│     1 │   0.25 │', '│     2 │   NULL │', '└───────┴────────┘'),
    { ID: [1, 2], FLUX: [0.25, null] },
  ],
  'a box with double rules': [
    lines('╒════╤══════╕', '│ id │ flux │', '╞════╪══════╡', '│  1 │ 0.25 │', '├────┼──────┤', '│  2 │      │', '╘════╧══════╛'),
    { ID: [1, 2], FLUX: [0.25, null] },
  ],

  'a PDS3 index': [
    lines('2031-063T05:06:07,"1100000000.230  ",  1.5', '"N/A"            ,"1100000007.023  ",  UNK', '2031-064T00:00:00,"1100000009.000  ",  3.5'),
    {
      COLUMN_1: ['2031-03-04T05:06:07', null, '2031-03-05T00:00:00'],
      COLUMN_2: ['1100000000.230', '1100000007.023', '1100000009.000'],
      COLUMN_3: [1.5, null, 3.5],
    },
    { header: 0 },
  ],
  'a PDS3 index with names': [
    lines('"DATA/A, 1.IMG ",  12,   "MARS",2031-063T05:06:07.125Z,  NADIR', '"DATA/B.IMG    ", 345, "PHOBOS",2031-063T05:06:08.000Z,   LIMB'),
    { FILE: ['DATA/A, 1.IMG', 'DATA/B.IMG'], ORBIT: [12, 345], TARGET: ['MARS', 'PHOBOS'], START: ['2031-03-04T05:06:07.125', '2031-03-04T05:06:08'], MODE: ['NADIR', 'LIMB'] },
    { names: ['file', 'orbit', 'target', 'start', 'mode'] },
  ],

  'a bare Horizons table': [
    lines(' JDTDB, Calendar Date (TDB), X,', '$$SOE', '2462502.500000000, A.D. 2030-Jan-01 00:00:00.0000, -1.25E+00,', '$$EOE', 'Column meaning: free text, with commas'),
    { JDTDB: [2462502.5], CALENDAR_DATE_TDB: ['2029-12-31T23:58:50.816'], X: [-1.25] },
  ],
  'Horizons vectors': [
    horizons(['JDTDB', '   X     Y     Z', '   VX    VY    VZ'], [
      '2462502.500000000 = A.D. 2030-Jan-01 00:00:00.0000 TDB ', ' X =-1.250000000000000E+00 Y = 2.000000000000000E-01 Z = 3.000000000000000E-02',
      ' VX=-4.000000000000000E-03 VY= 5.000000000000000E-03 VZ= 6.000000000000000E-05',
      '2462503.500000000 = A.D. 2030-Jan-02 00:00:00.0000 TDB ', ' X =-1.500000000000000E+00 Y = 2.500000000000000E-01 Z =-3.500000000000000E-02',
      ' VX= 4.500000000000000E-03 VY= 5.500000000000000E-03 VZ= 6.500000000000000E-05']),
    VECTORS,
  ],
  'Horizons vectors without labels': [
    horizons(['JDTDB', '   X     Y     Z', '   VX    VY    VZ'], [
      '2462502.500000000 = A.D. 2030-Jan-01 00:00:00.0000 TDB ', '  -1.25E+00  2.0E-01  3.0E-02', '  -4.0E-03  5.0E-03  6.0E-05',
      '2462503.500000000 = A.D. 2030-Jan-02 00:00:00.0000 TDB ', '  -1.50E+00  2.5E-01 -3.5E-02', '   4.5E-03  5.5E-03  6.5E-05']),
    VECTORS,
  ],
  'a Horizons observer table': [
    horizons([' Date__(UT)__HR:MN     R.A._____(ICRF)_____DEC  Azi____(a-app)___Elev    APmag             delta     S-O-T /r'], [
      ' 2030-Jan-01 00:00     21 19 23.47 -16 49 01.2    5.123456 -10.500000    1.200  2.05193844529186   35.6402 /T',
      '>..... Daylight Cut-off Requested .....<', '',
      ' 2030-Jan-02 00:00 *m  21 22 30.01 +06 35 02.3  245.654321   9.250000     n.a.  12.0519384452918  135.4000 /L']),
    {
      DATE_UT_HR_MN: ['2030-01-01T00:00:00', '2030-01-02T00:00:00'], COLUMN_2: [null, '*m'],
      R_A_ICRF: ['21 19 23.47', '21 22 30.01'], DEC_ICRF: ['-16 49 01.2', '+06 35 02.3'],
      AZI_A_APP: [5.123456, 245.654321], ELEV_A_APP: [-10.5, 9.25], APMAG: [1.2, null],
      DELTA: [2.05193844529186, 12.0519384452918], S_O_T: [35.6402, 135.4], R: ['/T', '/L'],
    },
  ],
  'a Horizons table of the Julian calendar, with a column that is not available': [
    horizons([' Date__(UT)__HR:MN       N-mag'], [' 1500-Jan-01 00:00        n.a.']),
    { DATE_UT_HR_MN: ['1500-Jan-01 00:00'], N_MAG: [null] },
  ],
  'a Horizons observer table as CSV': [
    horizons([' Date__(UT)__HR:MN, , , R.A._(ICRF), DEC__(ICRF),    APmag,'], [
      ' 2030-Jan-01 00:00, , , 21 19 23.47, -16 49 01.2,    1.200,', ' 2030-Jan-02 00:00,*, , 21 22 30.01, +06 35 02.3,     n.a.,']),
    {
      DATE_UT_HR_MN: ['2030-01-01T00:00:00', '2030-01-02T00:00:00'], COLUMN_2: [null, '*'],
      R_A_ICRF: ['21 19 23.47', '21 22 30.01'], DEC_ICRF: ['-16 49 01.2', '+06 35 02.3'], APMAG: [1.2, null],
    },
  ],
};

/** Texts of one column: the first line is its header, and each other line a value. */
export const PROSE = [
  'NOTE\nopen the valve',
  'NOTE\nopen valve\nwait 5\nwait 10',
  'NOTE\nopen valve 3\nclose valve 4\nopen valve 5',
  'NOTE\nOpen it.  Then wait.\nShut it.  Then go.',
  'NOTE\n12  open the valve\n13  close it',
  'Event note\nopen valve\nclose valve',
  'Step description\n1 open the valve\n2 wait\n3 close it again',
  'Log entry\n2031-03-04 valve opened\n2031-03-05 valve closed again',
  'Total mass\n5 kg\n12 kg',
  'Street address\n12 Main Street\n7 High Road',
  'RA\n12 30 45.6\n01 02 03.4',
  'what happened next\nthe heater came on at 5\nnothing\nwe waited for 20 minutes or more',
  'REMARK\nAll is well.\n---\nSee the log of day 73 for the 2 resets.',
];
