// The baseline: a plain Socket.IO server that passes each message on to a room and keeps nothing.
import { createServer } from 'node:http';
import { Server } from 'socket.io';
import { SOCKET_PATH } from '../../../shared/protocol/socket';

const http = createServer();
const io = new Server(http, { path: SOCKET_PATH, serveClient: false, pingTimeout: 600_000 });

io.on('connection', (socket) => {
  void socket.join('room');
  socket.emit('snapshot', { seq: 0, view: '', time: 0, groups: [] });
  socket.on('call', (call: unknown, acknowledge?: (answer: object) => void) => {
    io.to('room').emit('relayed', call);
    acknowledge?.({ ok: true });
  });
});

process.on('disconnect', () => process.exit());
http.listen({ port: 0, host: '127.0.0.1', backlog: 8192 }, () =>
  process.send?.(http.address() ?? {}),
);
