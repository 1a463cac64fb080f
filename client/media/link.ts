import { SIGNAL_EVENT, type IceServer, type Signal } from '../../shared/meeting/media/signalling';
import { refuse, type Answer, type Refusal } from '../../shared/protocol/socket';
import { createStore } from '../app';
import type { Session } from '../sync';
import { candidatesFor, offersTcp, serversFor, type Route } from './routes';

const FIRST_RETRY_MS = 300;
const LONGEST_RETRY_MS = 5000;
const CONNECT_TIMEOUT_MS = 12_000;
/** Where TURN over TCP is on offer, a firewall that drops UDP costs no longer than this. */
const UDP_PATIENCE_MS = 3000;
/** A link that has gone quiet often comes back; after this long a new one is quicker. */
const QUIET_MS = 2000;
/** One failure is a restart or a crash, which heals before it is worth a word. */
const FAILURES_BEFORE_TROUBLE = 3;

const PASSING_REFUSALS = [
  ...['media_unavailable', 'unavailable', 'store_unavailable'],
  ...['rate_limited', 'internal_error', 'link_not_found'],
];

/** Why a link keeps failing. */
export type Trouble = 'server' | 'network' | 'browser';

/** One try at a WebRTC connection. */
export interface Attempt {
  /** Names it to the server. */
  link: number;
  connection: RTCPeerConnection;
  /** Sets the server's description. */
  accept(type: 'offer' | 'answer', sdp: string): Promise<void>;
}

export interface LinkRules {
  negotiate(attempt: Attempt): Promise<Answer>;
  offered?(attempt: Attempt, sdp: string): Promise<Answer>;
  /** The server has refused the link, or taken it away. It is not tried again. */
  ended(refusal?: Refusal['error']): void;
}

let lastLink = 0;
/** The route by which a link last connected, which the next one tries first. */
let provenRoute: Route = 'udp';

/** A WebRTC connection that is made again, for as long as it is wanted, whenever it is lost. */
export class Link {
  readonly connected = createStore(false);
  readonly trouble = createStore<Trouble | undefined>(undefined);
  attempt: Attempt | undefined;
  private stopFollowing: (() => void)[] = [];
  private failures = 0;
  private route: Route = provenRoute;
  private hasOtherRoute = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly session: Session,
    private readonly rules: LinkRules,
  ) {}

  /** Connects afresh, even if it is connected now. */
  start(): void {
    this.stop();
    if (typeof RTCPeerConnection !== 'function') return this.trouble.set('browser');
    const { session } = this;
    this.route = provenRoute;
    this.stopFollowing = [
      session.connection.subscribe(() => this.connect()),
      session.on<Signal>(SIGNAL_EVENT, (signal) => this.hear(signal)),
    ];
    this.connect();
  }

  stop(): void {
    for (const stop of this.stopFollowing.splice(0)) stop();
    this.hangUp();
    this.failures = 0;
    this.trouble.set(undefined);
  }

  /** The server drops a socket's links with the socket, so each new socket starts anew. */
  private connect(): void {
    this.hangUp();
    if (this.session.connection.get().state !== 'live') return;
    const attempt: Attempt = {
      link: ++lastLink,
      connection: new RTCPeerConnection({ bundlePolicy: 'max-bundle' }),
      accept: (type, sdp) => this.accept(attempt, { type, sdp: candidatesFor(this.route, sdp) }),
    };
    this.attempt = attempt;
    this.after(CONNECT_TIMEOUT_MS, () => this.retry('network'));
    attempt.connection.addEventListener('connectionstatechange', () => this.follow(attempt));
    void this.settle(attempt, this.negotiate(attempt));
  }

  private async negotiate(attempt: Attempt): Promise<Answer> {
    const { connection } = attempt;
    const servers = await this.session.ask<IceServer[]>('media.iceServers', {});
    if (!servers.ok) return servers;
    const all = servers.result ?? [];
    const iceServers = serversFor(this.route, all);
    this.hasOtherRoute = offersTcp(all);
    connection.setConfiguration({ ...connection.getConfiguration(), iceServers });
    return this.rules.negotiate(attempt);
  }

  private accept({ connection }: Attempt, description: RTCSessionDescriptionInit): Promise<void> {
    const isFirstTry = this.failures === 0 && this.route === 'udp' && !connection.remoteDescription;
    if (isFirstTry && this.hasOtherRoute) this.after(UDP_PATIENCE_MS, () => this.retry('network'));
    return connection.setRemoteDescription(description);
  }

  private async settle(attempt: Attempt, step: Promise<Answer>): Promise<void> {
    const answer = await step.catch(() => refuse('invalid_sdp'));
    if (answer.ok || attempt !== this.attempt) return;
    const { code } = answer.error;
    if (code === 'invalid_sdp') return this.retry('browser');
    if (PASSING_REFUSALS.includes(code)) return this.retry('server');
    this.stop();
    this.rules.ended(answer.error);
  }

  private follow(attempt: Attempt): void {
    if (attempt !== this.attempt) return;
    const state = attempt.connection.connectionState;
    if (state === 'failed') this.retry('network');
    if (state === 'disconnected') this.after(QUIET_MS, () => this.retry('network'));
    if (state !== 'connected') return;
    clearTimeout(this.timer);
    provenRoute = this.route;
    this.failures = 0;
    this.trouble.set(undefined);
    this.connected.set(true);
  }

  private hear(signal: Signal): void {
    const { attempt, rules } = this;
    if (!attempt) return;
    if (signal.type === 'reset') return this.retry('server');
    if (signal.link !== attempt.link) return;
    if (signal.type === 'offer') {
      if (rules.offered) void this.settle(attempt, rules.offered(attempt, signal.sdp));
    } else if (signal.reason === 'lost') this.retry('server');
    else {
      this.stop();
      rules.ended();
    }
  }

  private retry(trouble: Trouble): void {
    const neverGotThrough = trouble === 'network' && !this.connected.get();
    this.hangUp();
    this.failures += 1;
    const hasTriedAll = neverGotThrough && (!this.hasOtherRoute || this.failures > 1);
    if (hasTriedAll || this.failures >= FAILURES_BEFORE_TROUBLE) this.trouble.set(trouble);
    if (neverGotThrough) this.route = this.hasOtherRoute && this.route === 'udp' ? 'tcp' : 'udp';
    // The spread keeps a whole class from coming back in the same instant.
    const longestMs = Math.min(LONGEST_RETRY_MS, FIRST_RETRY_MS * 2 ** this.failures);
    this.after(longestMs * (0.5 + Math.random() / 2), () => this.connect());
  }

  private after(delayMs: number, act: () => void): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(act, delayMs);
  }

  private hangUp(): void {
    const { attempt } = this;
    clearTimeout(this.timer);
    this.attempt = undefined;
    attempt?.connection.close();
    if (attempt) void this.session.ask('media.close', { link: attempt.link });
    this.connected.set(false);
  }
}
