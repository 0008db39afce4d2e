// The map of a file: its records from the directories, and in an EK, the owner of each page from the survey.
import {
  ARRAY_NAMES,
  type ArrayCode,
  INT,
  RECORD_BYTES,
  recordKey,
  UNITS_PER_RECORD,
} from '../../das/format/records.js';
import type { LongJobOptions } from '../../io/progress.js';
import { pageOfAddress } from '../page/pages.js';
import { checkArchitecture } from '../segment/catalog.js';
import { type Finding, Findings } from '../verify/findings.js';
import type { PageMap } from '../verify/page-map.js';
import type { Role } from '../verify/roles.js';
import { surveyPages } from '../verify/survey.js';
import type { Container } from './container.js';
import { faultIn } from './fields.js';
import { type ClusterPart, type FilePart, type OtherPart, partsOf } from './parts.js';
import { salvagePages } from './salvage.js';
import type { FoundSegments } from './segments.js';

/** What a region holds, in the words of the format notes. */
export type RegionKind =
  | OtherPart['kind']
  | Role['kind']
  | 'metadata area'
  | 'record pointers'
  | 'entries'
  | 'column metadata'
  | 'unused'
  | 'characters'
  | 'doubles'
  | 'integers';

/** Whose a part of a file is. */
export interface RegionOwner {
  readonly kind: RegionKind;
  readonly segment?: number;
  /** Given where the region serves just one column. */
  readonly column?: string;
  /** The first fault that was met there. */
  readonly fault?: string;
}

/** Consecutive records with one owner. */
export interface Region extends RegionOwner {
  readonly offset: number;
  readonly length: number;
  /** The array that the records belong to, and the address of their first unit. */
  readonly array?: (typeof ARRAY_NAMES)[number];
  readonly address?: number;
  /** In an EK, the number of the first page. */
  readonly page?: number;
}

/** What is known of the pages of an EK. */
interface EkPages {
  readonly pages: PageMap;
  readonly catalog: FoundSegments;
  readonly faults: ReadonlyMap<number, string>;
  /** Whether a page without an owner may be one that damage has hidden. */
  readonly isIncomplete: boolean;
}

export interface FileMap extends Container {
  readonly parts: readonly FilePart[];
  readonly ek?: EkPages;
  readonly errors: readonly Finding[];
}

const PLAIN_KINDS = ['characters', 'doubles', 'integers'] as const;

/** Whether a file has the metadata area of an EK, or is said to be one and has a record that could be that area. */
export async function isEk({ file }: Container): Promise<boolean> {
  if (file.lastAddress(INT) < UNITS_PER_RECORD[INT]) return false;
  if (file.header.idWord === 'DAS/EK') return true;
  return checkArchitecture(file, file.header).then(
    () => true,
    (error) => Boolean(faultIn(error)) && error.code !== 'SPICE(WRONGARCHITECTURE)',
  );
}

/** `catalog` is absent if the file is not an EK. */
export async function mapFile(
  container: Container,
  catalog: FoundSegments | undefined,
  options: LongJobOptions,
): Promise<FileMap> {
  const { file, refusal } = container;
  const parts = partsOf(container);
  const opening = new Findings(file.name);
  await opening.attempt('', async () => {
    if (refusal) throw refusal;
    if (catalog || file.header.idWord === 'DAS/EK') await checkArchitecture(file, file.header);
  });
  if (!catalog) return { ...container, parts, errors: opening.all };
  const survey = await surveyPages(file, { ...options, checksIndexes: false });
  const errors = [...opening.all, ...survey.findings.all.filter(({ severity }) => severity === 'error')];
  const faults = errors.length > 0 ? await salvagePages(survey, catalog) : new Map();
  const isIncomplete = Boolean(refusal ?? survey.findings.blocker ?? survey.soundFreeLists.find(Boolean));
  return { ...container, parts, errors, ek: { pages: survey.pages, catalog, faults, isIncomplete } };
}

function dataOwner({ pages, catalog }: EkPages, segment: number, type: ArrayCode, page: number): RegionOwner {
  const columns = catalog.segments.get(segment)?.columns ?? [];
  const content = pages.contentOf(type, page);
  if (!content) {
    const hasMetadata =
      type === INT &&
      columns.some(({ fixedCount, metadata }) => fixedCount && pageOfAddress(INT, metadata + 1) === page);
    return { kind: hasMetadata ? 'column metadata' : 'data', segment };
  }
  if (content.hasPointers) return { kind: content.hasEntries ? 'data' : 'record pointers', segment };
  const column = columns[content.column ?? -1]?.name;
  return { kind: 'entries', segment, ...(column && { column }) };
}

/** The owner of the record that has an address. */
export function ownerOf({ ek }: FileMap, type: ArrayCode, address: number): RegionOwner {
  if (!ek) return { kind: PLAIN_KINDS[type] };
  const page = pageOfAddress(type, address);
  if (page === 0) return { kind: 'metadata area' };
  const role = ek.pages.roleOf(type, page);
  if (!role) return { kind: ek.isIncomplete ? 'unknown' : 'unused' };
  const { kind, segment, column } = role;
  const fault = ek.faults.get(recordKey(type, page));
  const owner =
    segment === undefined
      ? { kind }
      : kind === 'data'
        ? dataOwner(ek, segment, type, page)
        : { kind, segment, ...(column && { column: column.name }) };
  return fault ? { ...owner, fault } : owner;
}

function isSame(a: RegionOwner, b: RegionOwner): boolean {
  return a.kind === b.kind && a.segment === b.segment && a.column === b.column && !a.fault && !b.fault;
}

function* clusterRegions(map: FileMap, { type, first, offset, length }: ClusterPart): Generator<Region> {
  const count = length / RECORD_BYTES;
  const addressOf = (record: number): number => (first + record) * UNITS_PER_RECORD[type] + 1;
  for (let start = 0, end = 1; start < count; start = end++) {
    const address = addressOf(start);
    const owner = ownerOf(map, type, address);
    while (end < count && isSame(owner, ownerOf(map, type, addressOf(end)))) end++;
    const page = map.ek ? pageOfAddress(type, address) : 0;
    const bytes = { offset: offset + start * RECORD_BYTES, length: (end - start) * RECORD_BYTES };
    yield { ...bytes, ...owner, array: ARRAY_NAMES[type], address, ...(page > 0 && { page }) };
  }
}

/** The regions cover the file, in order. */
export function regionsOf(map: FileMap): Region[] {
  return map.parts.flatMap((part): Region[] => (part.kind === 'cluster' ? [...clusterRegions(map, part)] : [part]));
}
