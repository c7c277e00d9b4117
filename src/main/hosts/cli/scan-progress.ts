import type { Engine } from '../../engine/engine.ts';
import { showProgress } from '../../system/terminal.ts';

/** Shows on the terminal how far the shelf's scans have got. */
export function showScanProgress(engine: Engine): void {
  engine.listen(({ name, payload }) => {
    if (name === 'shelf.progress' && payload)
      showProgress(`${payload.stage} items`, payload.done / (payload.total || 1));
  });
}
