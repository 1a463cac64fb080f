export const INKS = {
  black: 0x171b21,
  red: 0xc62828,
  orange: 0xb45309,
  yellow: 0xf5c400,
  green: 0x1b7f3b,
  blue: 0x1d5fd1,
  purple: 0x7b3fc4,
  white: 0xffffff,
} as const;

export type InkName = keyof typeof INKS;
export type ColorName = InkName | 'grey' | 'pink';

export function channelsOf(color: number): [number, number, number] {
  return [(color >> 16) & 255, (color >> 8) & 255, color & 255];
}

export function toHex(color: number): string {
  return `#${color.toString(16).padStart(6, '0')}`;
}

/** A colour thinned with white, down to `strength` of itself. */
export function tint(color: number, strength: number): number {
  return channelsOf(color).reduce(
    (mixed, channel) => (mixed << 8) | Math.round(255 - (255 - channel) * strength),
    0,
  );
}

/** Each name holds up to its hue, in degrees. */
const HUES: [number, ColorName][] = [
  [15, 'red'],
  [44, 'orange'],
  [70, 'yellow'],
  [175, 'green'],
  [255, 'blue'],
  [290, 'purple'],
  [340, 'pink'],
];

/** The everyday name of any colour, as other clients use more than our inks. */
export function nameOfColor(color: number): ColorName {
  const [red, green, blue] = channelsOf(color);
  const brightest = Math.max(red, green, blue);
  if (brightest - Math.min(red, green, blue) < 32) {
    return brightest < 70 ? 'black' : brightest > 225 ? 'white' : 'grey';
  }
  const angle = Math.atan2(Math.sqrt(3) * (green - blue), 2 * red - green - blue);
  const hue = ((angle * 180) / Math.PI + 360) % 360;
  return HUES.find(([end]) => hue < end)?.[1] ?? 'red';
}
