import type { Logger } from 'pino';
import type { Config } from '../config';
import { codeOf, OperatorError } from '../errors';
import { startServer } from '../server';
import type { Backends } from './backends';

/** Past this, stopping gives up on a store that hangs. The journal makes that safe. */
const STOP_LIMIT_MS = 20_000;

function explainListenError(error: unknown, { host, port }: Config): unknown {
  const { syscall } = Object(error) as { syscall?: string };
  if (syscall !== 'listen' && syscall !== 'getaddrinfo') return error;
  switch (codeOf(error)) {
    case 'EADDRINUSE':
      return new OperatorError(`Port ${port} is in use. Stop what uses it, or set another PORT.`);
    case 'EACCES':
      return new OperatorError(`This user may not listen on port ${port}. Set a PORT above 1023.`);
    default:
      return new OperatorError(`HOST must be an address of this machine, not "${host}".`);
  }
}

/** Runs the server until SIGTERM or SIGINT. */
export async function serve(config: Config, log: Logger, backends: Backends): Promise<void> {
  // A wrapper such as npm passes on a signal that the terminal also sent, so repeats are ignored.
  const stopSignal = new Promise<string>((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.on(signal, resolve);
  });
  const store = await backends.openStore(config, 'exclusive');
  const bus = await backends.openBus(config, log);
  const parts = await backends.loadParts(config);
  const server = await startServer({ config, log, bus, store, parts }).catch((error: unknown) => {
    throw explainListenError(error, config);
  });
  // One request's forgotten promise must not end every class on the server.
  process.on('unhandledRejection', (error) => log.error({ err: error }, 'unhandled rejection'));

  log.info({ signal: await stopSignal }, 'stopping');
  setTimeout(() => {
    log.error('could not stop in time');
    process.exit(1);
  }, STOP_LIMIT_MS);
  await server.close();
  await bus.close();
  await store.close();
}
