export interface TextPart {
  text: string;
  isLink: boolean;
}

// Spaces, direction marks and the punctuation of Arabic and CJK prose all end an address.
const ADDRESS = /https?:\/\/[^\s<>"\p{Cf}\u060c\u061f\u3001-\u3011\uff01-\uff0f\uff1a-\uff1f]+/giu;
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

/** Gives back to the sentence its full stop, or the bracket that it opened. */
function trimAddress(address: string): string {
  const count = (character: string): number => address.split(character).length - 1;
  const surplus = new Map(
    Object.entries(OPENERS).map(([closer, opener]) => [closer, count(closer) - count(opener)]),
  );
  let end = address.length;
  for (; ; end--) {
    const last = address.charAt(end - 1);
    const unopened = surplus.get(last) ?? 0;
    if (unopened > 0) surplus.set(last, unopened - 1);
    else if (!/[.,;:!?'’”»…]/.test(last)) return address.slice(0, end);
  }
}

/** Splits text into web addresses and what lies between. Joined, the parts are the text. */
export function splitLinks(text: string): TextPart[] {
  const parts: TextPart[] = [];
  let done = 0;
  for (const match of text.matchAll(ADDRESS)) {
    const address = trimAddress(match[0]);
    if (address.endsWith('://')) continue;
    if (match.index > done) parts.push({ text: text.slice(done, match.index), isLink: false });
    parts.push({ text: address, isLink: true });
    done = match.index + address.length;
  }
  if (done < text.length) parts.push({ text: text.slice(done), isLink: false });
  return parts;
}
