// The table of the benchmark, which tests also use where any ordinary table will do.

export const EVENTS = {
  ID: { type: 'integer', indexed: true },
  ET: { type: 'time', indexed: true },
  SUBSYSTEM: { type: 'character', length: 16, indexed: true },
  LEVEL: { type: 'double', nullable: true },
  NOTE: { type: 'character' },
  PARAMS: { type: 'double', size: 'variable' },
};

export const mix = (i) => Math.imul(i, 2654435761) >>> 8;

export function event(i) {
  const m = mix(i);
  const PARAMS = [];
  for (let k = 0; k <= m % 4; k++) PARAMS.push(i + k);
  return {
    ID: i,
    ET: 5e8 + m / 4,
    SUBSYSTEM: `SYS_${m % 16}`,
    LEVEL: i % 10 === 0 ? null : (m % 1000) / 8,
    NOTE: `command ${m} accepted by unit ${i % 97}`,
    PARAMS,
  };
}

export function* events(count, first = 0) {
  for (let i = first; i < first + count; i++) yield event(i);
}

/** The same columns as a list, as the helpers that drive SPICE routines take them. */
export const EVENT_COLUMNS = Object.entries(EVENTS).map(([name, column]) => ({ name, size: 1, ...column }));
