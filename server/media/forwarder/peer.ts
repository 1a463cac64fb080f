import { PeerConnection, type Track } from 'node-datachannel';
import { withCandidates } from './addresses';
import type { ForwarderSettings, PeerNotice } from './messages';
import type { TurnDoor } from './turnDoor';

export interface PeerOptions {
  id: string;
  settings: ForwarderSettings;
  turnDoor: TurnDoor | undefined;
  notify(notice: PeerNotice): void;
  lost(): void;
}

export function sendOn(track: Track | undefined, bytes: Buffer): void {
  try {
    track?.sendMessageBinary(bytes);
  } catch {
    // The track has closed on the library's thread, and its connection's event is on the way.
  }
}

/** A WebRTC connection on the shared port. */
export abstract class Peer {
  protected readonly connection: PeerConnection;
  /** The library closes a track that is collected as garbage, and leaks one that is not closed. */
  protected readonly tracks: Track[] = [];
  private iceUser = '';

  constructor(protected readonly options: PeerOptions) {
    const { id, settings, notify, lost } = options;
    this.connection = new PeerConnection(id, {
      iceServers: [],
      enableIceUdpMux: true,
      portRangeBegin: settings.port,
      portRangeEnd: settings.port,
      disableAutoNegotiation: true,
      forceMediaTransport: true,
    });
    this.connection.onStateChange((state) => {
      if (state === 'connected') notify({ type: 'connected', id });
      else if (state !== 'connecting' && state !== 'new') lost();
    });
  }

  abstract tick(now: number): void;

  close(): void {
    this.options.turnDoor?.passwords.delete(this.iceUser);
    for (const track of this.tracks) track.close();
    this.connection.close();
  }

  protected describe(type: 'offer' | 'answer'): void {
    const { id, settings, turnDoor, notify } = this.options;
    this.connection.setLocalDescription(type);
    const sdp = this.connection.localDescription()?.sdp ?? '';
    this.iceUser = /^a=ice-ufrag:(\S+)/m.exec(sdp)?.[1] ?? '';
    turnDoor?.passwords.set(this.iceUser, /^a=ice-pwd:(\S+)/m.exec(sdp)?.[1] ?? '');
    notify({ type, id, sdp: withCandidates(sdp, settings, turnDoor?.port) });
  }
}
