// CSPICE's names for the numbers in `dtype`, `xtypes`, `strlen` and `size`.

/** The data type of a character column. */
export const SPICE_CHR = 0;
/** The data type of a double precision column. */
export const SPICE_DP = 1;
/** The data type of an integer column. */
export const SPICE_INT = 2;
/** The data type of a time column. */
export const SPICE_TIME = 3;
/** The `strlen` of strings of any length, and the `size` of arrays of any size. */
export const SPICE_EK_VARSIZ = -1;
