import { liveActions } from '../shortcuts/registry';
import type { MenuItems } from '../ui';

/** Those of the registry's actions that are available now, as a menu. */
export function actionItems(ids: string[]): MenuItems {
  const actions = liveActions();
  return ids.map((id) => {
    const action = actions.find((candidate) => candidate.id === id);
    return (
      action && { label: action.label, icon: action.icon, checked: action.pressed, run: action.run }
    );
  });
}
