import type { MediaBackend, MediaRoom, RoomEvents } from '../backend';
import { Child } from './child';
import type { ForwarderSettings } from './messages';
import { ForwarderRoom } from './room';

/** How long an unused forwarder keeps its memory and its port. */
const IDLE_MS = 30_000;

/** The embedded back end: a child process that starts on first use, and again after a crash. */
export class Forwarder implements MediaBackend {
  private child: Child | undefined;
  private readonly rooms = new Set<ForwarderRoom>();
  private readonly roomOfPeer = new Map<string, ForwarderRoom>();
  private idleTimer: NodeJS.Timeout | undefined;

  constructor(private readonly settings: ForwarderSettings) {}

  async openRoom(_meetingId: string, events: RoomEvents): Promise<MediaRoom> {
    clearTimeout(this.idleTimer);
    const child = (this.child ??= this.start());
    await child.started;
    const room: ForwarderRoom = new ForwarderRoom(
      {
        send: (command) => child.send(command),
        roomOfPeer: this.roomOfPeer,
        closed: () => this.forget(room),
      },
      events,
    );
    this.rooms.add(room);
    return room;
  }

  async close(): Promise<void> {
    for (const room of this.rooms) room.close();
    clearTimeout(this.idleTimer);
    this.child?.stop('The forwarder was stopped.');
    await this.child?.exited;
  }

  private start(): Child {
    return new Child(this.settings, {
      notice: (notice) => this.roomOfPeer.get(notice.id)?.hear(notice),
      ended: (cause) => {
        this.child = undefined;
        for (const room of [...this.rooms]) room.fail(cause);
      },
    });
  }

  private forget(room: ForwarderRoom): void {
    this.rooms.delete(room);
    if (this.rooms.size > 0) return;
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => void this.close(), IDLE_MS).unref();
  }
}
