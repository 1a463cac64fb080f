import type { Command } from './command';

export const secretCommand: Command = {
  name: 'secret',
  summary: 'show the URL and secret to give an LMS',
  usage: 'lectern secret',
  async run({ config, print }) {
    print(`URL:    ${config.publicUrl}/bigbluebutton/`);
    print(`Secret: ${config.secret}`);
  },
};
