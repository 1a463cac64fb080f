import fc from 'fast-check';
import { PLAIN_SHAPE, SHAPE_TYPES } from '../meeting/whiteboard/documents';
import { groupShapes, ninthOf, SlideReader } from './describe';
import { touches } from './hit';
import { INKS, nameOfColor } from './inks';
import { marksOf } from './marks';
import { areaOf, projectBox, WHOLE_SLIDE } from './plane';
import { shorten, textWidth, wrap } from './text';
import { fitWidth, frameOf, viewOf, zoomAbout, zoomOf } from './view';

const slide = { width: 1600, height: 1200 };
const shape = (type, points, more = {}) => ({ ...PLAIN_SHAPE, type, points, ...more });
const percent = fc.double({ min: 0, max: 100, noNaN: true });

describe('views', () => {
  it("turn BigBlueButton's zoom into a view box and back", () => {
    const zoom = { xOffset: -12.5, yOffset: -10, widthRatio: 50, heightRatio: 50 };
    const box = projectBox(viewOf(zoom), WHOLE_SLIDE, areaOf(slide));
    expect(box).toEqual({ x: 400, y: 240, width: 800, height: 600 });
    expect(zoomOf(viewOf(zoom))).toEqual(zoom);
  });

  it('keep the point under the pointer still, and never leave the slide', () => {
    expect(zoomAbout(WHOLE_SLIDE, 2, { x: 80, y: 20 })).toEqual({
      x: 40,
      y: 10,
      width: 50,
      height: 50,
    });
    const zooms = fc.array(
      fc.tuple(fc.double({ min: 0.1, max: 10, noNaN: true }), percent, percent),
    );
    const property = fc.property(zooms, (steps) => {
      const view = steps.reduce((now, [by, x, y]) => zoomAbout(now, by, { x, y }), WHOLE_SLIDE);
      expect(Math.min(view.x, view.y, view.width - 9.99)).toBeGreaterThanOrEqual(0);
      expect(Math.max(view.x + view.width, view.y + view.height)).toBeLessThan(100.001);
    });
    fc.assert(property, { seed: 3 });
  });

  it('fill the stage with a portrait page that is fitted to the width', () => {
    const [page, stage] = [
      { width: 600, height: 800 },
      { width: 1200, height: 400 },
    ];
    expect(frameOf(fitWidth(WHOLE_SLIDE, page, stage), page, stage)).toEqual({
      x: 0,
      y: 0,
      ...stage,
    });
  });
});

describe('marks', () => {
  it('follow the protocol for triangles, squares and thickness', () => {
    expect(marksOf(shape('triangle', [10, 10, 30, 50], { thickness: 5 }), slide)).toMatchObject([
      { path: 'M320 120L480 600L160 600L320 120Z', lineWidth: 8 },
    ]);
    expect(marksOf(shape('rectangle', [10, 50, 20, 49], { regular: true }), slide)[0].path).toBe(
      'M160 440L320 440L320 600L160 600L160 440Z',
    );
  });

  it('hold only real numbers, whatever the shape', () => {
    const point = fc.tuple(fc.nat(3), fc.nat(3));
    const chart = { answers: [{ label: 'A', votes: 0 }], respondents: 0, responders: 0 };
    const property = fc.property(
      fc.constantFrom(...SHAPE_TYPES),
      fc.array(point, { maxLength: 4 }),
      fc.array(fc.constantFrom(0, 1), { maxLength: 4 }),
      (type, points, pressures) => {
        const marks = marksOf(shape(type, points.flat(), { pressures, chart, text: 'a' }), slide);
        expect(JSON.stringify(marks)).not.toMatch(/NaN|Infinity|null/);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 300 });
  });

  it('are met by a fast eraser on their ink, and inside only when filled', () => {
    const ring = shape('ellipse', [20, 20, 80, 80]);
    const centre = { x: 800, y: 600 };
    expect(touches(ring, slide, [centre, centre], 5)).toBe(false);
    expect(touches({ ...ring, filled: true }, slide, [centre, centre], 5)).toBe(true);
    expect(touches(ring, slide, [centre, { x: 1600, y: 600 }], 5)).toBe(true);
  });
});

describe('text', () => {
  it('wraps at spaces, between ideographs and inside words that are too long', () => {
    expect(wrap('High tide at noon', 4.2)).toEqual(['High tide', 'at noon']);
    expect(wrap('潮汐と月。引力', 4)).toEqual(['潮汐と', '月。引力']);
    expect(wrap('aaaaa', 1.2)).toEqual(['aa', 'aa', 'a']);
    expect(wrap('👩‍👩‍👧🇫🇷é', 0.1)).toEqual(['👩‍👩‍👧', '🇫🇷', 'é']);
  });

  it('loses no letter in wrapping', () => {
    const property = fc.property(fc.string({ unit: 'grapheme' }), fc.nat(9), (text, width) => {
      expect(wrap(text, width).join('').replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
    });
    fc.assert(property, { seed: 11 });
  });

  it('shortens a label to its room', () => {
    expect(shorten('Neap tides are weak', 5)).toBe('Neap tid…');
    expect(textWidth('Neap tid…')).toBeLessThanOrEqual(5);
  });
});

describe('descriptions', () => {
  /** Each letter is 2% wide, from 10% on. */
  const textLine = (text, y, pattern = /\S+/g) => ({
    text,
    box: { x: 10, y, width: 2 * text.length, height: 5 },
    words: [...text.matchAll(pattern)].map(({ 0: word, index }) => {
      const end = index + word.length;
      return [index, end, 10 + 2 * index, 10 + 2 * end];
    }),
  });
  const reader = new SlideReader(
    [
      textLine('The pull of gravity.', 20),
      textLine('A neap tide is weak', 27),
      textLine('潮汐と月', 60, /./g),
    ],
    slide,
  );
  const loop = [13, 30, 15, 26, 24, 25.5, 33, 27, 33, 32, 24, 34, 14, 33, 12, 29];

  it.each([
    ['ellipse', [13, 25, 33, 34], 'around', 'neap tide'],
    ['pencil', loop, 'around', 'neap tide'],
    ['rectangle', [9, 59, 14, 66], 'around', '潮汐'],
    ['line', [34, 25.5, 50, 25.8], 'below', 'gravity'],
    ['pencil', [50, 26, 45, 25, 40, 26, 34, 25.4], 'below', 'gravity'],
    ['line', [40, 29.5, 48, 29.5], 'through', 'weak'],
    ['highlighter', [18, 22, 32, 23], 'over', 'pull of'],
    ['arrow', [44, 60, 44, 35], 'pointing', 'weak'],
    ['arrow', [44, 35, 44, 60], undefined, undefined],
    ['triangle', [49, 28, 51, 31], 'near', 'weak'],
    ['ellipse', [70, 70, 90, 90], undefined, undefined],
  ])('tell what a %s at %j marks', (type, points, relation, words) => {
    expect(reader.markingOf(shape(type, points))).toEqual(relation && { relation, words });
  });

  it('name the word, the ninth and the colour', () => {
    expect(reader.wordAt({ x: 16, y: 30 })).toEqual({ word: 'neap', line: 'A neap tide is weak' });
    expect([ninthOf({ x: 100, y: 0 }), ninthOf({ x: 50, y: 50 })]).toEqual(['topRight', 'centre']);
    expect(Object.values(INKS).map(nameOfColor)).toEqual(Object.keys(INKS));
    expect([255, 0xffa500, 0xff00ff, 0x808080].map(nameOfColor)).toEqual([
      'blue',
      'orange',
      'pink',
      'grey',
    ]);
  });

  it('count strokes made together as one, but not an underline, a pause or another hand', () => {
    const stroke = (order, x, more) =>
      shape('pencil', [x, 80, x + 2, 85], { order, authorId: 'ana', ...more });
    const shapes = [
      stroke(0, 70),
      stroke(500, 73),
      stroke(900, 76),
      stroke(20_000, 79),
      stroke(20_100, 82, { authorId: 'bo' }),
      stroke(21_000, 0, { points: [34, 25.5, 50, 25.5] }),
      stroke(22_000, 0, { points: [14, 32.5, 32, 32.5] }),
    ];
    expect(groupShapes(shapes, reader).map(({ length }) => length)).toEqual([3, 1, 1, 1, 1]);
    expect(groupShapes(shapes, reader, 1)).toEqual([shapes.slice(-1)]);
  });
});
