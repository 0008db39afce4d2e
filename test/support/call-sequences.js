// Seeded sequences of SPICE calls that all succeed and meet no defect that ends byte identity.

import { seeded } from './random.js';
import { declaration, randomColumns, randomValue, suffixOf } from './random-tables.js';

/** A call is a routine's name and its arguments after the handle. */
class Script {
  calls = [];
  /** `filled` has, for each row, the names of the columns written so far. */
  segments = [];
  /** Whether the file may have a second directory, in which case CSPICE's `dasdc` corrupts it (D6). */
  mayBeChained = false;

  constructor(random) {
    this.random = random;
  }

  call(...call) {
    this.calls.push(call);
    if (call[0].startsWith('ek')) this.mayBeChained = true;
  }

  reopen() {
    this.calls.push(['reopen']);
    this.mayBeChained = false;
  }

  value(segment, column) {
    const value = randomValue(this.random, column, segment.small);
    // Strings that are too long are cut. In an index, that is a defect (D9).
    const overflows =
      typeof value === 'string' && !column.indexed && column.length !== 'variable' && this.random.chance(0.1);
    return overflows ? `${value} and then some` : value;
  }

  begin(columns, small = false) {
    const segment = { segno: this.segments.length, columns, small, filled: [], loaded: 0 };
    this.segments.push(segment);
    this.call(
      'ekbseg',
      `T${segment.segno}`,
      columns.map(({ name }) => name),
      columns.map((column) => declaration(column)),
    );
    return segment;
  }

  load(columns, count, fixedCount) {
    const segno = this.segments.length;
    const small = count * columns.length > 1500;
    const segment = {
      segno,
      columns,
      small,
      fixedCount,
      loaded: count,
      filled: Array.from({ length: count }, () => undefined),
    };
    this.segments.push(segment);
    const decls = columns.map((column) => declaration(column, fixedCount));
    this.call(
      'ekifld',
      `T${segno}`,
      count,
      columns.map(({ name }) => name),
      decls,
    );
    for (const column of this.random.shuffled(columns)) {
      this.call(
        `ekacl${suffixOf(column)}`,
        segno,
        column.name,
        Array.from({ length: count }, () => this.value(segment, column)),
      );
    }
    this.call('ekffld', segno);
  }

  insert(segment, recno) {
    const { segno, filled, columns } = segment;
    if (recno === filled.length && this.random.chance(0.8)) this.call('ekappr', segno);
    else this.call('ekinsr', segno, recno);
    const written = this.random.shuffled(columns).filter(() => this.random.chance(0.97));
    filled.splice(recno, 0, new Set(written.map(({ name }) => name)));
    for (const column of written)
      this.call(`ekace${suffixOf(column)}`, segno, recno, column.name, this.value(segment, column));
  }

  delete({ segno, filled }, recno) {
    this.call('ekdelr', segno, recno);
    filled.splice(recno, 1);
  }

  /** One change to a row. Fast-loaded rows, which have no `filled` set, are unsafe in CSPICE for some (D2, D3, D8). */
  edit(segment, deleting) {
    const { random } = this;
    const { segno, filled, columns, loaded } = segment;
    const recno = random.int(0, filled.length - 1);
    const column = random.pick(columns);
    const isTangled = loaded > 0 && columns.some(({ indexed }) => indexed);
    if (filled.length === 0 || random.chance(deleting ? 0.1 : 0.55)) {
      this.insert(segment, random.chance(0.5) ? filled.length : random.int(0, filled.length));
    } else if (random.chance(deleting ? 0.8 : 0.3)) {
      if (filled[recno] && !isTangled) this.delete(segment, recno);
    } else if (!(loaded > 0 && column.indexed) && (filled[recno] || column.size === 1)) {
      this.call(`ekuce${suffixOf(column)}`, segno, recno, column.name, this.value(segment, column));
    }
  }

  comment() {
    const { random } = this;
    if (random.chance(0.25)) {
      if (this.mayBeChained) this.reopen();
      this.call('dasdc');
      return;
    }
    const length = () => random.pick([0, random.int(1, 80), random.int(1, 2500), 1023, 511]);
    this.call(
      'dasac',
      Array.from({ length: random.int(1, 4) }, () => 'c'.repeat(length())),
    );
  }
}

function mixed(script) {
  const { random } = script;
  for (let steps = random.int(3, 14); steps > 0; steps--) {
    const editable = script.segments.filter(({ fixedCount }) => !fixedCount);
    const choice = random.next();
    if (choice < 0.12) {
      script.comment();
    } else if (choice < 0.2) {
      script.reopen();
    } else if (choice < 0.38) {
      const fixedCount = random.chance(0.4);
      const columns = randomColumns(random, { scalar: fixedCount, fixedLength: fixedCount });
      const count = random.pick([1, 82, 83, 126, random.int(1, 60), random.int(1, 700)]);
      script.load(columns, columns.length > 6 ? 1 + (count % 12) : count, fixedCount);
    } else if (choice < 0.48 || editable.length === 0) {
      script.begin(randomColumns(random), random.chance(0.3));
    } else {
      const [segment, deleting] = [random.pick(editable), random.chance(0.35)];
      const count = random.int(1, Math.ceil(700 / segment.columns.length));
      for (let i = 0; i < count; i++) script.edit(segment, deleting);
    }
  }
}

/** Every row takes a character and a double page, which makes hundreds of clusters. */
function manyClusters(script) {
  const { random } = script;
  const segment = script.begin([
    { name: 'TEXT', type: 'character', length: 507, size: 2 },
    { name: 'SAMPLES', type: 'double', size: 130 },
  ]);
  for (let rows = random.int(100, 330); rows > 0; rows--) {
    script.insert(segment, segment.filled.length);
    if (random.chance(0.03)) script.call('dasac', ['x'.repeat(random.int(1, 1500))]);
    if (random.chance(0.002)) script.comment();
  }
  if (random.chance(0.5)) script.reopen();
  mixed(script);
}

/** The record tree, and sometimes an index, grow to depth 3 and shrink again. */
function deepTrees(script) {
  const { random } = script;
  const segment = script.begin([{ name: 'N', type: 'integer', size: 1, indexed: random.chance(0.3) }], true);
  const place = (style, last) => (style === 0 ? last : style === 1 ? 0 : random.int(0, last));
  const [growing, shrinking] = [random.int(0, 3), random.int(0, 3)];
  while (segment.filled.length < 5300) script.insert(segment, place(growing, segment.filled.length));
  const left = random.pick([0, 60, 2500]);
  while (segment.filled.length > left) script.delete(segment, place(shrinking, segment.filled.length - 1));
  mixed(script);
}

/** Bulk-built trees of depth 3, around the row counts that CSPICE gets wrong (D1). */
function deepLoad(script) {
  const { random } = script;
  const count = random.pick([5166, 5169, random.int(5170, 9000)]);
  script.load(randomColumns(random, { scalar: true }).slice(0, 2), count, false);
  for (let i = 0; i < 150; i++) script.edit(script.segments[0], false);
}

/** The calls for a seed. Each run of 20 seeds has all the kinds. */
export function callSequence(seed) {
  const script = new Script(seeded(seed));
  const reserved = script.random.pick([0, 0, 1, 1024, 5000, 40_000]);
  ([deepTrees, deepLoad, manyClusters, manyClusters, manyClusters][seed % 20] ?? mixed)(script);
  return { reserved, calls: script.calls };
}

/** Plays a sequence with a set of routines, into a new file. */
export async function play(spice, path, { reserved, calls }) {
  let handle = await spice.ekopn(path, 'Random calls', reserved);
  for (const [name, ...args] of calls) {
    if (name === 'reopen') {
      await spice.ekcls(handle);
      handle = await spice.ekopw(path);
    } else {
      await spice[name](handle, ...args);
    }
  }
  await spice.ekcls(handle);
}
