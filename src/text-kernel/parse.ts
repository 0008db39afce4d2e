// Parses a whole text kernel.
import { EkError } from '../errors.js';
import { type DateParser, readAssignments } from './assignments.js';
import { decodeLines } from './decode.js';
import type { TextKernel } from './kernel.js';
import { checkDataMarker, isMetaAssignment, listedFiles } from './meta-kernel.js';

/** Parses a text kernel or meta-kernel. `file` names it in errors. */
export function parseTextKernel(bytes: Uint8Array, file: string, parseDate: DateParser): TextKernel {
  const lines = decodeLines(bytes, file);
  const assignments = readAssignments(lines, file, parseDate);
  if (assignments.length === 0 && lines.some((line) => line.includes('\0'))) {
    throw new EkError('SPICE(UNKNOWNKERNELTYPE)', 'not a text kernel: it holds binary data', { file });
  }
  checkDataMarker(lines, file, assignments);

  const directions = assignments.filter(isMetaAssignment);
  if (directions.length === 0) return { file, assignments };
  return {
    file,
    assignments: assignments.filter((assignment) => !isMetaAssignment(assignment)),
    ...listedFiles(file, directions),
  };
}
