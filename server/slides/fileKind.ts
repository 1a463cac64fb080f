export type FileKind = 'pdf' | 'image' | 'office';

const OFFICE_NAME = /\.(pptx?|ppsx?|potx|docx?|xlsx?|od[pstg]|rtf)$/i;
const OFFICE_STARTS = ['PK\x03\x04', '\xd0\xcf\x11\xe0', '{\\rtf'];
const IMAGE_START = /^(\x89PNG|\xff\xd8\xff|GIF8|RIFF.{4}WEBP)/s;

/** What a file is, by its first bytes: names lie, or are missing. */
export function kindOf(content: Buffer): FileKind | undefined {
  const start = content.toString('latin1', 0, 1024);
  if (IMAGE_START.test(start)) return 'image';
  if (OFFICE_STARTS.some((signature) => start.startsWith(signature))) return 'office';
  return start.includes('%PDF-') ? 'pdf' : undefined;
}

/** Whether a name promises a kind of file that we take, so that other content means damage. */
export const namesADeck = (name: string): boolean =>
  OFFICE_NAME.test(name) || /\.(pdf|png|jpe?g)$/i.test(name);
