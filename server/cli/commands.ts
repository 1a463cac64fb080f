import { backupCommand, restoreCommand } from './backup';
import type { Command } from './command';
import { doctorCommand } from './doctor';
import { secretCommand } from './secret';

export const commands: Command[] = [secretCommand, backupCommand, restoreCommand, doctorCommand];
