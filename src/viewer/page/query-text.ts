// The query behind a view of a table.
import { quoteName } from 'ekernel';
import type { TableInfo } from '../worker/files.js';
import type { ViewState } from './state.js';

const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** The time column that the timeline uses, if the table has one. */
export function timeColumn({ columns }: TableInfo, chosen: string): string | undefined {
  const times = columns.filter(({ type, size }) => type === 'time' && size === 1);
  return (times.find(({ name }) => name === chosen) ?? times.at(0))?.name;
}

/** Names come from the table itself, never from the address. */
export function tableQuery(table: TableInfo, { sort, by, from, to }: ViewState): { text: string; isPlain: boolean } {
  const spelled = (name: string | undefined): string | undefined =>
    name && table.columns.some((column) => column.name === name) ? quoteName(name) : undefined;
  const [time, sorted] = [spelled(timeColumn(table, by)), spelled(sort.replace(/^-/, ''))];
  const bounds = time ? [from && `${time} >= ${literal(from)}`, to && `${time} <= ${literal(to)}`].filter(Boolean) : [];
  const where = bounds.length > 0 ? ` WHERE ${bounds.join(' AND ')}` : '';
  const order = sorted ? ` ORDER BY ${sorted}${sort.startsWith('-') ? ' DESC' : ''}` : '';
  return { text: `SELECT * FROM ${quoteName(table.name)}${where}${order}`, isPlain: !where && !order };
}
