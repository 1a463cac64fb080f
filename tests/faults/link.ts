import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type Socket } from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';

/** One client's network: a proxy that picks a node anew for each connection, and can misbehave. */
export class Link {
  /** Towards the client. At 0 nothing is read from the server. */
  bytesPerSecond = Infinity;
  /** Loses what the server sends, answers included, while the client's calls still arrive. */
  losesDownstream = false;
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer((client) => this.relay(client));

  private constructor(private readonly choosePort: () => number | undefined) {}

  static async open(choosePort: () => number | undefined): Promise<Link> {
    const link = new Link(choosePort);
    await once(link.server.listen(0, '127.0.0.1'), 'listening');
    return link;
  }

  get url(): string {
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  cut(): void {
    for (const socket of this.sockets) socket.destroy();
  }

  close(): void {
    this.server.close();
    this.cut();
  }

  private relay(client: Socket): void {
    const port = this.choosePort();
    if (!port) return void client.destroy();
    const node = connect({ port, host: '127.0.0.1', noDelay: true });
    for (const socket of [client.setNoDelay(), node]) {
      this.sockets.add(socket);
      socket.on('error', () => {}).on('close', () => this.sockets.delete(socket));
    }
    client.on('close', () => node.destroy()).pipe(node);
    this.passDown(node, client).then(
      () => client.end(),
      () => client.destroy(),
    );
  }

  private async passDown(node: Socket, client: Socket): Promise<void> {
    for await (const chunk of node) {
      while (this.bytesPerSecond === 0 && !node.destroyed) await delay(20);
      if (this.bytesPerSecond < Infinity)
        await delay((1000 * chunk.length) / (this.bytesPerSecond || Infinity));
      if (!this.losesDownstream) client.write(chunk);
    }
  }
}
