import type { Command } from './command';
import { secretCommand } from './secret';

export const commands: Command[] = [secretCommand];
