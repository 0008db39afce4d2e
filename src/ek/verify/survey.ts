// Walks through every structure of an EK once, checking it and recording who owns each page.
import { ARRAYS, type ArrayCode, INT, RECORD_BYTES } from '../../das/format/records.js';
import type { StoredFile } from '../../das/stored/stored-file.js';
import { type LongJobOptions, Progress } from '../../io/progress.js';
import { ANCHOR_PAGE, getPage, metadataWords, pageExists, pageName, readNumber } from '../page/pages.js';
import { type ColumnSet, matchColumns } from '../schema/schema.js';
import { checkArchitecture, descriptorPages, segmentTreeRoot } from '../segment/catalog.js';
import { readDescriptor, type SegmentDescriptor } from '../segment/descriptor.js';
import { Findings } from './findings.js';
import { PageMap } from './page-map.js';
import { ANCHOR_ROLE, freeRole, segmentTreeRole } from './roles.js';
import { SegmentCheck } from './segment-check.js';
import type { Survey } from './state.js';
import { checkTree } from './trees.js';

function checkContainer({ file, findings }: Survey): void {
  const { layout, header, source } = file;
  const dead = source.size - (header.firstDirectory - 1 + layout.recordCount) * RECORD_BYTES;
  if (dead > 0) findings.add('DEADRECORDS', '', `the last ${dead} bytes of the file are not in use`);
  if (layout.lacksLastDirectory) {
    findings.add('MISSINGDIRECTORY', '', 'the last directory was never written, so CSPICE cannot open the file');
  }
}

async function readDescriptors({ file, findings, pages }: Survey): Promise<SegmentDescriptor[]> {
  const window = file.window();
  pages.claim(INT, ANCHOR_PAGE, ANCHOR_ROLE);
  await checkTree(file, pages, segmentTreeRole(await window.run(() => segmentTreeRoot(window))));
  const descriptors: SegmentDescriptor[] = [];
  const tables = new Map<string, ColumnSet>();
  const firstPages = await descriptorPages(file);
  if (firstPages.length === 0)
    findings.add('NOSEGMENTS', '', 'the file has no segments, so it cannot be loaded for queries');
  for (const [position, page] of firstPages.entries()) {
    await findings.attempt('', async () => {
      const descriptor = await window.run(() => readDescriptor(window, page, position));
      const { table, columns } = descriptor;
      const own = { columns, origin: `segment ${position}` };
      descriptors.push(descriptor);
      if (!tables.has(table)) tables.set(table, own);
      await findings.attempt('', () => matchColumns(table, tables.get(table) ?? own, own), 'BADSCHEMA');
    });
  }
  return descriptors;
}

async function checkFreeList(survey: Survey, type: ArrayCode): Promise<void> {
  const { file, findings, pages, strays } = survey;
  const { freeHead, freeCount } = metadataWords(type);
  const role = freeRole(type);
  const place = role.label;
  const strayPages = new Set(strays.filter((stray) => stray.type === type).map(({ page }) => page));
  const first = file.window();
  const metadata = await first.run(() => first.get(INT, 0).slice());
  const seen = new Set<number>();
  const sound: number[] = [];
  let fault: string | undefined;
  for (let page = metadata[freeHead]; page !== 0; ) {
    if (seen.has(page) || !pageExists(first, type, page)) {
      fault = seen.has(page)
        ? `it runs in a cycle through page ${page}`
        : `it leads to page ${page}, which does not exist`;
      break;
    }
    seen.add(page);
    const user = pages.roleOf(type, page);
    if (!user) {
      pages.claim(type, page, role);
      sound.push(page);
    } else if (strayPages.delete(page)) {
      findings.add('FREEDPAGEINUSE', place, `page ${page} was freed while in use, and its first word overwritten`);
    } else {
      fault = `it leads to page ${page}, which belongs to ${user.label}`;
      break;
    }
    const [window, current] = [file.window(), page];
    page = await window.run(() => readNumber(type, getPage(window, type, current), 0));
  }
  if (seen.size !== metadata[freeCount])
    fault ??= `it has ${seen.size} pages, but is said to have ${metadata[freeCount]}`;
  if (fault) findings.add('BADFREELIST', place, fault);
  if (fault || sound.length < seen.size) survey.soundFreeLists[type] = sound;
  for (const page of strayPages) {
    findings.add('FREEDPAGEINUSE', '', `${pageName(type, page)} is in use, but its segment no longer lists it`);
  }
}

export interface SurveyOptions extends LongJobOptions {
  /** With `false`, the pages of indexes are claimed, but their items are not compared with the rows. */
  checksIndexes?: boolean;
}

/** Walks through the whole structure of an EK. Progress is counted in rows. Throws if the file is not an EK at all. */
export async function surveyEk(file: StoredFile, { signal, onProgress }: LongJobOptions = {}): Promise<Survey> {
  await checkArchitecture(file, file.header);
  return surveyPages(file, { signal, onProgress });
}

/** Like `surveyEk`, but takes any file that has an integer record for an EK, whatever its metadata area says. */
export async function surveyPages(file: StoredFile, options: SurveyOptions): Promise<Survey> {
  const findings = new Findings(file.name);
  const survey: Survey = {
    file,
    findings,
    pages: new PageMap(file.window()),
    deficits: [],
    strays: [],
    soundFreeLists: [undefined, undefined, undefined],
    walked: new Set(),
    checksIndexes: options.checksIndexes ?? true,
    progress: new Progress(options),
  };
  checkContainer(survey);
  const checks = new Map<string, SegmentCheck>();
  await findings.attempt('', async () => {
    for (const descriptor of await readDescriptors(survey)) {
      const [place, check] = [`segment ${descriptor.position}`, new SegmentCheck(survey, descriptor)];
      survey.progress.total += descriptor.rowCount;
      if (await findings.attempt(place, () => check.claimPages())) checks.set(place, check);
    }
  });
  for (const [place, check] of checks) await findings.attempt(place, () => check.checkContent());
  for (const type of ARRAYS) await checkFreeList(survey, type);
  // Damage stops the walk early, so a page that it did not reach may well be in use.
  if (findings.blocker) return survey;
  for (const type of ARRAYS) {
    for (const page of survey.pages.unclaimed(type)) {
      findings.add('UNUSEDPAGE', '', `${pageName(type, page)} is neither in use nor free; fast loads leave such pages`);
    }
  }
  return survey;
}
