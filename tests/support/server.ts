import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { XMLParser } from 'fast-xml-parser';
import { signedPath } from '../../server/api/checksum';
import { packageRoot } from '../../server/paths';
import { eventually } from './waiting';

export const SECRET = 'a-secret-for-tests-only';

export { eventually };

/** Polls until `condition` gives something truthy, and returns that. */
export const until = (condition, timeoutMs) =>
  eventually(async () => {
    const value = await condition();
    if (!value) throw new Error(`Timed out waiting for ${condition}`);
    return value;
  }, timeoutMs);

/** A port below the range that the system hands to outgoing connections, so it stays free. */
export async function freePort() {
  for (;;) {
    const port = 12_000 + Math.floor(Math.random() * 20_000);
    const probe = createServer().listen(port, '127.0.0.1');
    if (await once(probe, 'listening').catch(() => false)) {
      await once(probe.close(), 'close');
      return port;
    }
  }
}

const running = new Set();
process.once('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** The built server in a process of its own. */
export class TestServer {
  /** All that it has printed and logged, across restarts. */
  output = '';
  child;
  url;
  secret;
  dataDir;
  env;

  constructor(env) {
    this.env = env;
    this.url = `http://127.0.0.1:${env.PORT}`;
    this.secret = env.BBB_SECRET;
    this.dataDir = env.DATA_DIR;
  }

  async start() {
    const child = spawn(process.execPath, [join(packageRoot, 'dist/server/main.js')], {
      env: { PATH: process.env.PATH, HOME: process.env.HOME, ...this.env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    this.child = child;
    running.add(child);
    child.on('exit', () => running.delete(child));
    for (const stream of [child.stdout, child.stderr])
      stream.on('data', (text) => (this.output += text));
    await until(
      async () => !running.has(child) || (await fetch(`${this.url}/html5client/check`)).ok,
      60_000,
    );
    if (!running.has(child)) throw new Error(`The server did not start:\n${this.output}`);
    return this;
  }

  async kill(signal = 'SIGKILL') {
    if (!running.has(this.child)) return;
    this.child.kill(signal);
    await once(this.child, 'exit');
  }

  async restart(signal = 'SIGKILL') {
    await this.kill(signal);
    await this.start();
  }

  /** Ends the process and deletes its data. */
  async stop() {
    await this.kill();
    rmSync(this.dataDir, { recursive: true, force: true, maxRetries: 5 });
  }

  apiUrl(call, params = {}, secret = this.secret) {
    return this.url + signedPath(call, params, secret);
  }

  /** Makes a signed API call, and gives the children of `<response>` as strings. */
  async api(call, params = {}, init = {}) {
    const response = await fetch(this.apiUrl(call, params), init);
    return new XMLParser({ parseTagValue: false }).parse(await response.text()).response;
  }

  /** `slides` is a list of `{name, content}`. */
  async createMeeting(params = {}, slides = []) {
    const meetingID = params.meetingID ?? randomUUID();
    const documents = slides.map(
      ({ name, content }) => `<document name="${name}">${content.toString('base64')}</document>`,
    );
    const body = `<modules><module name="presentation">${documents.join('')}</module></modules>`;
    const post = { method: 'POST', headers: { 'content-type': 'application/xml' }, body };
    const all = { name: 'Tides 101', ...params, meetingID };
    const created = await this.api('create', all, slides.length > 0 ? post : {});
    if (created.returncode !== 'SUCCESS') throw new Error(JSON.stringify(created));
    return {
      meetingID,
      id: created.internalMeetingID,
      /** Gives a seat: credentials for a socket, and the `url` for a browser. */
      join: async (fullName, role = 'VIEWER', more = {}) => {
        const seat = await this.api('join', {
          meetingID,
          fullName,
          role,
          redirect: 'false',
          ...more,
        });
        if (seat.returncode !== 'SUCCESS') throw new Error(JSON.stringify(seat));
        const { meeting_id: meetingId, user_id: userId, auth_token: authToken, url } = seat;
        return { meetingId, userId, authToken, url, origin: this.url };
      },
    };
  }
}

export async function startServer(env = {}) {
  return new TestServer({
    PORT: env.PORT ?? String(await freePort()),
    DATA_DIR: env.DATA_DIR ?? mkdtempSync(join(tmpdir(), 'lectern-test-')),
    BBB_SECRET: SECRET,
    ...env,
  }).start();
}
