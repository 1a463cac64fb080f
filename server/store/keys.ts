/**
 * Neither database keeps a NUL in a key. This escape keeps the order of keys and their prefixes.
 */
export function encodeKey(key: string): string {
  return key.replaceAll('\x01', '\x01\x02').replaceAll('\x00', '\x01\x01');
}

export function decodeKey(stored: string): string {
  if (!stored.includes('\x01')) return stored;
  return stored
    .split('\x01\x01')
    .map((part) => part.replaceAll('\x01\x02', '\x01'))
    .join('\x00');
}

/** Refuses a path that could name something outside the store. The empty folder is the root. */
export function checkPath(path: string, kind: 'file' | 'folder' = 'file'): string {
  const trimmed = kind === 'folder' ? path.replace(/\/$/, '') : path;
  if (kind === 'folder' && path === '') return '';
  const isBad = (part: string): boolean =>
    ['', '.', '..'].includes(part) || part.includes('\\') || part.includes('\0');
  if (trimmed.split('/').some(isBad)) throw new Error(`Not a file path: ${JSON.stringify(path)}`);
  return trimmed;
}
