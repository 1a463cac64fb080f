import { NOTES_LIMITS } from './documents';

/** A run of text. A line's own formats sit on the newline that ends it. */
export interface Run {
  insert: string;
  attributes?: Record<string, unknown>;
}

export function isSafeLink(value: unknown): value is string {
  return (
    typeof value === 'string' &&
    value.length <= NOTES_LIMITS.linkLength &&
    /^(https?:\/\/|mailto:)\S+$/i.test(value)
  );
}

const isOn = (value: unknown): boolean => value === true;
const upTo = (most: number) => (value: unknown) =>
  typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= most;

const CHECKS = new Map<string, (value: unknown) => boolean>([
  ['bold', isOn],
  ['italic', isOn],
  ['strike', isOn],
  ['code', isOn],
  ['link', isSafeLink],
  ['header', upTo(NOTES_LIMITS.headingLevels)],
  ['list', (value) => value === 'bullet' || value === 'ordered'],
  ['indent', upTo(NOTES_LIMITS.indent)],
]);

export const NOTES_FORMATS = [...CHECKS.keys()];

/** Null ends a format. */
export function isAllowedFormat(name: string, value: unknown): boolean {
  const check = CHECKS.get(name);
  return check !== undefined && (value === null || check(value));
}
