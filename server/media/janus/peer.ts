import janode, { type Session } from 'janode';
import { attach, type VideoRoomHandle } from './handle';

/** What it takes to enter and manage one VideoRoom. */
export interface RoomKeys {
  room: number;
  pin: string;
  secret: string;
}

export interface PeerOptions {
  session: Session;
  keys: RoomKeys;
  connected(): void;
  lost(): void;
}

/** One WebRTC connection of Janus. Its requests go one at a time, as Janus may reorder them. */
export class Peer {
  protected isClosed = false;
  private readonly handle: Promise<VideoRoomHandle>;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(protected readonly options: PeerOptions) {
    this.handle = attach(options.session);
    void this.enqueue(async (handle) => {
      handle.on(janode.EVENT.HANDLE_WEBRTCUP, options.connected);
      handle.on(janode.EVENT.HANDLE_HANGUP, options.lost);
    });
  }

  close(): void {
    this.isClosed = true;
    void this.queue
      .then(() => this.handle)
      .then(
        (handle) => handle.release(),
        () => undefined,
      );
  }

  /** A step that fails ends the connection, and its client starts another. */
  protected enqueue<Result>(
    step: (handle: VideoRoomHandle) => Promise<Result>,
  ): Promise<Result | undefined> {
    const done = this.queue
      .then(() => this.handle)
      .then((handle) => (this.isClosed ? undefined : step(handle)))
      .catch(() => void (this.isClosed || this.options.lost()));
    this.queue = done;
    return done;
  }
}
