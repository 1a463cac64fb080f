import type { Feed } from '../backend';

/** The forwarder's only argument, as JSON. */
export interface ForwarderSettings {
  /** 0 takes any free port. */
  port: number;
  publicIp: string | undefined;
  /** Whether clients may come through a TURN server. */
  usesTurn?: boolean;
}

/** To the forwarder, in batches. */
export type Command =
  | { type: 'addSender'; id: string; offer: string }
  | { type: 'addReceiver'; id: string }
  | { type: 'block'; id: string; blocked: boolean }
  | { type: 'route'; id: string; feeds: readonly (Feed | null)[] }
  | { type: 'answer'; id: string; sdp: string }
  | { type: 'tap'; id: string; track: number; tapped: boolean }
  | { type: 'keyFrame'; id: string; track: number }
  | { type: 'remove'; id: string };

export type PeerNotice =
  | { type: 'answer' | 'offer'; id: string; sdp: string }
  | { type: 'connected' | 'closed'; id: string }
  | { type: 'speech'; id: string; level: number | null }
  | { type: 'packet'; id: string; track: number; rtp: Buffer };

/** From the forwarder. It says `alive` once it can serve, and each second from then on. */
export type Notice = PeerNotice | { type: 'alive' } | { type: 'failed'; cause: string };
