import { recordingsCommand } from '../recordings/command';
import { meetingsCommand, roomsCommand } from '../rooms/commands';
import { tenantsCommand } from '../tenants/command';
import { backupCommand, restoreCommand } from './backup';
import type { Command } from './command';
import { doctorCommand } from './doctor';
import { secretCommand } from './secret';

export const commands: Command[] = [
  secretCommand,
  roomsCommand,
  meetingsCommand,
  recordingsCommand,
  tenantsCommand,
  backupCommand,
  restoreCommand,
  doctorCommand,
];
