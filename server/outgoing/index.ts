import { perServer } from '../api/perServer';
import { OutgoingClient } from './client';

export const outgoingOf = perServer(({ config }) => new OutgoingClient(config.fetchAllowHosts));
