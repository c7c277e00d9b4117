import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect } from 'vitest';
import { worded } from '../support/causes.ts';
import { test } from '../support/engine-test.ts';
import { epub, novel, xhtml } from '../support/epub.ts';
import { zip } from '../support/files.ts';

const namesIn = ({ pages }) => pages.map(({ entry }) => basename(entry.name));
const svg = (href) => `<svg xmlns:xlink="x"><title>Art</title><image xlink:href="${href}"/></svg>`;
const empty = (...names) => Object.fromEntries(names.map((name) => [name, '']));

test('the pages are the pictures of the spine, however they are linked', async ({
  workspace,
  open,
}) => {
  const spine = empty(
    't/z%20z.xhtml',
    't/y.xhtml',
    'x.svg',
    'i/d.jpg',
    'blank.xhtml',
    'w.html',
    'v.xhtml',
  );
  const files = epub(spine, {
    't/z z.xhtml': xhtml('<p>&nbsp;<img alt="Cover" src="../i/g%20%C3%A9.jpg"/></p>'),
    't/y.xhtml': xhtml(svg('./../I/F.JPG')),
    'x.svg': svg('i/100%.png'),
    'blank.xhtml': xhtml(''),
    'w.html':
      '<html><head><meta charset=utf-8></head><body><img src="i/c.jpg"><img src="i/c.jpg"> 12</body></html>',
    'v.xhtml': xhtml('<div style="display: none">Hidden</div><img src="u.svg"/>'),
    'u.svg': svg('/OPS/i/b.jpg'),
    ...empty('i/g é.jpg', 'i/f.jpg', 'i/100%.png', 'i/d.jpg', 'i/c.jpg', 'i/b.jpg', 'i/a.jpg'),
  });
  const paths = [await workspace.file('a.bin', zip(files)), await workspace.folder('b', files)];
  for (const path of paths) {
    const item = await open(path);
    expect(namesIn(item)).toEqual(['g é.jpg', 'f.jpg', '100%.png', 'd.jpg', 'c.jpg', 'b.jpg']);
    expect(item).toMatchObject({ kind: 'comic', warnings: [], others: [{ name: 'OPS/i/a.jpg' }] });
  }
});

const EPUB_3 = {
  attributes: 'page-progression-direction="rtl"',
  metadata: `<dc:title>Part two</dc:title><dc:title id="t">Reed & Heron</dc:title>
    <meta refines="#t" property="title-type">main</meta><dc:creator>A</dc:creator>
    <meta property="belongs-to-collection" id="s">Marsh</meta>
    <meta refines="#s" property="group-position">2</meta>`,
  manifest:
    '<item href="2.jpg" properties="cover-image"/><item href="nav.xhtml" properties="nav"/>',
};
const EPUB_2 = {
  metadata: `<dc:title>Reed &amp; Heron</dc:title><dc:creator>A</dc:creator>
    <meta name="calibre:series" content="Marsh"/><meta name="calibre:series_index" content="2.0"/>
    <meta name="cover" content="i1"/><meta name="primary-writing-mode" content="horizontal-rl"/>`,
  manifest: '<item href="toc.ncx" media-type="application/x-dtbncx+xml"/>',
};

test.for([
  [3, EPUB_3],
  [2, EPUB_2],
])('EPUB %i gives metadata, cover, contents and sides', async ([, parts], { workspace, open }) => {
  const spine = {
    '1.jpg': 'properties="rendition:page-spread-center"',
    '2.jpg': 'properties="page-spread-right"',
    '3.jpg': 'properties="page-spread-left"',
  };
  const point = (title, src, inner = '') =>
    `<navPoint><navLabel><text>${title}</text></navLabel><content src="${src}"/>${inner}</navPoint>`;
  const files = {
    ...empty(...Object.keys(spine)),
    'nav.xhtml': xhtml(`<nav epub:type="landmarks"><ol><li><a href="1.jpg">Cover</a></li></ol></nav>
      <nav epub:type="toc"><ol><li><a href="2.jpg#top">Dawn</a>
      <ol><li><a href="3.jpg">Mist</a></li></ol></li></ol></nav>`),
    'toc.ncx': `<ncx><navMap>${point('Dawn', '2.jpg', point('Mist', '3.jpg'))}</navMap></ncx>`,
  };
  expect(await open(await workspace.file('a.epub', zip(epub(spine, files, parts))))).toMatchObject({
    ...{ title: 'Reed & Heron', direction: 'rtl', cover: 1, doublePages: [0] },
    metadata: { creator: ['A'], series: ['Marsh'], number: ['2'] },
    pages: [{ half: null }, { half: 'first' }, { half: 'second' }],
    contents: [
      { title: 'Dawn', level: 1, index: 1 },
      { title: 'Mist', level: 2, index: 2 },
    ],
  });
});

test('a colophon or a missing file costs a warning', async ({ workspace, open }) => {
  const pictures = empty(...Array.from({ length: 10 }, (_, at) => `${at}.jpg`));
  const files = epub(
    { ...pictures, ...empty('gone.xhtml', 'torn.xhtml', 'end.xhtml') },
    {
      ...pictures,
      'torn.xhtml': xhtml('<img src="no.jpg"/>'),
      'end.xhtml': xhtml('Printed in May'),
    },
  );
  const { pages, warnings } = await open(await workspace.file('a.epub', zip(files)));
  expect(pages).toHaveLength(10);
  expect(worded(warnings)).toEqual(
    ['gone.xhtml', 'no.jpg', 'end.xhtml'].map((name) => expect.stringContaining(name)),
  );
});

test('with a damaged OPF, the pictures are shown by name', async ({ workspace, open }) => {
  const files = { ...epub({}, empty('2.jpg', '1.jpg')), 'OPS/book.opf': '<package><metad' };
  const item = await open(await workspace.file('a.epub', zip(files)));
  expect(worded([namesIn(item), item.warnings])).toEqual([
    ['1.jpg', '2.jpg'],
    [expect.stringContaining('book.opf')],
  ]);
});

test('DRM is refused, but not a scrambled font', async ({ workspace, open }) => {
  const locked = (algorithm) =>
    zip({
      ...epub(empty('1.jpg'), empty('1.jpg')),
      'META-INF/encryption.xml': `<encryption><e:EncryptedData>
        <e:EncryptionMethod Algorithm="${algorithm}"/></e:EncryptedData></encryption>`,
    });
  await expect(
    open(await workspace.file('a.epub', locked('http://www.w3.org/2001/04/xmlenc#aes128-cbc'))),
  ).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringMatching(/^a.epub: .*DRM/),
  });
  const item = await open(
    await workspace.file('b.epub', locked('http://www.idpf.org/2008/embedding')),
  );
  expect(item.kind).toBe('comic');
});

test('an EPUB of text is refused, and can be handed to its own program', async ({
  workspace,
  open,
  openEngine,
}) => {
  const path = await workspace.file('novel.download', zip(novel(), { compress: false }));
  await expect(open(path)).rejects.toMatchObject({
    code: 'unsupported',
    message: expect.stringContaining('EPUB of text'),
  });
  expect((await open(await workspace.folder('unpacked', novel()))).kind).toBe('album');

  const handed = [];
  const handlers = openEngine().handlers({ openFile: async (copy) => handed.push(copy) });
  await handlers['others.openPath']({ path });
  const script = { path: await workspace.file('run.epub', '#!/bin/sh') };
  expect(await handlers['others.canOpenPath'](script)).toBe(false);
  await expect(handlers['others.openPath'](script)).rejects.toMatchObject({ code: 'unsupported' });
  expect(handed.map((copy) => [basename(copy), readFileSync(copy)])).toEqual([
    ['file.epub', readFileSync(path)],
  ]);
});

const opened = async ({ workspace, open }, bodies, files = {}) => {
  const pages = Object.fromEntries(bodies.map((body, at) => [`t/${at}.xhtml`, xhtml(body)]));
  const book = epub(empty(...Object.keys(pages)), {
    ...pages,
    ...empty('a.jpg', 'b.jpg', 'paper.jpg'),
    ...files,
  });
  return open(await workspace.file('a.epub', zip(book)));
};
const picture = (name, more = '') => `<img src="../${name}.jpg"/>${more}`;
const SHEET = '<link rel="stylesheet" href="../s/a.css"/>';

test.for([
  [
    'an attribute',
    ['a', 'b'].map((name) => `<div style="background: #fff url('../${name}.jpg')"/>`),
  ],
  [
    'a style element',
    ['a', 'b'].map((name) => `<style>body { background-image: url(../${name}.jpg) }</style>`),
  ],
  [
    'a sheet, by the rule that is the most particular',
    [`${SHEET}<div id="one" class="page"/>`, `${SHEET}<p class="two"><i class="page"/></p>`],
    `#one { background: url("../a.jpg") } /* .page { } */ .two .page { background: url(../b.jpg) }
     .page { background: url(../paper.jpg) } @media print { #one { display: none } }`,
  ],
  [
    'an element on paper, for a screen',
    ['a', 'b'].map((name) => `${SHEET}<p id="${name}"/>`),
    'body { background: url(../paper.jpg) } @media screen { #a { background: url( ../a.jpg ) } #b { background: url(../b.jpg) } }',
  ],
  [
    'no page that has a picture on it',
    [picture('a', SHEET), picture('b', SHEET)],
    'body { background: url(../paper.jpg) }',
  ],
])('pages are the backgrounds set by %s', async ([, bodies, css = ''], { workspace, open }) => {
  const item = await opened({ workspace, open }, bodies, { 's/a.css': css });
  expect([namesIn(item), item.warnings]).toEqual([['a.jpg', 'b.jpg'], []]);
});

test.for([
  ...[
    'opacity: 0.0',
    'color: transparent',
    'color: rgba(0, 0, 0, 0)',
    'visibility: hidden',
    'font-size: 0px',
    'position: absolute; left: -9999px',
    'z-index: -1',
    'clip: rect(0 0 0 0)',
  ].map((style) => `<p style="${style}"><b>Hello</b></p>`),
  `${SHEET}<p class="said">Hello</p>`,
  '<svg><text fill-opacity="0">Hello</text></svg>',
])('the invisible %s does not make a book of text', async (words, { workspace, open }) => {
  const bodies = [picture('a', words), picture('b', words)];
  const item = await opened({ workspace, open }, bodies, {
    's/a.css': '@import "b.css";',
    's/b.css': '@import url(a.css); body *.said { color: #0000 }',
  });
  expect([namesIn(item), item.warnings]).toEqual([['a.jpg', 'b.jpg'], []]);
});

test('a style sheet that is past the limit, or made to be slow, costs no page', async ({
  workspace,
  open,
}) => {
  const slow = `<p style="${`background:url(${' '.repeat(980)}x;`.repeat(50)}background:none;font-size:${'0'.repeat(900)}1"/>`;
  const item = await opened({ workspace, open }, [picture('a', SHEET + slow)], {
    's/a.css': ' '.repeat(9 * 2 ** 20),
  });
  expect([namesIn(item), worded(item.warnings)]).toEqual([
    ['a.jpg'],
    [expect.stringMatching(/a.css: .*8 MiB/)],
  ]);
});

test('a short comic may have a page of credits', async ({ workspace, open }) => {
  const item = await opened({ workspace, open }, [picture('a'), picture('b'), 'Drawn by Ann']);
  expect([namesIn(item), item.warnings.map(({ key }) => key)]).toEqual([
    ['a.jpg', 'b.jpg'],
    ['textNotShown'],
  ]);
});

test.for([
  ['a cover and a poem', [picture('a'), 'A short poem']],
  ['two plates and a story', [picture('a'), picture('b'), 'It rained. '.repeat(200)]],
  [
    'visible words on every picture',
    ['a', 'b'].map((name) =>
      picture(name, '<p style="font-size:0"><i style="font-size:1em">Hi</i></p>'),
    ),
  ],
  ['text on paper', Array(3).fill('<p style="background: url(../paper.jpg)">It rained.</p>')],
])('%s is a book of text', async ([, bodies], { workspace, open }) => {
  await expect(opened({ workspace, open }, bodies)).rejects.toMatchObject({
    cause: { key: 'textEpub' },
  });
});
