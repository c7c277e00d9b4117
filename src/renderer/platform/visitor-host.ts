/** What a visitor makes stays in their browser. These answer the calls that would store it. */
import {
  type CallHandlers,
  type CallName,
  dispatch,
  type EngineEvent,
  type Input,
  type Output,
} from '../../shared/contract/index.ts';
import { usableSettings, valuesAfter } from '../../shared/contract/settings.ts';
import { arrangementSchema } from '../../shared/contract/shelf.ts';
import { type Bookmark, isSameSpot, type Spot } from '../../shared/model/item.ts';
import { withChanges } from '../../shared/model/view-changes.ts';
import { english } from '../../shared/strings/en/index.ts';
import { strings } from '../../shared/strings/index.ts';
import { createEngine } from './engine.ts';
import type { Host } from './host.ts';
import { migrateRecords, read, record, recordOf, update } from './visitor-storage.ts';

type Ask = <Name extends CallName>(name: Name, input: Input<Name>) => Promise<Output<Name>>;

function bookmarksBut(item: string, spot: Spot): Bookmark[] {
  return (recordOf(item).bookmarks ?? []).filter((bookmark) => !isSameSpot(bookmark, spot));
}

export function localCalls(ask: Ask, onShelfChanged: () => void): Partial<CallHandlers> {
  const undos: (() => void)[] = [];
  const truncated = new Set<string>();
  return {
    'launch.take': () =>
      ask('visit.launch', {
        path: location.pathname,
        within: (history.state as { within?: string } | null)?.within,
      }),
    'items.open': async (input) => {
      const summary = await ask('items.open', input);
      migrateRecords([summary.id]);
      if (summary.isTruncated) truncated.add(summary.id);
      const {
        position = summary.position,
        depth,
        view = {},
      } = input.joins ? {} : recordOf(summary.id);
      // The server names the album of everything, and does not know the visitor's language.
      const isEverything = summary.title === english.visiting.everything;
      const title = isEverything ? strings.visiting.everything : summary.title;
      return { ...summary, title, position, depth, view };
    },
    'progress.save': ({ item, index, depth }) =>
      record(item, { position: index, depth, openedAt: Date.now() }),
    'view.change': ({ item, changes }) =>
      record(item, { view: withChanges(recordOf(item).view ?? {}, changes) }),
    'progress.finish': ({ item }) => {
      if (!truncated.has(item)) record(item, { isFinished: true });
    },
    'bookmarks.list': ({ item }) => recordOf(item).bookmarks ?? [],
    'bookmarks.set': ({ item, ...bookmark }) =>
      record(item, { bookmarks: [...bookmarksBut(item, bookmark), bookmark] }),
    'bookmarks.remove': ({ item, ...spot }) =>
      record(item, { bookmarks: bookmarksBut(item, spot) }),
    'settings.get': () => usableSettings(read('settings')),
    'settings.set': (changes) =>
      update('settings', valuesAfter(usableSettings(read('settings')), changes)),
    'shelf.list': async () => {
      const { items, folders, arrangement } = await ask('shelf.list', {});
      migrateRecords(items.map(({ id }) => id));
      return {
        folders,
        arrangement:
          arrangementSchema.safeParse({ ...arrangement, ...read('shelf') }).data ?? arrangement,
        items: items.map((item) => {
          const { position = 0, depth, isFinished = false, openedAt = null } = recordOf(item.id);
          return { ...item, position, depth, isFinished, openedAt };
        }),
      };
    },
    'shelf.arrange': (changes) => update('shelf', changes),
    'shelf.setFinished': ({ ids, isFinished }) => {
      const before = new Map(ids.map((id) => [id, recordOf(id)]));
      for (const id of ids)
        record(id, { isFinished, ...(!isFinished && { position: undefined, depth: undefined }) });
      onShelfChanged();
      return undos.push(() => {
        for (const [id, { position, depth, isFinished: was }] of before)
          record(id, { isFinished: was, ...(!isFinished && { position, depth }) });
      });
    },
    'shelf.undo': ({ act }) => {
      undos[act - 1]?.();
      onShelfChanged();
    },
    // The server keeps no track of what any one visitor is looking at.
    'items.close': () => undefined,
    'items.cancel': () => undefined,
    'shelf.scan': () => undefined,
    'covers.want': () => undefined,
  };
}

/** The browser's host, for someone who is not the library's owner. */
export function asVisitor(host: Host, takesUploads: boolean): Host {
  const server = host.transport;
  const listeners = new Set<(event: EngineEvent) => void>();
  const own = localCalls(createEngine(server).call, () => {
    for (const listener of listeners) listener({ name: 'shelf.changed', payload: null });
  });
  return {
    ...host,
    visitor: { takesUploads },
    transport: {
      send: (name, input) => (name in own ? dispatch(own, name, input) : server.send(name, input)),
      listen(listener) {
        const stop = server.listen(listener);
        listeners.add(listener);
        return () => {
          stop();
          listeners.delete(listener);
        };
      },
    },
  };
}
