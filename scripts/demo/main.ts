// Starts a server with a sample class in it, and prints the links to enter by.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { closeClients, connect } from '../../tests/support/client';
import { startServer } from '../../tests/support/server';
import { attend, NAMES } from './attendees';
import { sampleDeck } from './sampleDeck';

const { PORT, HOST, PUBLIC_URL } = process.env;
const given = Object.entries({ PORT, HOST, PUBLIC_URL }).filter(([, value]) => value);
const server = await startServer({
  ...Object.fromEntries(given),
  BBB_SECRET: randomBytes(24).toString('hex'),
});
const stopping = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stopping.abort());

const meeting = await server.createMeeting(
  {
    name: 'Tides 101',
    record: 'true',
    welcome: 'This is a demo. The other attendees are scripts.',
  },
  [{ name: 'tides.pdf', content: await sampleDeck() }],
);
const attendees = await Promise.all(NAMES.map((name) => connect(meeting.join(name))));
attendees.forEach((client, seat) => attend(client, seat));

const linkFor = (fullName: string, role: string): string =>
  server.apiUrl('join', { meetingID: meeting.meetingID, fullName, role });
console.log(`
Teach the class:  ${linkFor('Teacher', 'MODERATOR')}

Attend it:        ${linkFor('Guest', 'VIEWER')}

The attendees chat as you turn slides, raise hands and answer your polls.
Ctrl+C ends the demo and deletes its data.`);

const watching = setInterval(async () => {
  if (attendees.some((client) => client.status.state !== 'closed')) return;
  const answer = await fetch(server.apiUrl('getRecordings')).then(
    (reply) => reply.text(),
    () => '',
  );
  const link = /<url>(.*?)<\/url>/.exec(answer)?.[1];
  if (!link) return;
  console.log(`\nThe recording:    ${link}`);
  clearInterval(watching);
}, 1000);

await once(stopping.signal, 'abort');
closeClients();
await server.stop();
process.exit();
