// The least that a program does with the library.
import { openEk } from 'ekernel';

const ek = await openEk(new URL('../samples/cruise.bdb', import.meta.url));
console.log(...ek.tables);
await ek.close();
