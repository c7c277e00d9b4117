import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TOOLS } from '../../scripts/test-tools.js';
import { ROOT } from '../support/cli.ts';

test('the hosted workflow installs every tool that npm test asks for', () => {
  const workflow = readFileSync(join(ROOT, '.github/workflows/ci.yml'), 'utf8');
  const [installed] = /apt-get install (?:.*\\\n)*.*/.exec(workflow);
  expect(installed.split(/\s+/)).toEqual(expect.arrayContaining(Object.values(TOOLS)));
});
