import { currentSlide } from '../../shared/meeting/slides/documents';
import { closeClients, connect } from '../../tests/support/client';
import { startServer, until, type TestServer } from '../../tests/support/server';
import { numberedSlides, sampleDeck } from '../demo/sampleDeck';
import { percentile } from './support/usage';

const RUNS = 5;

/** From the start of the upload until a viewer holds the first page's image. */
async function firstPageMs(server: TestServer, content: Buffer): Promise<number> {
  const meeting = await server.createMeeting();
  const presenter = await connect(meeting.join('Presenter', 'MODERATOR'));
  const viewer = await connect(meeting.join('Viewer'));
  const start = performance.now();
  await presenter.fetch('/html5client/slides?name=deck.pdf', {
    method: 'POST',
    body: new Uint8Array(content),
  });
  const imageUrl = await until(() => currentSlide(viewer.documents)?.imageUrl);
  await (await viewer.fetch(imageUrl)).arrayBuffer();
  const tookMs = performance.now() - start;
  await presenter.must('slides.removeDeck', {
    presentationId: currentSlide(viewer.documents)?.presentationId ?? '',
  });
  closeClients();
  return tookMs;
}

export default async function slides(): Promise<void> {
  const server = await startServer();
  const [small, large] = [
    await sampleDeck(numberedSlides(5)),
    await sampleDeck(numberedSlides(200)),
  ];
  const [ofSmall, ofLarge]: [number[], number[]] = [[], []];
  for (let run = 0; run < RUNS; run++) {
    ofSmall.push(await firstPageMs(server, small));
    ofLarge.push(await firstPageMs(server, large));
  }
  const [five, twoHundred] = [percentile(ofSmall, 0.5), percentile(ofLarge, 0.5)];
  console.log(
    `First page at a viewer, median of ${RUNS}: ${five.toFixed(0)} ms for 5 pages, ${twoHundred.toFixed(0)} ms for 200, ratio ${(twoHundred / five).toFixed(2)} (aim: about 1)`,
  );
  await server.stop();
}
