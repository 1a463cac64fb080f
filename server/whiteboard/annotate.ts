import { PDFDocument, StandardFonts, type PDFPage } from 'pdf-lib';
import sharp from 'sharp';
import type { ExportJob, ExportPage, ExportReply } from './job';
import { PagePainter } from './pagePainter';

/** The long side, in points, of a page that has no neighbour in a PDF to take its size from. */
const LONG_SIDE = 960;

/** The deck's own PDF, which keeps its links, outline and tags, if we can write into it. */
async function openOriginal(pdf: Uint8Array, pageCount: number): Promise<PDFDocument | undefined> {
  try {
    const document = await PDFDocument.load(pdf, { updateMetadata: false });
    return document.getPages().length === pageCount ? document : undefined;
  } catch {
    return undefined;
  }
}

async function insertPage(
  document: PDFDocument,
  index: number,
  { size, picture }: ExportPage,
): Promise<PDFPage> {
  const before = index > 0 ? document.getPage(index - 1).getCropBox() : undefined;
  const longSide = (before && Math.max(before.width, before.height)) || LONG_SIDE;
  const scale = longSide / Math.max(size.width, size.height);
  const page = document.insertPage(index, [size.width * scale, size.height * scale]);
  if (picture) {
    const jpeg = await sharp(picture).jpeg({ quality: 92, chromaSubsampling: '4:4:4' }).toBuffer();
    page.drawImage(await document.embedJpg(new Uint8Array(jpeg)), page.getSize());
  }
  return page;
}

export async function annotate({ title, pdf, pages }: ExportJob): Promise<ExportReply> {
  const ownPages = pages.filter(({ sourcePage }) => sourcePage !== null);
  const document = pdf ? await openOriginal(pdf, ownPages.length) : await PDFDocument.create();
  if (!document) return { error: 'unreadable' };
  if (!pdf) document.setTitle(title);
  const font = await document.embedFont(StandardFonts.Helvetica);
  for (const [index, slide] of pages.entries()) {
    const page =
      slide.sourcePage === null
        ? await insertPage(document, index, slide)
        : document.getPage(index);
    if (slide.shapes.length > 0) await new PagePainter(page, font).paint(slide.shapes, slide.size);
  }
  return { pdf: await document.save({ updateFieldAppearances: false }) };
}
