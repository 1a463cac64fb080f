import { readFileSync } from 'node:fs';
import { connect } from '../../tests/support/client';
import { startServer, until } from '../../tests/support/server';
import { textDeck } from '../../tests/support/textDeck';
import { memoryMb } from './support/usage';

const PAGES = 30;

/** The memory that the other benchmarks leave out: that of the process that converts slides. */
export default async function converter(): Promise<void> {
  const server = await startServer();
  const deck = await textDeck(Array.from({ length: PAGES }, (_, page) => `Page ${page + 1}`));
  const meeting = await server.createMeeting({}, [deck]);
  const presenter = await connect(meeting.join('Presenter', 'MODERATOR'));
  const pid = server.child?.pid;
  let peakMb = 0;
  await until(() => {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    for (const child of children)
      peakMb = Math.max(peakMb, memoryMb({ pid: Number(child) }, 'peak') || 0);
    return presenter.all('slides').filter(({ imageUrl }) => imageUrl).length === PAGES;
  }, 120_000);
  const ratio = (peakMb / memoryMb(server.child)).toFixed(1);
  console.log(
    `Converting ${PAGES} pages of text: ${peakMb.toFixed(0)} MB at most, ${ratio} times the server`,
  );
  presenter.close();
  await server.stop();
}
