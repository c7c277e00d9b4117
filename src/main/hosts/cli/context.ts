import type { Launch } from '../../../shared/contract/items.ts';
import type { ServeOptions } from '../../../shared/contract/serving.ts';
import type { AppContext } from '../host.ts';

/** What every command is given. The two functions run other hosts until they end. */
export interface Context extends AppContext {
  runInBrowser: (launch: Launch, opensWindow: boolean) => Promise<void>;
  serve: (sources: string[], options: ServeOptions) => Promise<void>;
}
