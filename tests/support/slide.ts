import { PDFDocument } from 'pdf-lib';
import { currentSlide } from '../../shared/meeting/slides/documents';
import type { TestClient } from './client';
import { until } from './server';

/** The least that `createMeeting` takes as slides. */
export async function onePage(): Promise<{ name: string; content: Buffer }[]> {
  const pdf = await PDFDocument.create();
  pdf.addPage([400, 300]).drawText('Spring tides', { x: 40, y: 200 });
  return [{ name: 'tides.pdf', content: Buffer.from(await pdf.save()) }];
}

/** Waits for the current slide's picture, fetches it as the client would, and gives its type. */
export async function fetchSlide(client: TestClient): Promise<string | null> {
  const response = await client.fetch(await until(() => currentSlide(client.documents)?.imageUrl));
  const { byteLength } = await response.arrayBuffer();
  return response.ok && byteLength > 0 ? response.headers.get('content-type') : null;
}
