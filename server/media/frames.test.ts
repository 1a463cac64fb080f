import { KEY_FRAME, rtpPacket, vp8Packet } from '../../tests/support/rtpPackets';
import { OpusDepacketizer, Vp8Depacketizer } from './frames';

const NOW = 1_800_000_000_000;

test("sound is timed by the sender's clock, not by when it arrives, and late packets are dropped", () => {
  const opus = new OpusDepacketizer();
  const take = (sequence, arrivedMs) =>
    opus
      .take(
        rtpPacket({ sequence, timestamp: 2 ** 32 - 960 + sequence * 960, payload: [7] }),
        NOW + arrivedMs,
      )
      .map(({ time }) => time - NOW);
  expect([take(0, 0), take(2, 95), take(1, 96), take(3, 97)]).toEqual([[0], [40], [], [60]]);
  // A clock that jumps is not believed.
  expect(take(5000, 120)).toEqual([120]);
});

test('a picture starts at a key frame, and is put together across reordering and the wrap', () => {
  const vp8 = new Vp8Depacketizer();
  const frames = [
    { sequence: 65_533 },
    { sequence: 65_534, marker: false, data: KEY_FRAME },
    { sequence: 1, timestamp: 3600, data: [1, 9] },
    { sequence: 0, starts: false, data: [6] },
    { sequence: 65_535, starts: false, marker: false, data: [5] },
  ].flatMap((fields) => vp8.take(vp8Packet(fields), NOW));
  expect(frames).toEqual([
    {
      time: NOW,
      key: true,
      size: { width: 640, height: 360 },
      data: Buffer.from([...KEY_FRAME, 5, 6]),
    },
    { time: NOW + 40, key: false, size: undefined, data: Buffer.from([1, 9]) },
  ]);
});

test('after a packet that never comes, nothing is given until the next key frame', () => {
  const vp8 = new Vp8Depacketizer();
  const take = (sequence, atMs, data) => vp8.take(vp8Packet({ sequence, data }), NOW + atMs).length;
  expect([take(1, 0, KEY_FRAME), take(3, 40), take(4, 1500)]).toEqual([1, 0, 0]);
  expect(vp8.needsKeyFrame).toBe(true);
  expect([take(5, 1540, KEY_FRAME), take(6, 1580)]).toEqual([1, 1]);
});
