// `npm run installers`: builds this system's installers into dist/. Arguments go to electron-builder.
import { join } from 'node:path';
import { bundledNode } from '../bin/bundled-node.js';
import { installAndBuild, npm, ROOT } from './setup.js';

installAndBuild();
if (!bundledNode(ROOT)) {
  console.error('node_modules/node has no binary, and an installer decodes nothing without it.');
  console.error('Run npm rebuild node, with scripts on.');
  process.exit(1);
}

// Not at the top, as sharp may only now have been installed.
const { writeIcons } = await import('./icons.js');
await writeIcons(join(ROOT, 'out/icons'));
npm(['exec', '--no', '--', 'electron-builder', '--publish', 'never', ...process.argv.slice(2)]);
