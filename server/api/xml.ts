import XmlBuilder from 'fast-xml-builder';
import { cleanText } from '../../shared/meeting/text';

/** An array repeats its element, a key that starts with `@` is an attribute, `#text` is text. */
export type Fields = { [name: string]: Field };
type Field = string | number | boolean | undefined | Fields | Field[];

const builder = new XmlBuilder({
  ignoreAttributes: false,
  attributeNamePrefix: '@',
  suppressBooleanAttributes: false,
  tagValueProcessor: (_name, value) => cleanText(String(value)),
  attributeValueProcessor: (_name, value) => cleanText(String(value)),
});

export function toXml(response: Fields): string {
  return builder.build({ response });
}
