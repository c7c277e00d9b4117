import type { Command } from 'commander';
import type { Launch } from '../../../../shared/contract/items.ts';
import { toPaths } from '../../../system/launch-arguments.ts';
import { warn } from '../../../system/terminal.ts';
import { delaySeconds } from '../arguments.ts';
import type { Context } from '../context.ts';
import { runElectronWindow } from '../electron-window.ts';

type Options = Omit<Launch, 'paths'> & { browser?: boolean; open: boolean };

function hasDisplay(env: NodeJS.ProcessEnv): boolean {
  const isAlwaysGraphical = process.platform === 'darwin' || process.platform === 'win32';
  return isAlwaysGraphical || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}

export function addOpenCommand(program: Command, context: Context): void {
  program
    .argument('[paths...]', 'archives, folders, pictures or Internet Archive items to open')
    .option('--slideshow', 'start a slideshow')
    .option('--random', 'play slideshows in random order')
    .option('--delay <seconds>', 'time on each picture, 0.5 to 3600', delaySeconds)
    .option('--fullscreen', 'fill the screen')
    .option('--browser', 'use a browser window even if Electron is installed')
    .option('--no-open', 'open no window; print its address and keep running')
    .action(async (given: string[], { browser, open, ...options }: Options) => {
      const launch = { ...options, paths: toPaths(given, process.cwd()) };
      const opensWindow = open && hasDisplay(context.env);
      if (opensWindow && !browser) {
        const obstacle = await runElectronWindow(context, launch);
        if (obstacle === null) return;
        warn(`${obstacle}, so this is the browser window.`);
      }
      await context.runInBrowser(launch, opensWindow);
    });
}
