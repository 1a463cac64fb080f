import { contours } from 'd3-contour';
import sharp from 'sharp';
import simplify from 'simplify-js';
import type { TextMark } from '../../shared/geometry/marks';
import { polygon } from '../../shared/geometry/paths';
import { boundsOf, type Point } from '../../shared/geometry/plane';
import { FONT_FAMILY, textWidth } from '../../shared/geometry/text';

/** Large enough for the traced edges to stay smooth when the PDF is magnified. */
const FONT_PIXELS = 128;
const MAX_PICTURE_WIDTH = 16_000;
const TOLERANCE_PIXELS = 0.2;

// In font sizes: room for marks above and below, and for letters that lean out.
const ABOVE_BASELINE = 1.5;
const BELOW_BASELINE = 0.75;
const MARGIN = 0.5;

const RIGHT_TO_LEFT_MARK = '\u200f';

async function trace(mark: TextMark, pixels: number, fontSizesWide: number): Promise<Point[][]> {
  const width = Math.ceil(fontSizesWide * pixels);
  const height = Math.ceil((ABOVE_BASELINE + BELOW_BASELINE) * pixels);
  const text = mark.text.replace(/[<>&]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  const line = mark.rightToLeft ? `${RIGHT_TO_LEFT_MARK}${text}${RIGHT_TO_LEFT_MARK}` : text;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"><text x="${MARGIN * pixels}" y="${ABOVE_BASELINE * pixels}" font-size="${pixels}" font-family="${FONT_FAMILY}" xml:space="preserve">${line}</text></svg>`;
  const coverage = await sharp(Buffer.from(svg)).extractChannel('alpha').raw().toBuffer();
  const { coordinates } = contours()
    .size([width, height])
    .contour([...coverage], 127.5);
  const rings = coordinates.flat().map((ring) => ring.map(([x = 0, y = 0]) => ({ x, y })));
  return rings.map((ring) => simplify(ring, TOLERANCE_PIXELS, true));
}

/**
 * The outlines of a line of text in any script, as a path to fill. The system's text engine
 * chooses fonts, joins letters and orders directions, and we trace what it draws.
 */
export async function outlineText(mark: TextMark): Promise<string> {
  // Twice the estimate, which knows little of most scripts.
  const fontSizesWide = 2 * textWidth(mark.text) + 4 * MARGIN;
  const pixels = Math.min(FONT_PIXELS, MAX_PICTURE_WIDTH / fontSizesWide);
  const rings = await trace(mark, pixels, fontSizesWide);
  const ink = boundsOf(rings.flat());
  const anchor = mark.align === 'left' ? MARGIN * pixels : ink.x + ink.width;
  const scale = mark.fontSize / pixels;
  const place = ({ x, y }: Point): Point => ({
    x: mark.x + (x - anchor) * scale,
    y: mark.y + (y - ABOVE_BASELINE * pixels) * scale,
  });
  return rings.map((ring) => polygon(ring.map(place))).join('');
}
