// The work of `npm run installers`, once the project is installed and built. It needs Node 24.
import { join, relative } from 'node:path';
import { writeIcons } from './icons.js';
import { writeLinuxPackages } from './linux-packages.js';
import { ROOT, run } from './setup.js';

const args = process.argv.slice(2);
const [icons, output] = [join(ROOT, 'out/icons'), join(ROOT, 'dist')];

await writeIcons(icons);
const builder = 'node_modules/electron-builder/cli.js';
if (!run(process.execPath, [builder, '--publish', 'never', ...args])) process.exit(1);

if (process.platform === 'linux' && !args.includes('--dir')) {
  console.error('Compressing the packages…');
  const app = join(output, `linux${process.arch === 'x64' ? '' : `-${process.arch}`}-unpacked`);
  for (const path of writeLinuxPackages({ app, icons: join(icons, 'linux'), output }))
    console.log(relative(ROOT, path));
}
