/**
 * A script: has electron-builder check its configuration and lay out the app in the given folder.
 * An empty file stands in for Electron, so there are no fuses to flip and nothing to download.
 */
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, DIR_TARGET, Platform } from 'electron-builder';
import { ROOT } from '../support/cli.ts';

const output = process.argv[2];
const electronDist = join(output, 'no-electron');
mkdirSync(join(electronDist, 'resources'), { recursive: true });
writeFileSync(join(electronDist, 'electron'), '');

await build({
  projectDir: ROOT,
  targets: Platform.LINUX.createTarget(DIR_TARGET),
  config: {
    electronDist,
    directories: { output },
    afterPack: ({ packager }) => void delete packager.config.electronFuses,
  },
});
