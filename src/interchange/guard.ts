// Keeps spreadsheets from running exported text as a formula.

// A spreadsheet runs a cell that starts like a formula, but not one behind an apostrophe. Text that already has
// apostrophes there gets one more, so that taking one away always gives the text back.
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@\uff1d\uff0b\uff0d\uff20])/;

export function guardFormula(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

export function unguardFormula(text: string): string {
  return text[0] === "'" && FORMULA.test(text) ? text.slice(1) : text;
}
