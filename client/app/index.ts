// What a feature needs of the frame.
export { ActionButton } from '../shortcuts/ActionButton';
export { runAction, useAction, useActionHandler } from '../shortcuts/registry';
export { addStatus, announce, listNames, speak, type Category } from './announcer';
export type { Action, CamerasProps, ClientFeature, Panel, Slot } from './feature';
export { stageAspect, useLayout, type Layout } from './layout';
export { notify, refusalText, reportRefusal } from './notices';
export { closePanel, openPanel, usePanelVisible } from './panels';
export { createPreference, createStore, useStore, type Store } from './store';
export { useStatus } from './useStatus';
