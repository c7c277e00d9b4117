/** The Internet Archive client, which is all of Zipleaf that goes online. Import it on first use. */
export type { Route } from './agents.ts';
export { RunEnded } from './answers.ts';
export { Connection } from './connection.ts';
export { fetchItem, sizeOf } from './fetch-item.ts';
export { planItem } from './plan.ts';
export { getRecord } from './record.ts';
export { listItems, searchBooks } from './search.ts';
