import { availableParallelism } from 'node:os';
import type { HandlersOf } from '../../../shared/contract/index.ts';
import { textInputs } from '../../../shared/contract/text.ts';
import { parseQuery } from '../../../shared/text/search.ts';
import type { Services } from '../services.ts';

export function textHandlers({
  item: itemOf,
  languages,
}: Services): Omit<HandlersOf<typeof textInputs>, 'text.page' | 'text.words' | 'text.hits'> {
  return {
    'text.status': ({ item }) => {
      const { text } = itemOf(item);
      void text.read();
      return text.status();
    },
    'text.search': ({ item, query }) => {
      const loaded = itemOf(item);
      loaded.indexForSearch();
      return loaded.search.pages(parseQuery(query));
    },
    'text.recognise': async ({ item, language, from }) => {
      // Half the cores, as the user goes on reading.
      const processes = Math.ceil(availableParallelism() / 2);
      itemOf(item).text.startRecognising(await languages.find(language), from, processes);
    },
    'text.stop': ({ item }) => itemOf(item).text.stopRecognising(),
    'languages.list': () => languages.names(),
    'languages.add': ({ path }) => languages.add(path),
  };
}
