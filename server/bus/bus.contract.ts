import { eventually } from '../../tests/support/waiting';
import type { Bus } from './bus';

/** What every bus must do. `open` gives two ends of one bus. */
export function busContract(open: () => Promise<[Bus, Bus]>): void {
  let near: Bus;
  let far: Bus;
  beforeEach(async () => void ([near, far] = await open()));
  afterEach(() => Promise.all([near?.close(), far?.close()]));

  async function listen(bus: Bus, prefix: string): Promise<unknown[]> {
    const heard: unknown[] = [];
    await bus.subscribe(prefix, (channel, message) => heard.push([channel, message]));
    return heard;
  }

  it('delivers in order to every listener, the sender too, and only after the call', async () => {
    const lists = [await listen(near, 'a:'), await listen(far, 'a:'), await listen(far, 'a:')];
    const sent = Array.from(
      { length: 2000 },
      (_, n) => [`a:${n % 3}`, { n, text: '课\0"' }] as const,
    );
    for (const [channel, message] of sent) near.publish(channel, message);
    expect(lists.flat()).toEqual([]);
    await eventually(() => expect(lists.flat()).toHaveLength(6000));
    expect(lists).toEqual([sent, sent, sent]);
  });

  it('takes a prefix literally', async () => {
    const heard = await listen(far, 'a*[b]?');
    for (const channel of ['axbx', 'za*[b]?', 'a*[b]?:yes']) near.publish(channel, {});
    await eventually(() => expect(heard).toEqual([['a*[b]?:yes', {}]]));
  });

  it('goes on past a listener that throws', async () => {
    await far.subscribe('a', () => {
      throw new Error('broken listener');
    });
    const heard = await listen(far, 'a');
    near.publish('a', { n: 1 });
    near.publish('a', { n: 2 });
    await eventually(() => expect(heard).toHaveLength(2));
  });

  it('gives a lease to one holder until that holder releases it', async () => {
    expect(await near.holdLease('room', 'ann', 60_000)).toBe(true);
    expect(await near.holdLease('room', 'ann', 60_000)).toBe(true);
    await far.releaseLease('room', 'bob');
    expect(await far.holdLease('room', 'bob', 60_000)).toBe(false);
    expect(await far.holdLease('other room', 'bob', 60_000)).toBe(true);
    await near.releaseLease('room', 'ann');
    expect(await far.holdLease('room', 'bob', 60_000)).toBe(true);
  });

  it('lets a lease lapse', async () => {
    await near.holdLease('brief', 'ann', 50);
    await eventually(async () => expect(await far.holdLease('brief', 'bob', 60_000)).toBe(true));
    expect(await near.holdLease('brief', 'ann', 50)).toBe(false);
  });

  it('can be closed twice, and then ignores messages', async () => {
    expect(near.connected).toBe(true);
    await near.close();
    await near.close();
    expect(() => near.publish('a', {})).not.toThrow();
    expect(near.connected).toBe(false);
  });
}
