import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import {
  createServer,
  type IncomingHttpHeaders,
  type RequestListener,
  type ServerResponse,
} from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { eventually } from './waiting';

export interface Received {
  method: string;
  path: string;
  headers: IncomingHttpHeaders;
  body: string;
}

export interface Receiver {
  url: string;
  port: number;
  /** Every request so far, however it was answered. */
  requests: Received[];
  respond: (request: Received, response: ServerResponse) => unknown;
  /** Resolves once no request is on its way in. */
  settled(): Promise<void>;
  close(): Promise<void>;
}

/** Stands in, on loopback, for an LMS that takes callbacks or serves slides. */
export async function startReceiver(
  respond: Receiver['respond'] = (_request, response) => response.end(),
  tls?: { TLS_CERT: string; TLS_KEY: string },
): Promise<Receiver> {
  const listener: RequestListener = async (request, response) => {
    const { method = '', url: path = '', headers } = request;
    const received = { method, path, headers, body: await text(request).catch(() => '') };
    receiver.requests.push(received);
    receiver.respond(received, response);
  };
  const server = tls
    ? createTlsServer(
        { cert: readFileSync(tls.TLS_CERT), key: readFileSync(tls.TLS_KEY) },
        listener,
      )
    : createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const receiver: Receiver = {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${port}`,
    port,
    requests: [],
    respond,
    settled: () =>
      eventually(async () => {
        if (await promisify(server.getConnections).call(server))
          throw new Error('Still connected.');
      }),
    async close() {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };
  return receiver;
}

/** The events in some webhook requests, as their receiver reads them. */
export function hookEvents(requests: Received[]) {
  return requests.flatMap(({ body }) => JSON.parse(new URLSearchParams(body).get('event') ?? '[]'));
}
