// CSPICE's DAS and EK routines with the signatures of `ekernel/spice`, so that one script can drive both.
import { cString, routine } from './library.js';

/** The longest string and the most elements that a test reads back. */
const MAX_STRING = 40_000;
const MAX_ELEMENTS = 20_000;

const TYPES = { i: 'int', s: 'const char *', p: 'void *' };

/** `kinds` has a letter for each argument: integer, string or pointer. */
const bind = (name, kinds, result = 'void') =>
  routine(`${result} ${name}_c(${[...kinds].map((kind) => TYPES[kind]).join(', ')})`);

// biome-ignore format: a table
const raw = Object.fromEntries(
  Object.entries({
    ekopn: 'ssip', ekopr: 'sp', ekopw: 'sp', ekcls: 'i', ekssum: 'iip', ekbseg: 'isiipipp',
    ekappr: 'iip', ekinsr: 'iii', ekdelr: 'iii',
    ekacei: 'iiisipi', ekaced: 'iiisipi', ekacec: 'iiisiipi', ekucei: 'iiisipi', ekuced: 'iiisipi', ekucec: 'iiisiipi',
    ekrcei: 'iiisppp', ekrced: 'iiisppp', ekrcec: 'iiisippp',
    ekifld: 'isiiipippp', ekacli: 'iisppppp', ekacld: 'iisppppp', ekaclc: 'iisippppp', ekffld: 'iip',
    eklef: 'sp', ekuef: 'i', ekfind: 'sippp', ekpsel: 'siiippppppppp',
    ekgi: 'iiippp', ekgd: 'iiippp', ekgc: 'iiiippp',
    dasonw: 'sssip', dasopr: 'sp', dasopw: 'sp', dascls: 'i', daswbr: 'i', dasllc: 'i',
    dasrfr: 'iiipppppp', dashfs: 'ipppppppp', daslla: 'ippp',
    dasadi: 'iip', dasadd: 'iip', dasadc: 'iiiiip', dasrdi: 'iiip', dasrdd: 'iiip', dasrdc: 'iiiiiip',
    dasudi: 'iiip', dasudd: 'iiip', dasudc: 'iiiiiip', dasac: 'iiip', dasec: 'iiippp', dasdc: 'i',
  }).map(([name, kinds]) => [name, bind(name, kinds)]),
);
const eknelt = bind('eknelt', 'ii', 'int');
const int = (length = 1) => new Int32Array(length);

function returningInt(call) {
  return (...args) => {
    const out = int();
    call(...args, out);
    return out[0];
  };
}

/** A C array of strings, as its width and its bytes. */
function stringArray(strings, atLeast = 1) {
  const encoded = strings.map((text) => Buffer.from(text));
  const width = encoded.reduce((most, { length }) => Math.max(most, length), atLeast) + 1;
  const buffer = Buffer.alloc(width * Math.max(1, strings.length));
  for (const [i, bytes] of encoded.entries()) bytes.copy(buffer, i * width);
  return [width, buffer];
}

/** UTF-8 or else Latin-1, without trailing blanks. */
function textAt(buffer, start) {
  const bytes = buffer.subarray(start, buffer.indexOf(0, start));
  let end = bytes.length;
  while (end > 0 && bytes[end - 1] === 32) end--;
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes.subarray(0, end));
  } catch {
    return bytes.latin1Slice(0, end);
  }
}

function ekssum(handle, segno) {
  const summary = Buffer.alloc(76 + 3300 + 2400);
  raw.ekssum(handle, segno, summary);
  const ncols = summary.readInt32LE(72);
  const columns = Array.from({ length: ncols }, (_, i) => i);
  const cdescrs = columns.map((i) => {
    const [cclass, dtype, strlen, size, indexd, nullok] = [0, 1, 2, 3, 4, 5].map((word) =>
      summary.readInt32LE(3376 + 24 * i + 4 * word),
    );
    return { cclass, dtype, strlen, size, indexd: indexd !== 0, nullok: nullok !== 0 };
  });
  const cnames = columns.map((i) => cString(summary, 76 + 33 * i));
  return { tabnam: cString(summary), nrows: summary.readInt32LE(68), ncols, cnames, cdescrs };
}

const summaries = new Map();

/** Handles are never reused, and a segment's columns never change. */
function attributes(handle, segno, column) {
  const key = `${handle} ${segno}`;
  if (!summaries.has(key)) summaries.set(key, ekssum(handle, segno));
  const { cnames, cdescrs } = summaries.get(key);
  return cdescrs[cnames.indexOf(column.toUpperCase())] ?? { size: 1, strlen: 1 };
}

/** The values that C needs for an entry. Even a null must have the right number. */
function elementsOf(entry, { size, dtype }) {
  if (entry === null) return Array(Math.max(1, size)).fill(dtype === 0 ? ' ' : 0);
  return Array.isArray(entry) ? entry : [entry];
}

const NUMBERS = { i: Int32Array, d: Float64Array };

function put(name) {
  const Type = NUMBERS[name.at(-1)];
  return (handle, segno, recno, column, entry) => {
    const values = elementsOf(entry, attributes(handle, segno, column));
    const packed = Type ? [Type.from(values)] : stringArray(values);
    raw[name](handle, segno, recno, column, values.length, ...packed, entry === null ? 1 : 0);
  };
}

const numberRoom = { i: int(MAX_ELEMENTS), d: new Float64Array(MAX_ELEMENTS) };
const stringRoom = Buffer.alloc(2 ** 23);

function get(name) {
  const room = numberRoom[name.at(-1)];
  return (handle, segno, recno, column) => {
    const [count, isNull] = [int(), int()];
    const { strlen } = attributes(handle, segno, column);
    const width = (strlen < 0 ? MAX_STRING : strlen) + 1;
    raw[name](handle, segno, recno, column, ...(room ? [count, room] : [width, count, stringRoom]), isNull);
    if (isNull[0]) return null;
    return Array.from({ length: count[0] }, (_, i) => (room ? room[i] : textAt(stringRoom, i * width)));
  };
}

const recordPointers = new Map();

function load(name) {
  const Type = NUMBERS[name.at(-1)];
  return (handle, segno, column, entries) => {
    const own = attributes(handle, segno, column);
    const rows = entries.map((entry) => elementsOf(entry, own));
    // Strings narrower than the column would trigger D7.
    const packed = Type ? [Type.from(rows.flat())] : stringArray(rows.flat(), Math.max(2, own.strlen));
    const sizes = Int32Array.from(rows, (row) => row.length);
    const nulls = Int32Array.from(entries, (entry) => (entry === null ? 1 : 0));
    raw[name](
      handle,
      segno,
      column,
      ...packed,
      sizes,
      nulls,
      recordPointers.get(`${handle} ${segno}`),
      int(entries.length),
    );
  };
}

const dasRead = (name, Type) => (handle, first, last) => {
  const data = new Type(Math.max(1, last - first + 1));
  raw[name](handle, first, last, data);
  return Array.from(data.subarray(0, Math.max(0, last - first + 1)));
};

const named = (names, values) => Object.fromEntries(names.map((name, i) => [name, values[i][0]]));
const COUNTS = ['nresvr', 'nresvc', 'ncomr', 'ncomc'];
const each = (names, make) => Object.fromEntries(names.split(' ').map((name) => [name, make(name)]));

export const cspice = {
  ...each('ekopn ekopr ekopw ekappr eklef dasonw dasopr dasopw', (name) => returningInt(raw[name])),
  ...each('ekcls ekinsr ekdelr ekuef dascls daswbr dasllc dasdc', (name) => raw[name]),
  ...each('ekacei ekaced ekacec ekucei ekuced ekucec', put),
  ...each('ekrcei ekrced ekrcec', get),
  ...each('ekacli ekacld ekaclc', load),
  eknseg: bind('eknseg', 'i', 'int'),
  ekssum,
  ekbseg: (handle, tabnam, cnames, decls) =>
    returningInt(raw.ekbseg)(handle, tabnam, cnames.length, ...stringArray(cnames), ...stringArray(decls)),
  ekifld(handle, tabnam, nrows, cnames, decls) {
    const [segno, pointers] = [int(), int(Math.max(1, nrows))];
    raw.ekifld(handle, tabnam, cnames.length, nrows, ...stringArray(cnames), ...stringArray(decls), segno, pointers);
    recordPointers.set(`${handle} ${segno[0]}`, pointers);
    return segno[0];
  },
  ekffld: (handle, segno) => raw.ekffld(handle, segno, recordPointers.get(`${handle} ${segno}`) ?? int()),

  dasrfr(handle) {
    const [idword, ifname, counts] = [Buffer.alloc(9), Buffer.alloc(61), COUNTS.map(() => int())];
    raw.dasrfr(handle, 9, 61, idword, ifname, ...counts);
    return { idword: textAt(idword, 0), ifname: textAt(ifname, 0), ...named(COUNTS, counts) };
  },
  dashfs(handle) {
    const [counts, lists] = [[...COUNTS, 'free'].map(() => int()), [int(3), int(3), int(3)]];
    raw.dashfs(handle, ...counts, ...lists);
    const [lastla, lastrc, lastwd] = lists.map((list) => [...list]);
    return { ...named([...COUNTS, 'free'], counts), lastla, lastrc, lastwd };
  },
  daslla(handle) {
    const last = [int(), int(), int()];
    raw.daslla(handle, ...last);
    return named(['lastc', 'lastd', 'lasti'], last);
  },
  dasadi: (handle, data) => raw.dasadi(handle, data.length, Int32Array.from(data)),
  dasadd: (handle, data) => raw.dasadd(handle, data.length, Float64Array.from(data)),
  dasadc: (handle, data) => raw.dasadc(handle, data.length, 0, data.length - 1, data.length, Buffer.from(data)),
  dasrdi: dasRead('dasrdi', Int32Array),
  dasrdd: dasRead('dasrdd', Float64Array),
  /** Unlike ours, this gives bytes. */
  dasrdc(handle, first, last) {
    const data = Buffer.alloc(last - first + 1);
    if (data.length > 0) raw.dasrdc(handle, first, last, 0, data.length - 1, data.length, data);
    return new Uint8Array(data);
  },
  dasudi: (handle, first, last, data) => raw.dasudi(handle, first, last, Int32Array.from(data)),
  dasudd: (handle, first, last, data) => raw.dasudd(handle, first, last, Float64Array.from(data)),
  dasudc: (handle, first, last, data) =>
    raw.dasudc(handle, first, last, 0, data.length - 1, data.length, Buffer.from(data)),
  dasac: (handle, lines) => raw.dasac(handle, lines.length, ...stringArray(lines)),
  dasec(handle) {
    const [lines, count, done, width] = [[], int(), int(), 4096];
    while (!done[0]) {
      raw.dasec(handle, 100, width, count, stringRoom, done);
      for (let i = 0; i < count[0]; i++) lines.push(textAt(stringRoom, i * width));
    }
    return lines;
  },
};

/** The letter of the routines for each SPICE data type. */
export const SUFFIX = ['c', 'd', 'i', 'd'];

/** Everything in an EK, read with a set of routines. Each segment is its summary plus `rows`, as objects. */
export async function readEk(path, spice = cspice) {
  const handle = await spice.ekopr(path);
  try {
    const segments = [];
    for (let segno = 0; segno < (await spice.eknseg(handle)); segno++) {
      const summary = await spice.ekssum(handle, segno);
      const rows = [];
      for (let recno = 0; recno < summary.nrows; recno++) {
        const row = {};
        for (const [c, { dtype, size }] of summary.cdescrs.entries()) {
          const values = await spice[`ekrce${SUFFIX[dtype]}`](handle, segno, recno, summary.cnames[c]);
          row[summary.cnames[c]] = values !== null && size === 1 ? values[0] : values;
        }
        rows.push(row);
      }
      segments.push({ ...summary, rows });
    }
    return { internalName: (await spice.dasrfr(handle)).ifname, comments: await spice.dasec(handle), segments };
  } finally {
    await spice.ekcls(handle);
  }
}

function queryError(failed, message) {
  if (failed[0]) throw Object.assign(new Error(`CSPICE: ${cString(message)}`), { code: 'QUERY' });
}

function fetchElement(dtype, item, row, element) {
  const [isNull, found] = [int(), int()];
  const room = numberRoom[SUFFIX[dtype]];
  raw[`ekg${SUFFIX[dtype]}`](item, row, element, ...(room ? [room] : [4097, stringRoom]), isNull, found);
  return isNull[0] ? null : room ? room[0] : textAt(stringRoom, 0);
}

/**
 * Runs a query on the files loaded in CSPICE. Each row is an array with a cell for each SELECT item, and each cell is
 * null or an array of elements. A faulty query throws with the code `QUERY`.
 */
export function findRows(query) {
  const [count, items, types, failed, message] = [int(), int(), int(50), int(), Buffer.alloc(2000)];
  const names = Buffer.alloc(50 * 65);
  raw.ekpsel(query, message.length, 65, 65, items, int(50), int(50), types, int(50), names, names, failed, message);
  queryError(failed, message);
  raw.ekfind(query, message.length, count, failed, message);
  queryError(failed, message);
  return Array.from({ length: count[0] }, (_, row) =>
    Array.from({ length: items[0] }, (_, item) => {
      const cell = Array.from({ length: eknelt(item, row) }, (_, element) =>
        fetchElement(types[item], item, row, element),
      );
      return cell[0] === null ? null : cell;
    }),
  );
}

/** Loads the files, runs one query as `findRows` does, and unloads them. */
export function queryFiles(query, ...paths) {
  const handles = [];
  try {
    for (const path of paths) handles.push(cspice.eklef(path));
    return findRows(query);
  } finally {
    for (const handle of handles) cspice.ekuef(handle);
  }
}
