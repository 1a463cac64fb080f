import { parseRtp } from '../../server/media/rtp';

export function rtpPacket({ sequence, timestamp = 0, marker = false, payloadType = 96, payload }) {
  const header = Buffer.alloc(12);
  header.set([0x80, (marker ? 0x80 : 0) | payloadType]);
  header.writeUInt16BE(sequence & 0xffff, 2);
  header.writeUInt32BE(timestamp >>> 0, 4);
  return parseRtp(Buffer.concat([header, Buffer.from(payload)]));
}

/** The start of a key frame of 640 by 360. */
export const KEY_FRAME = [0, 0, 0, 0x9d, 1, 0x2a, 128, 2, 104, 1];

export function vp8Packet({ starts = true, pictureId = 0, data = [1], ...fields }) {
  const descriptor = [starts ? 0x90 : 0x80, 0x80, 0x80 | (pictureId >> 8), pictureId & 0xff];
  return rtpPacket({ marker: true, ...fields, payload: [...descriptor, ...data] });
}
