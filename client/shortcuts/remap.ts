import { isModified } from './keys';
import { keysOf, type OfferedAction } from './registry';

export type RemapProblem = { code: 'needsModifier' | 'reserved' } | { code: 'taken'; by: string };

/** Keys for moving and editing, those of screen readers, and those that browsers never give up. */
const RESERVED =
  /(^|\+)(Tab|Escape|Insert|CapsLock)$|^Control\+Alt\+|^(Control|Meta)\+(Shift\+)?[ACNQTVWX]$/;

/** Why an action cannot have a combination, or undefined if it can. */
export function remapProblem(
  action: OfferedAction,
  combination: string,
  all: readonly OfferedAction[],
): RemapProblem | undefined {
  if (RESERVED.test(combination)) return { code: 'reserved' };
  if (!action.scope && !isModified(combination)) {
    return { code: 'needsModifier' };
  }
  const rival = all.find(
    ({ id, scope }) =>
      id !== action.id &&
      (scope === action.scope || !scope || !action.scope) &&
      keysOf(id).includes(combination),
  );
  return rival && { code: 'taken', by: rival.id };
}
