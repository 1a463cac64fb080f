import { randomUUID } from 'node:crypto';
import { io } from 'socket.io-client';

const open = new Set();

/** A plain Socket.IO client that knows only the outside contract. Rejects as `connect_error` does. */
export async function rawSocket(seat, options = {}) {
  const { origin, meetingId, userId, authToken } = await seat;
  const socket = io(origin, {
    path: '/html5client/socket.io',
    transports: ['websocket'],
    reconnection: false,
    forceNew: true,
    auth: { meetingId, userId, authToken },
    ...options,
  });
  open.add(socket);
  const heard = [];
  socket.onAny((...event) => heard.push(event));
  await new Promise((resolve, reject) =>
    socket.once('snapshot', resolve).once('connect_error', reject),
  );
  return {
    socket,
    userId,
    /** All that has come over the wire, as text. */
    wire: () => JSON.stringify(heard),
    call: (method, params, id = randomUUID()) => socket.emitWithAck('call', { id, method, params }),
  };
}

export function closeRawSockets() {
  for (const socket of open) socket.disconnect();
  open.clear();
}
