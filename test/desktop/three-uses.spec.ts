import { test } from '../support/desktop-test.ts';
import { testTheThreeUses } from '../support/three-uses.ts';

testTheThreeUses(test);
