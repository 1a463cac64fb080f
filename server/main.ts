#!/usr/bin/env node
import { MemoryBus } from './bus/memory';
import { runCli } from './cli/run';
import { parts } from './parts';

await runCli(process.argv.slice(2), {
  async openStore({ dataDir }, access) {
    const { openSqliteStore } = await import('./store/sqlite');
    return openSqliteStore(dataDir, access);
  },

  async openBus(_config, log) {
    return new MemoryBus((error) => log.error({ err: error }, 'a bus listener failed'));
  },

  async loadParts() {
    return parts;
  },
});
