import {
  Circle,
  Eraser,
  Highlighter,
  Minus,
  MousePointer2,
  Move,
  MoveUpRight,
  Pencil,
  Square,
  StickyNote,
  Triangle,
  Type,
} from 'lucide-react';
import { INKS } from '../../../shared/geometry/inks';
import type { Shape, ShapeType } from '../../../shared/meeting/whiteboard/documents';
import { createStore } from '../../app';

export const TOOL_ICONS = {
  hand: Move,
  select: MousePointer2,
  pencil: Pencil,
  highlighter: Highlighter,
  eraser: Eraser,
  line: Minus,
  arrow: MoveUpRight,
  rectangle: Square,
  ellipse: Circle,
  triangle: Triangle,
  text: Type,
  note: StickyNote,
} as const;

export type Tool = keyof typeof TOOL_ICONS;

export const TOOLS = Object.keys(TOOL_ICONS) as Tool[];

export const SIZES = {
  thin: { pen: 2, highlighter: 14, font: 3 },
  medium: { pen: 4, highlighter: 24, font: 4.5 },
  thick: { pen: 8, highlighter: 36, font: 7 },
  huge: { pen: 16, highlighter: 56, font: 10 },
} as const;

export type SizeName = keyof typeof SIZES;

export interface Kit {
  tool: Tool;
  color: number;
  highlighterColor: number;
  noteColor: number;
  size: SizeName;
  filled: boolean;
}

/** What the user has picked up. It stays in their hand from slide to slide. */
export const kit = createStore<Kit>({
  tool: 'hand',
  color: INKS.red,
  highlighterColor: INKS.yellow,
  noteColor: INKS.yellow,
  size: 'medium',
  filled: false,
});

export function pick(choice: Partial<Kit>): void {
  kit.set({ ...kit.get(), ...choice });
}

/** Highlighter and notes keep colours of their own. */
export function colorKeyOf(tool: Tool | ShapeType): 'color' | 'highlighterColor' | 'noteColor' {
  return tool === 'highlighter' ? 'highlighterColor' : tool === 'note' ? 'noteColor' : 'color';
}

export function measuresOf(type: ShapeType, size: SizeName): Pick<Shape, 'thickness' | 'fontSize'> {
  const { pen, highlighter, font } = SIZES[size];
  return { thickness: type === 'highlighter' ? highlighter : pen, fontSize: font };
}
