/** What is on screen, kept where a reload will find it, such as the one after a crash. */
import type { ItemState, ItemStore } from './item.ts';
import type { OpenOptions } from './load-item.ts';

const SESSION_KEY = 'open-item';

export interface Session {
  /** The items that were opened together, each as its paths. None on the shelf. */
  items: string[][];
  current: number;
  options: OpenOptions;
}

export const NO_SESSION: Session = { items: [], current: 0, options: {} };

export function savedSession(): Session | null {
  return JSON.parse(sessionStorage.getItem(SESSION_KEY) ?? 'null') as Session | null;
}

export function saveSession(session: Session): void {
  sessionStorage.setItem(SESSION_KEY, JSON.stringify(session));
}

/** Saves the page and the screen as they change. The password is left out. Returns the function that stops it. */
export function keepSession(item: ItemStore, { items, current, options }: Session): () => void {
  const { volume, joins } = options;
  const save = ({ position, screen, photos }: ItemState): void =>
    // A photo has another index each time that its list is opened.
    saveSession({
      items,
      current,
      options: photos ? {} : { volume, joins, page: position, screen },
    });
  save(item.getState());
  return item.subscribe((now, before) => {
    if (now.position !== before.position || now.screen !== before.screen) save(now);
  });
}
