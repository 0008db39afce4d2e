// `ekernel/conformance`: cases with which another reader or writer of EKs can test itself.
export type { CaseVerdict } from './case.js';
export { type CaseResult, type ConformanceReport, checkConformance } from './check.js';
export { type ConformanceCase, type ConformanceExportOptions, exportConformance } from './export.js';
