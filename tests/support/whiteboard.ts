import { execFileSync } from 'node:child_process';
import { degrees, PDFDocument, StandardFonts } from 'pdf-lib';
import sharp from 'sharp';
import { currentSlide } from '../../shared/meeting/slides/documents';
import { connect } from './client';
import { requireProgram } from './programs';
import { until } from './server';

/** A slide about tides; then, for each rotation, a cropped page whose corner is not at 0, 0. */
export async function tidesDeck(rotations = []) {
  const pdf = await PDFDocument.create();
  const font = await pdf.embedFont(StandardFonts.Helvetica);
  const first = pdf.addPage([800, 450]);
  first.drawText('Tides', { font, size: 44, x: 60, y: 370 });
  first.drawText('The moon pulls by gravity', { font, size: 28, x: 60, y: 290 });
  first.drawText('A neap tide is weak', { font, size: 28, x: 60, y: 215 });
  for (const rotation of rotations) {
    const page = pdf.addPage([700, 500]);
    page.setCropBox(40, 30, 600, 400);
    page.setRotation(degrees(rotation));
    page.drawText(`Turned by ${rotation}`, { font, size: 24, x: 60, y: 380 });
  }
  return { name: 'tides.pdf', content: Buffer.from(await pdf.save()) };
}

export const shownSlide = (client) => currentSlide(client.documents);

/** Connects, and waits until the meeting's own deck is shown. */
export async function connectToDeck(seat) {
  const client = await connect(seat);
  await until(() => shownSlide(client)?.imageUrl);
  return client;
}

/** One shape of every type, none touching another or the text of `tidesDeck`. */
export const EVERY_SHAPE = [
  { type: 'pencil', points: [5, 62, 9, 70, 13, 62, 17, 70], color: 0x1d5fd1, thickness: 6 },
  { type: 'pencil', points: [20, 62, 23, 66, 26, 70], pressures: [0.1, 0.5, 1], thickness: 12 },
  { type: 'highlighter', points: [30, 66, 42, 66], color: 0xf5c400, thickness: 30 },
  { type: 'line', points: [5, 76, 20, 79], color: 0x1b7f3b, thickness: 5 },
  { type: 'arrow', points: [25, 82, 40, 75], color: 0xc62828, thickness: 5 },
  { type: 'rectangle', points: [60, 5, 72, 20], color: 0x7b3fc4, thickness: 5, filled: true },
  { type: 'ellipse', points: [90, 20, 76, 5], color: 0xc62828, thickness: 5 },
  { type: 'triangle', points: [46, 60, 58, 80], color: 0xb45309, thickness: 5 },
  { type: 'text', points: [5, 85, 30, 90], text: 'High tide <é>\n潮汐と月', color: 0x1d5fd1 },
  { type: 'text', points: [35, 85, 60, 90], text: 'المد والجزر\nज्वार भाटा', color: 0x171b21 },
  { type: 'note', points: [62, 28, 92, 55], text: 'Ask about spring tides in the next class' },
  {
    type: 'poll_result',
    points: [66, 80, 100, 100],
    chart: {
      answers: [
        { label: 'Yes', votes: 2, correct: true },
        { label: 'No', votes: 1 },
      ],
      respondents: 4,
      responders: 3,
    },
  },
].map((shape, index) => ({ shapeId: `shape-${index}`, ...shape }));

export const fetchAnnotated = (client, deckId = shownSlide(client).presentationId) =>
  client.fetch(`/html5client/annotated/${encodeURIComponent(deckId)}`);

/** A page as poppler draws it, in PNG. */
export function renderPage(pdf, page) {
  const args = ['-png', '-cropbox', '-r', '110', '-f', page, '-l', page, '-'].map(String);
  return execFileSync(requireProgram('pdftoppm'), args, { input: pdf, maxBuffer: 1 << 26 });
}

/** The colour of a picture at a point given in percent. */
export async function colorAt(png, x, y) {
  const { width, height } = await sharp(png).metadata();
  const [left, top] = [Math.round((x * width) / 100), Math.round((y * height) / 100)];
  return [
    ...(await sharp(png)
      .extract({ left, top, width: 1, height: 1 })
      .removeAlpha()
      .raw()
      .toBuffer()),
  ];
}
