// `ekernel conformance`: exports the conformance cases, and judges another implementation's results.
import {
  type CaseResult,
  type CaseVerdict,
  type ConformanceReport,
  checkConformance,
  exportConformance,
} from '../../conformance/index.js';
import { defineCommand, quoted, suggestion, UsageError } from '../command.js';
import { aligned, counted, oneLine } from '../text.js';

const ACTIONS = ['export', 'check'];
const SIDES = ['writer', 'reader'] as const;

function outcome(verdict: CaseVerdict | undefined): string {
  return !verdict ? 'not tried' : verdict.passed ? 'pass' : verdict.sameContents ? 'FAIL, same contents' : 'FAIL';
}

function failures(result: CaseResult): string[] {
  return SIDES.flatMap((side) => {
    const { reason, effect } = result[side] ?? {};
    const lines = [reason, effect].flatMap((line) => (line ? `  ${oneLine(line)}` : []));
    return reason ? [`${result.name}, ${side}:`, ...lines, ''] : [];
  });
}

function reportLines({ cases, passed, failed, notTried }: ConformanceReport, width: number): string[] {
  const rows = cases
    .filter(({ writer, reader }) => writer ?? reader)
    .map(({ name, writer, reader }) => [name, outcome(writer), outcome(reader)]);
  return [
    ...cases.flatMap(failures),
    ...(rows.length > 0 ? [...aligned([['case', ...SIDES], ...rows], width, ''), ''] : []),
    `${counted(cases.length, 'case')}: ${passed} passed, ${failed} failed, ${notTried} not tried`,
  ];
}

export const command = defineCommand({
  purpose: 'Test another reader or writer of EKs against CSPICE',
  details:
    '`export` writes the cases into DIR, with a README that says how to use them. `check` judges the results that another implementation has left in DIR. Its exit code is 0 if some case was tried and none failed.',
  operands: ['export|check', 'DIR'],
  options: {
    force: { help: 'export: replace files of the kit that are in DIR already' },
    json: { help: 'check: print the report as a JSON object' },
  },
  examples: [
    'ekernel conformance export kit --force',
    'mkdir -p results && cp kit/one-cell.* results && ekernel conformance check results',
  ],
  async run([action, folder], { force, json }, stdio) {
    if (!ACTIONS.includes(action))
      throw new UsageError(`expected export or check, not ${quoted(action)}${suggestion(action, ACTIONS)}`);
    if (action === 'export' ? json : force)
      throw new UsageError(`${action} has no option ${json && action === 'export' ? '--json' : '--force'}`);
    if (action === 'export') {
      const cases = await exportConformance(folder, { overwrite: force, onProgress: stdio.progress('Exporting') });
      stdio.tell(`Wrote ${counted(cases.length, 'case')} to ${folder}; its README.md says how to use them.`);
      return true;
    }
    const report = await checkConformance(folder, { onProgress: stdio.progress('Checking') });
    for (const name of report.ignored) stdio.note(`${name} belongs to no case`);
    if (report.notTried === report.cases.length)
      stdio.tell(`ekernel: ${folder} has no NAME.bdb, NAME.das or NAME.rows.json of any case`);
    await stdio.print(json ? JSON.stringify(report, null, 2) : reportLines(report, stdio.width).join('\n'));
    return report.ok;
  },
});
