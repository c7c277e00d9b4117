import { expect, test } from 'vitest';
import { photoQueryParser } from '../../src/shared/text/photo-query.ts';

test.for([
  ['en', 'june 2019', ['2019-06-??']],
  ['en', '2019 JUN', ['2019-06-??']],
  ['en', 'lake 30th of June 2019 ada', ['lake', '2019-06-30', 'ada']],
  ['en', 'june 30, 2019', ['2019-06-30']],
  ['en', '2019-06', ['2019-06-??']],
  ['en', 'may', ['????-05-??']],
  ['en', '2018 2019', ['2018-??-??', '2019-??-??']],
  ['en', 'route 66 2019-13', ['route', '66', '2019 13']],
  ['de', 'März 2019', ['2019-03-??']],
  ['de', '30.6.2019', ['2019-06-30']],
  ['de', 'june 2019', ['2019-06-??']],
  ['es', 'junio de 2019', ['2019-06-??']],
  ['fr', '1er aout 2019', ['2019-08-01']],
  ['pt-BR', '3 de março de 2019', ['2019-03-03']],
  ['ru', 'июнь 2019', ['2019-06-??']],
  ['ru', '30 июня 2019 г.', ['2019-06-30']],
  ['ja', '2019年6月', ['2019-06-??']],
  ['zh-CN', '2019年 六月', ['2019-06-??']],
])('in %s, "%s" is %j', ([language, query, terms]) => {
  const parsed = photoQueryParser([language, 'en'])(query);
  expect(parsed.map(({ words, date }) => date ?? words.join(' '))).toEqual(terms);
});
