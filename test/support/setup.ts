import * as fc from 'fast-check';
import { beforeEach } from 'vitest';
import { skipWith } from './tools.ts';

fc.configureGlobal({ seed: 1852, numRuns: 200 });
beforeEach(({ skip }) => skipWith(skip));
