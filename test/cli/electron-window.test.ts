import { chmodSync, readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { runElectronWindow } from '../../src/main/hosts/cli/electron-window.ts';
import { test } from '../support/engine-test.ts';

/** An app folder whose Electron is a shell script. */
async function appWith(workspace, script, downloadedVersion = 'v45.0.0') {
  const folder = await workspace.folder('node_modules/electron', {
    'package.json': '{ "version": "45.0.0" }',
    'path.txt': 'electron',
    'dist/version': downloadedVersion,
    'dist/electron': `#!/bin/sh\n${script}\n`,
  });
  chmodSync(`${folder}/dist/electron`, 0o755);
  return { appFolder: workspace.path(), env: { ELECTRON_RUN_AS_NODE: '1' } };
}

describe.runIf(process.platform === 'linux')('the launcher', () => {
  test('hands Electron the app, the launch and a real Node', async ({ workspace }) => {
    const log = workspace.path('log');
    const context = await appWith(
      workspace,
      `echo "$*|$ZIPLEAF_NODE|$ELECTRON_RUN_AS_NODE" > ${log}`,
    );
    expect(await runElectronWindow(context, { paths: ['/a.zip'], slideshow: true })).toBeNull();
    expect(readFileSync(log, 'utf8')).toContain(
      `${workspace.path()} --slideshow /a.zip|${process.execPath}|\n`,
    );
  });

  test('says why when Electron aborts at once, or is from another release', async ({
    workspace,
  }) => {
    const reasonFor = async (...app) =>
      runElectronWindow(await appWith(workspace, ...app), { paths: [] });
    expect(await reasonFor('exit 133')).toBe('Electron could not start');
    expect(await reasonFor('exit 0', 'v44.0.0')).toContain('not installed');
  });

  test('names a folder that was given for Electron and holds none', async ({ workspace }) => {
    const { appFolder } = await appWith(workspace, 'exit 0');
    const env = { ELECTRON_OVERRIDE_DIST_PATH: workspace.path('nowhere') };
    expect(await runElectronWindow({ appFolder, env }, { paths: [] })).toContain(
      workspace.path('nowhere'),
    );
  });
});
