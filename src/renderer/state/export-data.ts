import { exportFileName } from '../../shared/model/shelf.ts';
import type { Engine } from '../platform/engine.ts';

/** Long enough for a browser to have started the download. */
const KEEP_URL_MS = 60_000;

/** Downloads all that the user made. Electron answers a download with its save dialog. */
export async function exportData(engine: Engine): Promise<void> {
  const text = await engine.call('shelf.export', {});
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: exportFileName() }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}
