/**
 * How soon a film of 1 GB starts and seeks in Electron, from a stored and from a deflated ZIP.
 * It needs Linux, Xvfb, a build and ffmpeg.
 */
import { execFileSync } from 'node:child_process';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { _electron } from '@playwright/test';
import { ZipFile } from 'yazl';
import { ROOT } from '../test/support/cli.ts';
import { electronPath, HOOKS } from '../test/support/desktop-test.ts';
import { startDisplay } from '../test/support/display.ts';
import { createWorkspace } from '../test/support/files.ts';
import { photo } from './photos.ts';

const workspace = createWorkspace();
const run = (program: string, args: string): unknown =>
  execFileSync(program, args.split(' '), { cwd: workspace.path(), stdio: 'ignore' });

/** Full HD at a phone's 16 Mbit/s, with a key frame each second and its index at its end. */
function makeFilm(): void {
  const source = 'testsrc2=size=1920x1080:rate=30:duration=4,noise=alls=20:allf=t';
  run(
    'ffmpeg',
    `-f lavfi -i ${source} -c:v libx264 -preset veryfast -b:v 16M -maxrate 16M -bufsize 8M -g 30 part.mp4`,
  );
  run('ffmpeg', '-stream_loop 130 -i part.mp4 -c copy -fs 1000M 2.mp4');
}

/** Runs in the page. From the key to the first frame, and the median of five seeks. */
async function timePlaying(): Promise<number[]> {
  const untilReady = async (act: () => void): Promise<number> => {
    const start = performance.now();
    act();
    const video = (): HTMLVideoElement | null => document.querySelector('video[data-ready=true]');
    while (video()?.seeking !== false) {
      if (document.querySelector('.film-failure')) throw new Error('The film did not play');
      await new Promise(requestAnimationFrame);
    }
    return Math.round(performance.now() - start);
  };
  const first = await untilReady(() =>
    document.querySelector<HTMLElement>('[aria-label="2.mp4"]')?.click(),
  );
  const video = document.querySelector('video') as HTMLVideoElement;
  const seeks: number[] = [];
  for (const share of [0.9, 0.2, 0.7, 0.4, 0.55])
    seeks.push(await untilReady(() => (video.currentTime = share * video.duration)));
  return [first, seeks.sort((a, b) => a - b)[2]];
}

const display = await startDisplay();
try {
  makeFilm();
  await workspace.file('1.jpg', photo(1, 4000, 3000));
  for (const [name, compressionLevel] of Object.entries({ stored: 0, deflated: 1 })) {
    const zip = new ZipFile();
    for (const file of ['1.jpg', '2.mp4'])
      zip.addFile(workspace.path(file), file, { compressionLevel });
    zip.end();
    await writeFile(workspace.path(`${name}.zip`), zip.outputStream);
    run('sync', '-f .');
    const launchedAt = performance.now();
    const app = await _electron.launch({
      executablePath: electronPath(),
      args: [...HOOKS, ROOT, workspace.path(`${name}.zip`)],
      env: { ...process.env, ...display.env, ZIPLEAF_HOME: join(workspace.home, name) },
    });
    const page = await app.firstWindow();
    const thumbnail = async (file: string): Promise<number> => {
      await page
        .locator(`[aria-label="${file}"] [data-decoded=true]`)
        .waitFor({ timeout: 120_000 });
      return Math.round(performance.now() - launchedAt);
    };
    const [picture, poster] = [await thumbnail('1.jpg'), await thumbnail('2.mp4')];
    await setTimeout(3000);
    const [start, seek] = await page.evaluate(timePlaying);
    console.log(
      `${name}: thumbnail ${picture} ms, poster ${poster} ms, start ${start} ms, seek ${seek} ms`,
    );
    await app.close();
  }
} finally {
  display.stop();
  await workspace.remove();
}
