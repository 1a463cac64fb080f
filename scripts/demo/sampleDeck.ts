import { PDFDocument, rgb, StandardFonts, type PDFPage } from 'pdf-lib';

export interface SampleSlide {
  title: string;
  lines: string[];
}

export const TIDES: SampleSlide[] = [
  { title: 'Why the sea rises and falls', lines: ['An introduction to tides'] },
  {
    title: 'Two bulges',
    lines: [
      '• The Moon pulls hardest on the near side',
      '• It pulls least on the far side',
      '• So most coasts have two high tides a day',
    ],
  },
  {
    title: 'Spring and neap tides',
    lines: [
      '• Spring tide: Sun and Moon in line',
      '• Neap tide: Sun and Moon at right angles',
      '• Each comes about twice a month',
    ],
  },
  {
    title: 'When is the range largest?',
    lines: ['A) At first quarter', 'B) At full moon', 'C) At last quarter'],
  },
];

const SIZE: [number, number] = [960, 540];
const INK = rgb(0.09, 0.11, 0.13);
const SEA = rgb(0.04, 0.42, 0.45);

function drawSea(page: PDFPage): void {
  for (const [y, shift] of [
    [95, -40],
    [70, -130],
  ] as const) {
    const waves = 'q 60 -36 120 0 q 60 36 120 0 '.repeat(5);
    page.drawSvgPath(`M 0 0 ${waves} V 120 H 0 Z`, { x: shift, y, color: SEA, opacity: 0.35 });
  }
  page.drawCircle({ x: 860, y: 450, size: 38, color: rgb(0.94, 0.8, 0.45) });
}

/** A small PDF with real text, for the demo, the benchmarks and the tests. */
export async function sampleDeck(slides = TIDES): Promise<Buffer> {
  const pdf = await PDFDocument.create();
  const bold = await pdf.embedFont(StandardFonts.HelveticaBold);
  const regular = await pdf.embedFont(StandardFonts.Helvetica);
  for (const { title, lines } of slides) {
    const page = pdf.addPage(SIZE);
    drawSea(page);
    page.drawText(title, { x: 70, y: 435, size: 44, font: bold, color: SEA });
    lines.forEach((line, index) =>
      page.drawText(line, { x: 70, y: 345 - index * 62, size: 30, font: regular, color: INK }),
    );
  }
  return Buffer.from(await pdf.save());
}

export const numberedSlides = (count: number): SampleSlide[] =>
  Array.from({ length: count }, (_, index) => ({
    title: `Topic ${index + 1}`,
    lines: ['• A first point', '• A second point'],
  }));
