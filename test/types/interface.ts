// biome-ignore-all format: the example of the public interface, kept as it is written
// biome-ignore-all lint: the example shows values without using them
// biome-ignore-all assist: its imports keep their order
declare const rows: { ID: number; ET: string; SUBSYSTEM: string; LEVEL: number | null; NOTE: string; PARAMS: number[] }[];

import { openEk, createEk, editEk, verifyEk, KernelSet, EkError } from 'ekernel';

await using ek = await openEk('11A.bdb');  // a path, URL, FileHandle, Uint8Array, Blob or ByteSource
ek.segments;                               // [{ table, rowCount, columns }]
const events = ek.table('EVENTS');         // all segments of that name, in any letter case
await events.row(17);                      // { ID: 17, LEVEL: null, PARAMS: [17, 18], … }
for await (const row of events.rows({ columns: ['ID', 'NOTE'] })) {}
for await (const batch of events.batches()) {
  batch.length;
  batch.columns.ID.values;                 // Int32Array, Float64Array or strings; nulls and array offsets beside it
}
for await (const row of await ek.query('SELECT ID FROM EVENTS WHERE LEVEL > 100')) {}

const out = await createEk('events.bdb', { internalName: 'Cruise events', comments: ['…'] });
const table = out.addTable('EVENTS', {
  ID: { type: 'integer', indexed: true },
  ET: { type: 'time', indexed: true },
  SUBSYSTEM: { type: 'character', length: 16, indexed: true },
  LEVEL: { type: 'double', nullable: true },
  NOTE: { type: 'character' },
  PARAMS: { type: 'double', size: 'variable' },
});                                        // the row type is inferred from this
await table.write(rows);                   // any iterable or async iterable; table.writable() suits stream.pipeline
await out.close();                         // commits; abort(), or disposal without close(), discards

const edit = await editEk('events.bdb');   // edit.table(name).write / insert(at, row) / update(at, values) / delete(at),
await edit.close();                        // addTable, comments; commits in the same way

const kernels = new KernelSet();           // EKs, text kernels and meta-kernels; no global state
await kernels.load('mission.tm');
await kernels.query('SELECT … FROM A, B WHERE …');
