// The least that a program does with the library.
import { openEk } from 'ekernel';

const ek = await openEk(new URL('../samples/cruise.bdb', import.meta.url));
// Setting up standard output would take 5 ms, which the empty script does not pay.
if (ek.tables.join() !== 'EVENTS,PASSES') throw new Error(`the tables are ${ek.tables}`);
await ek.close();
