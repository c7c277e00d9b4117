/** What `zipleaf fetch` does, once its arguments are known to be good. */
import { about, type Cause, inEnglish } from '../../../../shared/causes.ts';
import type { Transfer } from '../../../../shared/contract/fetching.ts';
import { causeOf, messageOf } from '../../../../shared/errors.ts';
import { byteSize, numeral } from '../../../../shared/strings/numbers.ts';
import type { Engine } from '../../../engine/engine.ts';
import {
  Connection,
  fetchItem,
  getRecord,
  listItems,
  planItem,
  RunEnded,
  sizeOf,
} from '../../../internet-archive/index.ts';
import type { Candidate } from '../../../internet-archive/plan.ts';
import type { Filter } from '../../../internet-archive/search.ts';
import { clearProgress, print, showProgress, warn } from '../../../system/terminal.ts';
import { withEngine } from '../../host.ts';
import type { Context } from '../context.ts';

/** In a log, where a line cannot be rewritten. */
const LOG_PROGRESS_EVERY_MS = 10_000;

export interface FetchOptions extends Filter {
  into?: string;
  limit?: number;
  approved?: boolean;
  all?: boolean;
  verify?: boolean;
  dryRun?: boolean;
  retries: number;
  timeout: number;
  baseUrl: string;
}

const files = (number: number): string => `${numeral(number)} ${number === 1 ? 'file' : 'files'}`;

function progressPrinter(identifier: string): (transfer: Transfer) => void {
  let loggedAt = 0;
  return ({ done, total, bytesPerSecond }) => {
    const sizes = `${byteSize(done)} of ${byteSize(total)}, ${byteSize(bytesPerSecond)}/s`;
    if (process.stderr.isTTY) return showProgress(`${sizes}  ${identifier}`, done / (total || 1));
    if (done === 0 || Date.now() - loggedAt < LOG_PROGRESS_EVERY_MS) return;
    loggedAt = Date.now();
    warn(`${identifier}: ${sizes}`);
  };
}

function leftOutNotice({ leftOut: [first, ...others] }: Candidate): string {
  const more = others.length > 0 ? ` and ${numeral(others.length)} more` : '';
  return `left out ${first}${more}, uploaded beside its books; --all takes every file`;
}

function list(plan: Candidate, title: string): void {
  print(
    `${plan.identifier}: ${files(plan.files.length)}, ${byteSize(sizeOf(plan.files))}: ${title}`,
    ...plan.files.map(({ path, size }) => `  ${path}${size ? ` (${byteSize(size)})` : ''}`),
  );
}

/** Returns whether every file is there. */
async function fetchAndShelve(
  engine: Engine,
  connection: Connection,
  plan: Candidate,
  { into = '.', verify }: FetchOptions,
): Promise<boolean> {
  const onWarning = (warning: Cause): void => warn(about(plan.identifier, warning));
  const { folder, readable, fetched, unchanged, receivedBytes, failures } = await fetchItem(
    connection,
    plan,
    { into, rereads: verify, onProgress: progressPrinter(plan.identifier), onWarning },
  );
  failures.forEach(onWarning);
  if (failures.length > 0) return false;

  showProgress(`indexing ${plan.identifier}`, 1);
  for (const path of readable) {
    // What was asked for is on disk and proven, so a book that will not open is no failed fetch.
    const warnings = await engine
      .addItem(path)
      .catch((error: unknown) => [{ key: 'notShelved', cause: causeOf(error) } as const]);
    warnings.forEach(onWarning);
  }
  clearProgress();
  print(
    `${folder}: ${files(fetched)} fetched (${byteSize(receivedBytes)}), ${unchanged} unchanged`,
  );
  return true;
}

async function listed(
  connection: Connection,
  options: FetchOptions,
): Promise<{ identifiers: string[]; shortfall?: Cause }> {
  const { collection, contributor, from, until, approved, limit } = options;
  if (!(collection ?? contributor ?? from ?? until)) return { identifiers: [] };
  // Approval shows only in an item's own record, so it is unknown how many must be looked at.
  const listing = await listItems(connection, options, approved ? Infinity : limit).catch(
    (error: unknown) => ({ identifiers: [], shortfall: causeOf(error) }),
  );
  if (listing.shortfall) warn(listing.shortfall);
  else if (listing.identifiers.length === 0) warn('no item matches');
  return listing;
}

/** Returns whether all went well. One item's failure stops the next only if that would meet it too. */
export async function runFetch(
  named: readonly string[],
  options: FetchOptions,
  context: Context,
): Promise<boolean> {
  const { baseUrl, retries, timeout, limit = Infinity, approved, all = false } = options;
  const connection = new Connection({
    baseUrl,
    env: context.env,
    retries,
    stallMs: Math.round(timeout * 1000),
    onRetry: ({ subject, cause, delayMs }) =>
      warn(`${subject}: ${inEnglish(cause)}; trying again in ${Math.ceil(delayMs / 1000)} s`),
  });
  const { identifiers, shortfall } = await listed(connection, options);

  const forEachItem = async (
    take: (plan: Candidate, title: string) => Promise<boolean>,
  ): Promise<boolean> => {
    let [taken, failed] = [0, 0];
    for (const identifier of new Set([...named, ...identifiers])) {
      if (taken >= limit) break;
      try {
        const record = await getRecord(connection, identifier);
        if (approved && !record.isApproved) {
          warn(`${identifier}: skipped, as it is not approved`);
          continue;
        }
        const plan = planItem(record, all);
        for (const cause of plan.refused) warn(`${identifier}: skipped ${inEnglish(cause)}`);
        if (plan.leftOut.length > 0) warn(`${identifier}: ${leftOutNotice(plan)}`);
        if (!(await take(plan, record.title)) || (all && plan.refused.length > 0)) failed++;
      } catch (error) {
        warn(`${identifier}: ${messageOf(error)}`);
        failed++;
        if (error instanceof RunEnded) {
          warn('Stopped. The same command goes on from here.');
          return false;
        }
      }
      taken++;
    }
    if (failed > 0 && taken > 1) warn(`${failed} of ${taken} items failed`);
    return failed === 0 && !shortfall;
  };

  if (!options.dryRun) {
    return withEngine(context, 0, (engine) =>
      forEachItem((plan) => fetchAndShelve(engine, connection, plan, options)),
    );
  }
  return forEachItem((plan, title) => {
    list(plan, title);
    return Promise.resolve(true);
  });
}
