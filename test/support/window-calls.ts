import { dispatch } from '../../src/shared/contract/index.ts';
import { unwrap } from '../../src/shared/errors.ts';

/** Makes an engine's calls as a window does. */
export function callsOn(library) {
  const handlers = library.handlers({ onOpenFailed: () => undefined });
  return async (name, input = {}) => unwrap(await dispatch(handlers, name, input));
}

/** Opens Photos, or the export that `path` is a part of. */
export async function photosIn(call, path?) {
  const summary = await call('items.open', { paths: path ? [path] : [] });
  const item = summary.id;
  const names = (await call('photos.pictures', { item })).added.map(([name]) => name);
  const shown = async (view = { kind: 'all' }, query = '', more = {}) => {
    const refreshed = await call('photos.refresh', { item, from: names.length });
    names.push(...(refreshed?.added.map(([name]) => name) ?? []));
    const question = { item, view, query, language: 'en', isReversed: true, ...more };
    return (await call('photos.order', question)).indexes.map((index) => names[index]);
  };
  const at = (...wanted) => wanted.map((name) => names.indexOf(name));
  return { item, summary, shown, at };
}
