// npm runs this before it packs Lectern or installs it from a git URL.
import { setUp } from './setup.mjs';

setUp();
