// tsc reports an expected error that does not come, so a row type that is too loose fails here too.
import { pipeline } from 'node:stream/promises';
import type { ColumnSchema, Ek, EkEditor, EkWriter, InputRow, RowOf, TableSchema } from 'ekernel';

declare const out: EkWriter;
declare const edit: EkEditor;
declare const ek: Ek;

const table = out.addTable('EVENTS', {
  ID: { type: 'integer', indexed: true },
  ET: { type: 'time' },
  NOTE: { type: 'character', nullable: false },
  LEVEL: { type: 'double', nullable: true },
  PARAMS: { type: 'double', size: 'variable' },
  BANDS: { type: 'character', length: 2, size: 2, nullable: true },
  ONE: { type: 'integer', size: 1 },
});
const row = { ID: 1, ET: 0, NOTE: '', LEVEL: 1.5, PARAMS: [1], BANDS: ['X', 'Ka'], ONE: 1 };

await table.write([row, { ...row, LEVEL: null, BANDS: null }]);
await table.write([
  { ...row, ET: '2031-03-14T09:26:53' },
  { ...row, ET: new Date() },
]);
await table.write(new Set([{ ...row, NOTE: new Uint8Array(1), PARAMS: new Float64Array(1) }]));

async function* generated() {
  yield row;
}
await table.write(generated());
await pipeline(generated(), table.writable());

const { ID, ...withoutId } = row;
const { LEVEL, ...withoutLevel } = row;
// @ts-expect-error a missing column
await table.write([withoutId]);
// @ts-expect-error a missing column, though it may be null
await table.write([withoutLevel]);
// @ts-expect-error an unknown column
await table.write([{ ...row, OTHER: 1 }]);
// @ts-expect-error a null, forbidden by default
await table.write([{ ...row, ID: null }]);
// @ts-expect-error a null, forbidden outright
await table.write([{ ...row, NOTE: null }]);
// @ts-expect-error a scalar for an array of variable size
await table.write([{ ...row, PARAMS: 1 }]);
// @ts-expect-error a scalar for an array of fixed size
await table.write([{ ...row, BANDS: 'X' }]);
// @ts-expect-error an array for a scalar
await table.write([{ ...row, ONE: [1] }]);
// @ts-expect-error a string for a number
await table.write([{ ...row, ID: '1' }]);
// @ts-expect-error a number for a string
await table.write([{ ...row, NOTE: 1 }]);
// @ts-expect-error a Date outside a time column
await table.write([{ ...row, LEVEL: new Date() }]);
// @ts-expect-error elements of the wrong type
await table.write([{ ...row, PARAMS: ['1'] }]);
// @ts-expect-error an unknown column type
out.addTable('T', { X: { type: 'float' } });

const schema = { ID: { type: 'integer' }, LEVEL: { type: 'double', nullable: true } } as const satisfies TableSchema;
const named: RowOf<typeof schema> = { ID, LEVEL };
const edited = edit.addTable('T', schema);
await edited.insert(0, named);
await edited.update(0, { LEVEL: null });
// @ts-expect-error an insertion needs every column
await edited.insert(0, { ID });
// @ts-expect-error an update cannot store a forbidden null
await edited.update(0, { ID: null });

// A schema that is known only at run time leaves the checking to the writer.
declare const unknownSchema: Record<string, ColumnSchema>;
declare const anyRows: InputRow[];
await out.addTable('U', unknownSchema).write(anyRows);
await out.addTable('COPY', ek.table('EVENTS').columns).write(ek.table('EVENTS').rows());
