// CSPICE's kernel pool, body names, time and small math routines.
import { writeFileSync } from 'node:fs';
import { scratchPath } from '../support/scratch.js';
import { cString, routine } from './library.js';

const WIDTH = 300;
const ROOM = 2000;

export const furnsh = routine('void furnsh_c(const char *)');
export const kclear = routine('void kclear_c()');
export const boddef = routine('void boddef_c(const char *, int)');

/** Binds a routine whose last argument receives one number. */
function returning(Type, prototype) {
  const call = routine(prototype);
  return (...args) => {
    const out = new Type(1);
    call(...args, out);
    return out[0];
  };
}

export const str2et = returning(Float64Array, 'void str2et_c(const char *, void *)');
export const utc2et = returning(Float64Array, 'void utc2et_c(const char *, void *)');
export const scs2e = returning(Float64Array, 'void scs2e_c(int, const char *, void *)');
export const prsdp = returning(Float64Array, 'void prsdp_c(const char *, void *)');
export const prsint = returning(Int32Array, 'void prsint_c(const char *, void *)');

function codeLookup(name) {
  const call = routine(`void ${name}(const char *, void *, void *)`);
  return (text) => {
    const [code, found] = [new Int32Array(1), new Int32Array(1)];
    call(text, code, found);
    return found[0] ? code[0] : undefined;
  };
}

export const bodn2c = codeLookup('bodn2c_c');
export const bods2c = codeLookup('bods2c_c');

const c = {
  bodc2n: routine('void bodc2n_c(int, int, void *, void *)'),
  et2utc: routine('void et2utc_c(double, const char *, int, int, void *)'),
  sce2s: routine('void sce2s_c(int, double, int, void *)'),
  timout: routine('void timout_c(double, const char *, int, void *)'),
  getfat: routine('void getfat_c(const char *, int, int, void *, void *)'),
  kinfo: routine('void kinfo_c(const char *, int, int, void *, void *, void *, void *)'),
  unorm: routine('void unorm_c(void *, void *, void *)'),
  gnpool: routine('void gnpool_c(const char *, int, int, int, void *, void *, void *)'),
  gcpool: routine('void gcpool_c(const char *, int, int, int, void *, void *, void *)'),
  gdpool: routine('void gdpool_c(const char *, int, int, void *, void *, void *)'),
  kdata: routine('void kdata_c(int, const char *, int, int, int, void *, void *, void *, void *, void *)'),
};

export function bodc2n(code) {
  const [name, found] = [Buffer.alloc(WIDTH), new Int32Array(1)];
  c.bodc2n(code, WIDTH, name, found);
  return found[0] ? cString(name) : undefined;
}

export function et2utc(et, format, prec) {
  const text = Buffer.alloc(WIDTH);
  c.et2utc(et, format, prec, WIDTH, text);
  return cString(text);
}

export function sce2s(sc, et) {
  const text = Buffer.alloc(WIDTH);
  c.sce2s(sc, et, WIDTH, text);
  return cString(text);
}

export function timout(et, picture) {
  const text = Buffer.alloc(WIDTH);
  c.timout(et, picture, WIDTH, text);
  return cString(text);
}

export function getfat(file) {
  const [arch, type] = [Buffer.alloc(WIDTH), Buffer.alloc(WIDTH)];
  c.getfat(file, WIDTH, WIDTH, arch, type);
  return { arch: cString(arch), type: cString(type) };
}

export function kinfo(file) {
  const [filtyp, source, handle, found] = [
    Buffer.alloc(WIDTH),
    Buffer.alloc(WIDTH),
    new Int32Array(1),
    new Int32Array(1),
  ];
  c.kinfo(file, WIDTH, WIDTH, filtyp, source, handle, found);
  return found[0] ? { filtyp: cString(filtyp), source: cString(source), handle: handle[0] } : undefined;
}

export function unorm(vector) {
  const [vout, vmag] = [new Float64Array(3), new Float64Array(1)];
  c.unorm(Float64Array.from(vector), vout, vmag);
  return { vout: [...vout], vmag: vmag[0] };
}

const stringRoom = Buffer.alloc(ROOM * WIDTH);

function strings(fetch, name) {
  const [count, found] = [new Int32Array(1), new Int32Array(1)];
  fetch(name, 0, ROOM, WIDTH, count, stringRoom, found);
  return found[0] ? Array.from({ length: count[0] }, (_, i) => cString(stringRoom, i * WIDTH)) : undefined;
}

function numbers(name) {
  const [count, values, found] = [new Int32Array(1), new Float64Array(ROOM), new Int32Array(1)];
  c.gdpool(name, 0, ROOM, count, values, found);
  return found[0] ? [...values.subarray(0, count[0])] : undefined;
}

/** Every variable in the pool, by name. */
export function variables() {
  return Object.fromEntries(
    (strings(c.gnpool, '*') ?? []).map((name) => [name, numbers(name) ?? strings(c.gcpool, name)]),
  );
}

/** The names of the loaded files, in order. */
export function loadedFiles() {
  const files = [];
  const [file, ignored, found] = [Buffer.alloc(WIDTH), Buffer.alloc(WIDTH), new Int32Array(1)];
  for (;;) {
    c.kdata(files.length, 'ALL', WIDTH, WIDTH, WIDTH, file, ignored, ignored, new Int32Array(1), found);
    if (!found[0]) return files;
    files.push(cString(file));
  }
}

let kernelPath;

/** Leaves CSPICE with just these text kernels loaded. */
export function loadOnly(...texts) {
  kernelPath ??= scratchPath('kernel.txt');
  kclear();
  for (const text of texts) {
    writeFileSync(kernelPath, text);
    furnsh(kernelPath);
  }
}

/** The result of `work`, or the code of the SPICE error that it throws, so that failures can be compared too. */
export function outcome(work) {
  try {
    return work();
  } catch (error) {
    if (!/^(SPICE|EKERNEL)\(/.test(error.code)) throw error;
    return error.code;
  }
}
