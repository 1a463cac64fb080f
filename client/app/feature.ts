import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { Right } from '../../shared/meeting/permissions';
import type { Session } from '../sync';

/** When something is offered. A lazy component is not fetched until it is. */
export interface Offer {
  right?: Right;
  /** A hook. */
  useShown?: () => boolean;
  /** Lower comes first; 50 unless given. */
  order?: number;
}

export interface Slot<Props = object> extends Offer {
  component: ComponentType<Props>;
}

/** One definition feeds the button, the More menu, the shortcut, its help and the palette. */
export interface Action extends Offer {
  /** `<namespace>.<name>`: its locale file has the label `actions.<name>` and maybe `keys.<name>`. */
  id: string;
  icon?: LucideIcon;
  /** Its keys work only while focus is inside an element with this `data-scope`. */
  scope?: string;
  /** Whether the More menu lists it. */
  menu?: boolean;
  /** Without this, it is available while a component calls `useActionHandler` for it. */
  run?: (session: Session) => unknown;
}

export interface Panel extends Slot {
  /** Also the namespace whose `panel` is the tab's label. */
  id: string;
  icon: LucideIcon;
  /** A hook: how many things in it wait for attention. */
  useBadge?: () => number;
}

export interface SettingsSection extends Slot {
  /** The heading's key, such as `captions:settings.title`. */
  title: string;
}

export interface CamerasProps {
  /** `grid` has the whole stage; the others are a strip beside its content. */
  arrangement: 'grid' | 'row' | 'column';
  maxTiles: number;
}

export const CONTROL_PLACES = ['microphone', 'camera', 'share', 'hand'] as const;

/** The default export of `client/<feature>/index.ts`. */
export interface ClientFeature {
  actions?: Action[];
  header?: Slot[];
  /** Only the first that is offered shows, so a screen share has a lower order than the slide. */
  stage?: Slot[];
  /** Toolbars beside the stage's content. */
  slideTools?: Slot[];
  cameras?: Slot<CamerasProps>[];
  /** Docked above the control bar. */
  cards?: Slot[];
  controls?: (Slot & { place: (typeof CONTROL_PLACES)[number] })[];
  panels?: Panel[];
  settings?: SettingsSection[];
  /** Mounted for as long as the user is in the meeting. */
  background?: Slot[];
  /** The content of the page while the user's seat is `waiting`. */
  waiting?: Slot[];
}
