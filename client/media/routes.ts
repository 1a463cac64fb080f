import { TURN_DOOR, type IceServer } from '../../shared/meeting/media/signalling';

/**
 * `udp` goes straight to the server, or through TURN over UDP; `tcp` adds TURN over TCP and TLS.
 * They are tried in turn, not at once, as the forwarder takes the second on a port of its own.
 */
export type Route = 'udp' | 'tcp';

const isTcp = (url: string): boolean => /^turns:|transport=tcp/.test(url);

export function offersTcp(servers: IceServer[]): boolean {
  return servers.some(({ urls }) => urls.some(isTcp));
}

export function serversFor(route: Route, servers: IceServer[]): IceServer[] {
  return servers
    .map((server) => ({
      ...server,
      urls: server.urls.filter((url) => route === 'tcp' || !isTcp(url)),
    }))
    .filter(({ urls }) => urls.length > 0);
}

export function candidatesFor(route: Route, sdp: string): string {
  const door = `a=candidate:${TURN_DOOR}`;
  if (!sdp.includes(door)) return sdp;
  return sdp.replace(/^a=candidate:.*\r\n/gm, (line) =>
    line.startsWith(door) === (route === 'tcp') ? line : '',
  );
}
