// A field, with what the readers of layouts know about it.
import type { InputField as BareField } from '../cells.js';

export type InputField = BareField & { isOmitted?: boolean; wordsAreNull?: boolean; scale?: string };
