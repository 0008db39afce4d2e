// Checks the pages, rows and indexes of one segment.
import {
  ARRAYS,
  type ArrayCode,
  CHAR,
  INT,
  type PerArray,
  perArray,
  recordKey,
  recordsFor,
} from '../../das/format/records.js';
import { damaged, type EkError } from '../../errors.js';
import { ColumnData, NULL, UNFILLED } from '../column/column-data.js';
import {
  CAPACITY,
  getPage,
  linkCount,
  NUMBER_WIDTH,
  pageName,
  pageOfAddress,
  positionOfAddress,
  recordOfPage,
} from '../page/pages.js';
import { checkAttributes, checkName } from '../schema/check-columns.js';
import { arrayOf } from '../schema/schema.js';
import { Cursor, loadEntries } from '../segment/cursor.js';
import {
  type ColumnDescriptor,
  descriptorWords,
  nameBytes,
  SEGMENT_WORD,
  type SegmentDescriptor,
} from '../segment/descriptor.js';
import { EntryReader } from '../segment/entry-reader.js';
import { POINTER_HEADER, pointerPage } from '../segment/record-pointer.js';
import { Segment } from '../segment/segment.js';
import { checkIndex, rowFinder } from './indexes.js';
import { indexLabel, indexTreeRole, pageTreeRole, type Role, recordTreeRole, segmentRole } from './roles.js';
import { checkRuns } from './runs.js';
import type { Survey } from './state.js';
import { checkedValues, checkTree } from './trees.js';

const ROWS_AT_ONCE = 4096;
const PAGES_AT_ONCE = 2048;
/** Where entries are large, fewer rows are read at once, so that they take about this much memory. */
const BYTES_AT_ONCE = 2 ** 22;

/** Checks one segment, and records the use of its pages. */
export class SegmentCheck {
  readonly #survey: Survey;
  readonly #descriptor: SegmentDescriptor;
  readonly #place: string;
  readonly #dataRole: Role;
  readonly #strays = new Set<number>();
  readonly #dataPages: PerArray<number[]> = perArray(() => []);

  constructor(survey: Survey, descriptor: SegmentDescriptor) {
    this.#survey = survey;
    this.#descriptor = descriptor;
    this.#place = `segment ${descriptor.position}`;
    this.#dataRole = segmentRole('data', descriptor);
  }

  /** Claims the pages that the descriptor and the page trees list. All segments do this before any checks its rows. */
  async claimPages(): Promise<void> {
    const { file, pages, findings } = this.#survey;
    const descriptor = this.#descriptor;
    const { page, names, columns, table } = descriptor;
    const place = this.#place;
    const claim = (type: ArrayCode, first: number, units: number, role: Role): void => {
      for (let i = 0; i < recordsFor(type, units); i++) pages.claim(type, first + i, role);
    };
    claim(INT, page, descriptorWords(columns.length), segmentRole('descriptor', descriptor));
    if (positionOfAddress(CHAR, names + 1) !== 0) throw this.#fault('its names do not start a page');
    claim(CHAR, pageOfAddress(CHAR, names + 1), nameBytes(columns.length), segmentRole('names', descriptor));
    for (const type of ARRAYS) {
      this.#dataPages[type] = [...(await checkedValues(file, pages, pageTreeRole(descriptor, type)))];
      for (const owned of this.#dataPages[type]) pages.claim(type, owned, this.#dataRole);
    }
    await findings.attempt('', () => checkName({ subject: place }, 'table', table), 'BADSCHEMA');
    for (const column of columns) {
      await findings.attempt('', () => checkName({ subject: place }, 'column', column.name), 'BADSCHEMA');
      await findings.attempt('', () => checkAttributes({ subject: place }, column), 'BADDECLARATION');
    }
  }

  async checkContent(): Promise<void> {
    const segment = await Segment.open(this.#survey.file, this.#descriptor);
    await (this.#descriptor.fixedCount
      ? checkRuns(this.#survey, segment, this.#dataRole)
      : this.#checkRecords(segment));
  }

  #fault(what: string): EkError {
    return damaged(this.#survey.file.name, what);
  }

  async #checkRecords(segment: Segment): Promise<void> {
    const { file, pages, findings } = this.#survey;
    const descriptor = this.#descriptor;
    const { rowCount } = descriptor;
    const place = this.#place;
    if (segment.recovered) {
      const what = `CSPICE misbuilt the trees of this ${rowCount}-row fast load and reads wrong rows from it`;
      findings.add('MISBUILTTREE', place, `${what}; the data are intact, and compacting repairs it`);
    }
    const bases = segment.recovered ?? (await checkedValues(file, pages, recordTreeRole(descriptor)));
    if (bases.length !== rowCount)
      throw this.#fault(`it has ${rowCount} rows, but its record tree has ${bases.length}`);
    const sizes = new Map<ColumnDescriptor, number>();
    for (const column of segment.recovered ? [] : segment.columns.filter(({ indexed }) => indexed)) {
      const role = indexTreeRole(descriptor, column);
      await findings.attempt(role.label, async () => sizes.set(column, await checkTree(file, pages, role)));
    }

    for (let start = 0, count = 64; start < rowCount; ) {
      const some = bases.subarray(start, start + count);
      const weight = await this.#checkRows(segment, start, some);
      start += some.length;
      count = Math.max(1, Math.min(ROWS_AT_ONCE, 8 * count, Math.floor((count * BYTES_AT_ONCE) / (weight + 1))));
      this.#survey.progress.advance(some.length);
    }
    this.#survey.walked.add(descriptor.position);
    for (const type of ARRAYS) await this.#checkLinkCounts(type);
    await this.#checkCurrentPages();

    if (sizes.size === 0 || !this.#survey.checksIndexes) return;
    const rowOf = rowFinder(bases);
    for (const [column, size] of sizes)
      await checkIndex(findings, indexLabel(descriptor, column), { segment, column, size }, rowOf);
  }

  /** Returns the size of the rows' entries. */
  async #checkRows(segment: Segment, start: number, bases: Int32Array): Promise<number> {
    const { file, findings } = this.#survey;
    const { columns } = segment;
    const window = file.window();
    const addresses = await new Cursor(segment, columns).addresses(window, bases);
    await loadEntries(window, columns, addresses, bases.length);
    for (let i = 0; i < bases.length; i++) {
      const at = positionOfAddress(INT, bases[i] + 1);
      this.#use(INT, pointerPage(bases[i]), at, at + POINTER_HEADER + columns.length, start + i);
    }
    let weight = 0;
    for (const column of columns) {
      const type = arrayOf(column.type);
      const place = `${this.#place}, column ${column.name}`;
      const reader = new EntryReader(window, column);
      const pieces: number[] = [];
      const entry = new ColumnData(column);
      const own = addresses[column.position];
      reader.pieces = pieces;
      let i = 0;
      await window.run(() => {
        for (; i < own.length; i++) {
          entry.truncate(0);
          reader.read(own[i], entry);
          weight += entry.weight;
          for (let p = 0; p < pieces.length; p += 3)
            this.#use(type, pieces[p], pieces[p + 1], pieces[p + 2], start + i, column.position);
          if (this.#strays.size > 0) this.#checkNotOverwritten(type, pieces, place, start + i);
          if (entry.states[0] === UNFILLED)
            findings.add('UNFILLED', place, `the entry of row ${start + i} was never written`);
          if (entry.states[0] === NULL && !column.nullable) {
            findings.add('FORBIDDENNULL', place, `row ${start + i} is null, which the column does not allow`);
          }
        }
      });
    }
    return weight;
  }

  /** Freeing a page overwrites its first number. A record pointer loses only its status there, but an entry loses data. */
  #checkNotOverwritten(type: ArrayCode, pieces: readonly number[], place: string, row: number): void {
    for (let p = 0; p < pieces.length; p += 3) {
      if (pieces[p + 1] >= NUMBER_WIDTH[type] || !this.#strays.has(recordKey(type, pieces[p]))) continue;
      const cause = `${pageName(type, pieces[p])} was freed while in use`;
      this.#survey.findings.add('OVERWRITTEN', place, `part of the entry of row ${row} is lost, because ${cause}`);
    }
  }

  /** Records that a row has an entry of the column at this position on a page, or else its record pointer. */
  #use(type: ArrayCode, page: number, from: number, to: number, row: number, column?: number): void {
    const { pages, strays, findings } = this.#survey;
    const role = pages.roleOf(type, page);
    if (!role) {
      pages.claim(type, page, this.#dataRole);
      this.#dataPages[type].push(page);
      this.#strays.add(recordKey(type, page));
      strays.push({ segment: this.#descriptor, type, page });
    } else if (role !== this.#dataRole) {
      throw this.#fault(`row ${row} uses ${pageName(type, page)}, which belongs to ${role.label}`);
    }
    if (!pages.occupy(type, page, from, to)) {
      findings.add(
        'SHAREDENTRY',
        this.#place,
        `row ${row} shares part of ${pageName(type, page)} with another entry or record pointer`,
      );
    }
    pages.users[type][page]++;
    pages.noteRow(type, page, row, column);
  }

  async #checkLinkCounts(type: ArrayCode): Promise<void> {
    const { file, pages, findings, deficits } = this.#survey;
    const all = this.#dataPages[type];
    for (let start = 0; start < all.length; start += PAGES_AT_ONCE) {
      const some = all.slice(start, start + PAGES_AT_ONCE);
      const window = file.window();
      await window.load(
        type,
        some.map((page) => recordOfPage(type, page)),
      );
      const counts = await window.run(() => some.map((page) => linkCount(type, getPage(window, type, page))));
      for (const [i, page] of some.entries()) {
        const [users, stored] = [pages.users[type][page], counts[i]];
        if (users === stored && users > 0) continue;
        const what = `${pageName(type, page)} has ${users} users and a link count of ${stored}`;
        if (!Number.isInteger(stored)) {
          findings.add('DAMAGED', this.#place, what);
        } else if (stored >= users) {
          findings.add('LEAKEDPAGE', this.#place, `${what}, so it will never be freed`);
        } else {
          findings.add('LOWLINKCOUNT', this.#place, `${what}, so editing it with CSPICE is not safe`);
          deficits.push({ type, page, missing: users - stored });
        }
      }
    }
  }

  /** The next entry goes into the unused part of the current page, so that must really be unused. */
  async #checkCurrentPages(): Promise<void> {
    const { file, pages } = this.#survey;
    const window = file.window();
    const words = await window.run(() => getPage(window, INT, this.#descriptor.page).slice());
    for (const type of ARRAYS) {
      const [page, used] = [words[SEGMENT_WORD.currentPage + type], words[SEGMENT_WORD.used + type]];
      if (used === CAPACITY[type]) continue;
      const isOwn = used >= 0 && used < CAPACITY[type] && pages.roleOf(type, page) === this.#dataRole;
      if (!isOwn || !pages.occupy(type, page, used, CAPACITY[type])) {
        throw this.#fault(`its descriptor wrongly says that ${pageName(type, page)} has room after unit ${used}`);
      }
    }
  }
}
