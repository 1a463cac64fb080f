import { faceOf } from '../shortcuts/keys';
import { liveActions } from '../shortcuts/registry';
import type { MenuItem } from '../ui';

/** Menu items for those of the whiteboard's actions that are available, with lines between groups. */
export function actionItems(...groups: (readonly string[])[]): MenuItem[] {
  const live = new Map(liveActions().map((action) => [action.id, action]));
  return groups.flatMap((names) =>
    names
      .flatMap((name) => live.get(`whiteboard.${name}`) ?? [])
      .map(({ label, run, icon, disabled, pressed, keys: [key] }, index) => ({
        label,
        run,
        icon,
        disabled,
        checked: pressed,
        hint: key && faceOf(key),
        divided: index === 0,
      })),
  );
}
