// `npm run notices`: brings NOTICES.md up to date.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { noticesText } from './notices.js';
import { installAndBuild, ROOT } from './setup.js';

installAndBuild();
writeFileSync(join(ROOT, 'NOTICES.md'), noticesText());
