import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  findOnPath,
  findProgram,
  programs,
  toolsFolder,
  type Program,
  type ProgramName,
} from '../../tests/support/programs';

/** The others serve one optional feature each, and are only named when they are missing. */
const ESSENTIAL: ProgramName[] = ['redis-server', 'mongod', 'chromium'];

function succeeds(command: string, args: string[]): boolean {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(command, args, { stdio: ['ignore', 'ignore', 'inherit'], env }).status === 0;
}

function installWithConda(name: ProgramName): boolean {
  const { conda }: Program = programs[name];
  const tool = ['micromamba', 'mamba', 'conda'].map(findOnPath).find(Boolean);
  if (!conda || !tool) return false;
  const folder = join(toolsFolder, name);
  console.log(`Installing ${conda} from conda-forge into ${folder}…`);
  return succeeds(tool, [
    'create',
    '-qy',
    '-p',
    folder,
    '--override-channels',
    '-c',
    'conda-forge',
    conda,
  ]);
}

function installWithApt(name: ProgramName): boolean {
  const { apt }: Program = programs[name];
  if (!apt || process.getuid?.() !== 0 || !findOnPath('apt-get')) return false;
  console.log(`Installing ${apt} with apt-get…`);
  succeeds('apt-get', ['update', '-qq']);
  return succeeds('apt-get', ['install', '-qqy', '--no-install-recommends', ...apt.split(' ')]);
}

/** Playwright's own build is the only Chromium that can be had without root. */
async function usePlaywrightChromium(): Promise<void> {
  const path = (await import('@playwright/test')).chromium.executablePath();
  if (!existsSync(path)) {
    console.log('Installing Chromium with Playwright…');
    succeeds(process.execPath, ['node_modules/@playwright/test/cli.js', 'install', 'chromium']);
  }
  if (existsSync(path)) process.env.CHROMIUM_PATH = path;
}

/** Installs what it can without asking for a password. */
export async function installMissingPrograms(): Promise<void> {
  for (const name of ESSENTIAL) {
    if (findProgram(name) || installWithConda(name) || installWithApt(name)) continue;
    if (name === 'chromium') await usePlaywrightChromium();
  }
}
