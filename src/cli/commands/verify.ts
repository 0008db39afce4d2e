// `ekernel verify`: checks EKs, and lists their faults.
import type { Finding } from '../../ek/verify/findings.js';
import { type VerifyReport, verifyEk } from '../../ek/verify.js';
import { findKernels } from '../../kernels/find-kernels.js';
import { defineCommand } from '../command.js';
import { aligned, counted, oneLine } from '../text.js';

function findingCells({ severity, code, message, count, defect }: Finding): string[] {
  const remarks = [code, count > 1 && `${count} cases`, defect && `CSPICE defect ${defect}`].filter(Boolean);
  return [severity, `${oneLine(message)} [${remarks.join('; ')}]`];
}

function reportText({ name, ok, findings }: VerifyReport, listsNotes: boolean, width: number): string {
  const errors = findings.filter(({ severity }) => severity === 'error');
  const notes = findings.length - errors.length;
  const aside = notes === 0 ? '' : ` (${counted(notes, 'harmless note')}${listsNotes ? '' : '; see --notes'})`;
  const verdict = `${oneLine(name)}: ${ok ? 'ok' : counted(errors.length, 'error')}${aside}`;
  return [verdict, ...aligned((listsNotes ? findings : errors).map(findingCells), width)].join('\n');
}

export const command = defineCommand({
  purpose: 'Check the whole structure of EKs',
  details: 'The exit code is 1 if any file has an error. A FILE may be a folder, or an http(s) URL.',
  operands: ['FILE...'],
  options: {
    notes: { help: 'also list harmless residue, such as unused pages' },
    json: { help: 'print a JSON array with a report for each file' },
  },
  examples: ['ekernel verify samples/cruise.bdb'],
  async run(operands, { notes = false, json }, stdio) {
    const files = await findKernels(operands, { kinds: ['EK'], onNote: (note) => stdio.note(note) });
    const reports: VerifyReport[] = [];
    const isSound = await stdio.forEachFile(files, async (file) => {
      const report = await verifyEk(file, { onProgress: stdio.progress('Verifying') });
      if (json) reports.push(report);
      else await stdio.print(reportText(report, notes, stdio.width));
      return report.ok;
    });
    if (reports.length > 0) await stdio.print(JSON.stringify(reports, null, 2));
    return isSound;
  },
});
