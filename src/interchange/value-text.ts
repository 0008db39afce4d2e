// Doubles as text that reads back unchanged.

/** The shortest text that reads back as the same double, and never as an integer. */
export function doubleText(value: number): string {
  if (!Number.isInteger(value) || Math.abs(value) >= 1e21) return String(value);
  return Object.is(value, -0) ? '-0.0' : `${value}.0`;
}
