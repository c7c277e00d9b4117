import { test } from '../support/browser-test.ts';
import { testTheThreeUses } from '../support/three-uses.ts';

testTheThreeUses(test);
