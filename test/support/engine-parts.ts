import { Engine } from '../../src/main/engine/engine.ts';

/** An engine whose stores, and whose items' parts, can be reached behind the facade. */
export function engineWithParts(services) {
  return Object.assign(new Engine(services), {
    services,
    open: (paths, options = {}) => services.loader.open(paths, options),
    load: (id, item) => services.loader.loadForVisitor(id, item, () => {}),
  });
}
