// `npm run installers`: builds this system's installers into dist/. Arguments go to electron-builder.
import { bundledNode } from '../bin/bundled-node.js';
import { installAndBuild, ROOT, run } from './setup.js';

installAndBuild();
const node = bundledNode(ROOT);
if (!node) {
  console.error('node_modules/node has no binary, and an installer decodes nothing without it.');
  console.error('Run npm rebuild node, with scripts on.');
  process.exit(1);
}
// In a process of its own, as it needs the Node and the packages that may only now be installed.
if (!run(node, ['scripts/pack.js', ...process.argv.slice(2)])) process.exit(1);
