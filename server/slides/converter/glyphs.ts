import { MAX_PAGE_CHARACTERS } from '../../../shared/meeting/slides/slideText';
import type { Size } from './messages';
import type { Pdfium } from './pdfium';

/** In pixels of the page as it is shown. */
export interface Edges {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export interface Glyph extends Edges {
  text: string;
  fontSize: number;
  /** Whether it runs across the page as shown, and not up or down it. */
  level: boolean;
  /** Its marked content, by which a tagged PDF says what it is part of; -1 for none. */
  contentId: number;
}

const INVISIBLE = 3;
/** The most that a line reaches above and below its baseline, in font sizes. */
const ASCENT = 0.95;
const DESCENT = 0.25;
/** PDFium's own fonts stand in for Latin and Greek ones only. */
const NEEDS_ITS_FONT = /(?![\p{sc=Latin}\p{sc=Greek}\p{sc=Common}])\p{L}/u;
/** Ligatures, Arabic letter shapes, and radicals that some fonts give for ordinary kanji. */
const PRESENTATION_FORM = /[\u2e80-\u2fdf\ufb00-\ufdff\ufe70-\ufefc]/;

type Point = [number, number];

/** From the page's own space, which may be turned and cropped, to pixels. */
function placement(pdfium: Pdfium, page: number, [width, height]: Size): (at: Point) => Point {
  // PDFium answers in whole pixels, so it is asked about a far larger image.
  const [fineness, step] = [100, 100];
  const { api, scratch } = pdfium;
  const probe = (x: number, y: number): Point => {
    const [across, down] = [width * fineness, height * fineness];
    api.FPDF_PageToDevice(page, 0, 0, across, down, 0, x, y, scratch, scratch + 4);
    return [pdfium.integer(0) / fineness, pdfium.integer(1) / fineness];
  };
  const [origin, alongX, alongY] = [probe(0, 0), probe(step, 0), probe(0, step)];
  const axis = ([x, y]: Point, i: 0 | 1): number =>
    origin[i] + ((alongX[i] - origin[i]) * x + (alongY[i] - origin[i]) * y) / step;
  return (point) => [axis(point, 0), axis(point, 1)];
}

function lacksFont({ api }: Pdfium, textObject: number): boolean {
  const font = api.FPDFTextObj_GetFont(textObject);
  // A Type 3 font has no file and no name, but draws itself. A scan's text is meant to be unseen.
  return (
    api.FPDFFont_GetIsEmbedded(font) === 0 &&
    api.FPDFFont_GetBaseFontName(font, 0, 0) > 1 &&
    api.FPDFTextObj_GetTextRenderMode(textObject) !== INVISIBLE
  );
}

/** The characters that lie on a page, in the file's order. */
export function readGlyphs(
  pdfium: Pdfium,
  page: number,
  size: Size,
): { glyphs: Glyph[]; missingFont: boolean } {
  const { api, scratch } = pdfium;
  const place = placement(pdfium, page, size);
  const origin = place([0, 0]);
  const vector = (x: number, y: number): Point => {
    const end = place([x, y]);
    return [end[0] - origin[0], end[1] - origin[1]];
  };
  const textPage = api.FPDFText_LoadPage(page);
  const count = Math.min(api.FPDFText_CountChars(textPage), MAX_PAGE_CHARACTERS);
  const glyphs: Glyph[] = [];
  let missingFont = false;

  for (let index = 0; index < count; index++) {
    const code = api.FPDFText_GetUnicode(textPage, index);
    if (code > 0x10ffff) continue;
    const raw = api.FPDFText_IsHyphen(textPage, index) === 1 ? '-' : String.fromCodePoint(code);
    const text = PRESENTATION_FORM.test(raw) ? raw.normalize('NFKC') : raw;
    if (/^\s$/.test(text)) {
      const last = glyphs.at(-1);
      if (last && last.text !== ' ') glyphs.push({ ...last, text: ' ' });
      continue;
    }
    api.FPDFText_GetLooseCharBox(textPage, index, scratch);
    const [x1, y1] = place([pdfium.float(0), pdfium.float(1)]);
    const [x2, y2] = place([pdfium.float(2), pdfium.float(3)]);
    const [left, right] = [Math.min(x1, x2), Math.max(x1, x2)];
    const [top, bottom] = [Math.min(y1, y2), Math.max(y1, y2)];
    if (!(right >= 0 && bottom >= 0 && left <= size[0] && top <= size[1])) continue;

    api.FPDFText_GetMatrix(textPage, index, scratch);
    const along = vector(pdfium.float(0), pdfium.float(1));
    const scale = Math.hypot(...vector(pdfium.float(2), pdfium.float(3)));
    const textObject = api.FPDFText_GetTextObject(textPage, index);
    if (textObject && !missingFont && NEEDS_ITS_FONT.test(text)) {
      missingFont = lacksFont(pdfium, textObject);
    }
    if (code < 0x20 && text !== '-') continue;
    const fontSize = Math.abs(api.FPDFText_GetFontSize(textPage, index)) * scale || bottom - top;
    const level = Math.abs(along[0]) >= Math.abs(along[1]);
    const contentId = textObject ? api.FPDFPageObj_GetMarkedContentID(textObject) : -1;
    const glyph = { text, left, top, right, bottom, fontSize, level, contentId };
    if (level && along[0] > 0) {
      // Some fonts, above all those for CJK and formulas, claim to be several lines high.
      api.FPDFText_GetCharOrigin(textPage, index, scratch, scratch + 8);
      const [, baseline] = place([pdfium.double(0), pdfium.double(1)]);
      glyph.top = Math.max(top, baseline - fontSize * ASCENT);
      glyph.bottom = Math.min(bottom, baseline + fontSize * DESCENT);
    }
    glyphs.push(glyph);
  }
  api.FPDFText_ClosePage(textPage);
  return { glyphs, missingFont };
}
