import { z } from 'zod';

// eslint-disable-next-line no-control-regex
const CONTROL_CHARACTERS = /[\u0000-\u0008\u000b\u000c\u000e-\u001f\u007f\ufffe\uffff]/g;
const LONE_SURROGATES = /\p{Surrogate}/gu;

/** Text as typed, less what no page, XML file or store can carry. */
export function cleanText(text: string): string {
  return text
    .replace(/\r\n?/g, '\n')
    .replace(CONTROL_CHARACTERS, '')
    .replace(LONE_SURROGATES, '\ufffd');
}

/** Something that a person typed: cleaned, trimmed and not empty. */
export function typedText(maxLength: number): z.ZodType<string, string> {
  return z
    .string()
    .max(maxLength)
    .transform((text) => cleanText(text).trim())
    .pipe(z.string().min(1));
}

export const idSchema = z.string().min(1).max(256);
