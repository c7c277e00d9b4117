import { expect, test } from 'vitest';
import { seriesOf } from '../../src/main/items/series/series.ts';
import { arrange } from '../../src/renderer/screens/shelf/arrange.ts';
import { DEFAULT_ARRANGEMENT } from '../../src/shared/contract/shelf.ts';

function itemCalled(title) {
  const item = { id: title, title, path: `/Ferry ${title}.cbz`, kind: 'comic', volume: null };
  return { ...item, series: seriesOf({ ...item, metadata: {} }) };
}

test.for([
  ['by volume, then number', ['v1 c9', 'v1 c10', 'v2 c1', 'v10', 'c3']],
  ['a run over several years', ['1 (1998)', '2', '3 (1999)', '40 (2004)', '41']],
  ['runs by their first year', ['(1998) 1', '(1998) 2', '(1998) 4', '(2016) 1', '(2016) 5']],
  ['runs that share no number', ['2 (1998)', '4 (1998)', '1 (2016)', '3 (2016)']],
  ['runs that meet in one year', ['1 (2015)', '9 (2015)', '10 (2016)', '1 (2016)', '2 (2017)']],
  ['volumes that were reissued out of order', ['v1 (2020)', 'v2 (2018)', 'v3 (2019)']],
  ['issue 0, published later', ['000 (1994)', '001 (1990)', '002 (1990)', '050 (1995)']],
  ['issue 0 of a second run', ['1 (1998)', '2 (1998)', '0 (2016)', '1 (2016)']],
  ['chapter 0 before the volumes, and a special last', ['c000', 'v1 c1', 'c9', 'SP01']],
  ['two runs of volumes', ['v1 (2005)', 'v2 (2006)', 'v1 (2019)', 'v2 (2019)']],
])('a stack is ordered: %s', ([, titles]) => {
  for (const given of [titles.toReversed(), titles.toSorted()]) {
    const stacks = arrange(given.map(itemCalled), DEFAULT_ARRANGEMENT);
    expect(stacks.map(({ items }) => items.map(({ title }) => title))).toEqual([titles]);
  }
});
