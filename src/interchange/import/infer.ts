// The narrowest column that holds all values of a field.
import type { ColumnType } from '../../ek/schema/schema.js';
import type { FieldProfile, ValueProfile } from './column-profile.js';
import { cited } from './conventions.js';

export interface ColumnShape {
  readonly type: ColumnType;
  readonly isArray: boolean;
  /** Why a column that looks like something else is text. */
  readonly remark?: string;
}

export const JSON_STRINGS = 'JSON strings';

/** A number with a unit or currency, or with the minus sign of bookkeeping. */
const QUANTITY = /^(?:-?\p{Sc} ?-?[\d.,]+|-?[\d.,]+(?: ?[%°\p{Sc}-]| [\p{L}°/]{1,4})|\([\d.,]+\))$/u;

/** Numbers come out as `double`: whether they are integers may depend on the decimal mark. */
function typeOf(
  { count, numbers, times }: ValueProfile,
  strings: string | undefined,
  nans = 0,
): Omit<ColumnShape, 'isArray'> {
  const text = (remark?: string): Omit<ColumnShape, 'isArray'> => ({ type: 'character', remark });
  const isText = strings !== undefined;
  if (count === 0) return text();
  if (times.count > 0 && !times.misfit) return { type: 'time' };
  if (times.misfit && times.count > 0 && 2 * times.count >= count - nans)
    return text(`${cited(times.misfit)} is not a time like the others`);
  const { misfit, lossy, needs } = numbers;
  if (misfit && QUANTITY.test(misfit.text)) return text(`${cited(misfit)} is more than a number`);
  if (isText && !misfit && !lossy && numbers.hasDigits) return text(`its numbers are ${strings}`);
  if (isText || !numbers.hasDigits || 2 * numbers.count < count) return text();
  if (misfit) return text(`${cited(misfit)} is not a number`);
  if (lossy) return text(`${cited(lossy)} would lose digits as a number`);
  if (needs.point && needs.comma) return text(`it has both ${cited(needs.point)} and ${cited(needs.comma)}`);
  return { type: 'double' };
}

/** If the format marks all values as strings, which leaves only times to be recognised, `strings` is the word for them. */
export function inferShape(profile: FieldProfile, strings: string | undefined): ColumnShape {
  const { scalars, elements, lists, hasTextLists } = profile;
  if (strings || elements.count === 0) return { ...typeOf(scalars, strings, profile.nans), isArray: false };
  if (scalars.count === 0) return { ...typeOf(elements, hasTextLists ? JSON_STRINGS : undefined), isArray: true };
  const remark = lists >= scalars.count ? 'only some of its values are arrays of numbers or strings' : undefined;
  return { type: 'character', isArray: false, remark };
}
