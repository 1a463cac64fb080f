import { z } from 'zod';
import { cleanText } from '../text';
import { splitLinks } from './links';

const optionalText = z.string().default('');
const numeral = z.union([z.string(), z.number().transform(String)]).default('0');

/** BigBlueButton's Line. Its `message` is an HTML fragment. */
export const lineSchema = z.object({
  chat_type: optionalText,
  from_userid: z.string(),
  from_username: optionalText,
  to_userid: optionalText,
  to_username: optionalText,
  from_time: numeral,
  from_tz_offset: numeral,
  from_color: numeral,
  message: z.string(),
});

export type Line = z.output<typeof lineSchema>;

const escapeHtml = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** Flash clients render the fragment, so nothing that was typed may reach them as markup. */
export function textToHtml(text: string): string {
  const parts = splitLinks(text).map(({ text, isLink }) => {
    const html = escapeHtml(text);
    return isLink
      ? `<a href='event:${html.replaceAll("'", '&#39;')}'><u>${html}</u></a>`
      : html.replaceAll('\n', '<br/>');
  });
  return parts.join('');
}

const ANCHOR = /<a href=(["'])event:([^<>]*)\1> ?<u>[^<]*<\/u><\/a>/g;
const ENTITY = /&(?:([a-z]{2,4})|#(\d{1,7})|#x([\da-fA-F]{1,6}));/g;
const NAMED_ENTITIES = new Map(
  Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'", nbsp: '\u00a0' }),
);

function decodeEntity(entity: string, name?: string, decimal?: string, hex = ''): string {
  if (name) return NAMED_ENTITIES.get(name) ?? entity;
  const codePoint = decimal ? Number(decimal) : parseInt(hex, 16);
  return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : entity;
}

/** Reads the breaks, links and entities of either BigBlueButton client. All else stays text. */
export function htmlToText(html: string): string {
  const text = html.replace(/<br ?\/?>/gi, '\n').replace(ANCHOR, '$2');
  return cleanText(text.replace(ENTITY, decodeEntity));
}

interface Party {
  id: string;
  name: string;
}

/** A private line if it has a `to`, and otherwise a public one. */
export function buildLine(from: Party, to: Party | undefined, text: string, now: number): Line {
  return {
    chat_type: to ? 'PRIVATE_CHAT' : 'PUBLIC_CHAT',
    from_userid: from.id,
    from_username: from.name,
    to_userid: to?.id ?? 'public_chat_userid',
    to_username: to?.name ?? 'public_chat_username',
    from_time: String(now),
    from_tz_offset: '0',
    from_color: '0x000000',
    message: textToHtml(text),
  };
}
