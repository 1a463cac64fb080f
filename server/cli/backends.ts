import type { Logger } from 'pino';
import type { Bus } from '../bus/bus';
import type { Config } from '../config';
import type { Part } from '../context';
import type { Store } from '../store/store';

/** The implementations that the settings ask for. */
export interface Backends {
  openStore(config: Config, access: 'shared' | 'exclusive'): Promise<Store>;
  openBus(config: Config, log: Logger): Promise<Bus>;
  loadParts(config: Config): Promise<Part[]>;
}
