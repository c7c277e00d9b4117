/** Other people's viewers, on a page of another origin, against `zipleaf serve`. */
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { expect } from '@playwright/test';
import { workspaceTest } from '../support/browser-test.ts';
import { ROOT, startServer } from '../support/cli.ts';
import { meta } from '../support/items.ts';
import { mossesWithText } from '../support/ocr.ts';
import { quarters, toJp2 } from '../support/pictures.ts';
import { expectColour } from '../support/screen.ts';

const MARKUP = '<img src="x" class="live">';
const TYPES = { js: 'text/javascript', css: 'text/css', svg: 'image/svg+xml' };

/** `embed` serves a folder, and opens a page with these files of a package. It returns the server's address. */
const test = workspaceTest.extend({
  embed: async ({ page, workspace }, use) => {
    const stops = [];
    await use(async (folder, files) => {
      const server = await startServer(workspace, ['served', '--named-urls']);
      const tags = files.map((file) =>
        file.endsWith('.css')
          ? `<link rel="stylesheet" href="${file}">`
          : `<script src="${file}"></script>`,
      );
      const html = `<!doctype html><meta charset="utf-8">${tags.join('')}<div id="BookReader" style="height: 600px"></div>`;
      const site = createServer(async ({ url }, response) => {
        const body =
          url === '/'
            ? html
            : await readFile(`${ROOT}/node_modules/${folder}${url}`).catch(() => '');
        response
          .writeHead(body ? 200 : 404, {
            'Content-Type': TYPES[url.split('.').at(-1)] ?? 'text/html',
          })
          .end(body);
      }).listen(0, '127.0.0.1');
      stops.push(server.stop, () => site.close().closeAllConnections());
      await once(site, 'listening');
      await page.route(
        (url) => url.hostname !== '127.0.0.1',
        (route) => route.abort(),
      );
      // BookReader 4 asks for search and speech over HTTPS alone, so this stands in for a proxy.
      await page.route(
        (url) => url.protocol === 'https:' && url.hostname === '127.0.0.1',
        async (route) => {
          const { pathname, search } = new URL(route.request().url());
          await route.fulfill({
            response: await route.fetch({ url: new URL(pathname + search, server.url).href }),
          });
        },
      );
      await page.goto(`http://127.0.0.1:${site.address().port}/`);
      return server.url;
    });
    for (const stop of stops) await stop();
  },
});

test('OpenSeadragon shows a JPEG 2000 scan, and zooms into it by tiles', async ({
  page,
  workspace,
  embed,
}) => {
  await workspace.file('served/map.jp2', toJp2(await quarters(2100, 1300)));
  const url = await embed('openseadragon/build/openseadragon', ['openseadragon.min.js']);
  const answers = [];
  page.on(
    'response',
    (response) =>
      response.url().endsWith('default.jpg') && answers.push([response.status(), response.url()]),
  );
  await page.evaluate(async (url) => {
    const get = async (address) =>
      (await fetch(address, { headers: { Accept: 'application/ld+json;profile="x"' } })).json();
    const manifest = await get((await get(`${url}iiif/collection.json`)).items[0].id);
    const tileSources = `${manifest.items[0].items[0].items[0].body.service[0].id}/info.json`;
    const options = {
      drawer: 'canvas',
      showNavigationControl: false,
      crossOriginPolicy: 'Anonymous',
    };
    const viewer = window.OpenSeadragon({ id: 'BookReader', tileSources, ...options });
    await new Promise((resolve) => viewer.addHandler('open', resolve));
    viewer.viewport.fitBounds(viewer.viewport.imageToViewportRectangle(1500, 900, 600, 400), true);
  }, url);
  await expectColour(page.locator('canvas').first(), 4);
  await expect.poll(() => answers.join()).toContain('/2048,1024,52,276/52,276/');
  expect(answers.filter(([status]) => status !== 200)).toEqual([]);
});

const PLUGINS = ['search', 'text_selection', 'tts'].map((name) => `plugins/plugin.${name}.js`);
const JQUERY_1 = [
  'jquery-1.10.1',
  'jquery-ui-1.12.0.min',
  'jquery.browser.min',
  'dragscrollable-br',
  'jquery.colorbox-min',
  'jquery.bt.min',
];
const BOOK_READERS = {
  4: ['@internetarchive/bookreader', JQUERY_1.map((name) => `${name}.js`)],
  5: ['bookreader5', ['webcomponents-bundle.js', 'jquery-3.js']],
};

for (const [version, [name, libraries]] of Object.entries(BOOK_READERS))
  test(`BookReader ${version} shows, searches, selects and speaks a book, and runs none of its markup`, async ({
    page,
    workspace,
    embed,
  }) => {
    const files = mossesWithText();
    const escaped = MARKUP.replaceAll('<', '&lt;');
    await workspace.folder('served/mosses', {
      ...files,
      'mosses_meta.xml': meta({ title: `Moss ${escaped}` }),
      'mosses_scandata.xml': files['mosses_scandata.xml'].replace('>ii<', `>${escaped}<`),
    });
    const url = await embed(`${name}/BookReader`, [
      'BookReader.css',
      ...libraries,
      'BookReader.js',
      ...PLUGINS,
    ]);
    await page.evaluate(async (url) => {
      const spoken = (window.spoken = []);
      speechSynthesis.getVoices = () => [{ lang: 'en', name: 'Voice', default: true }];
      speechSynthesis.speak = ({ text }) => spoken.push(text);
      window.SpeechSynthesisUtterance = class extends EventTarget {
        constructor(text) {
          super();
          this.text = text;
        }
      };
      const { data } = await window.$.ajax(
        `${url}BookReader/BookReaderJSIA.php?id=mosses&itemPath=/mosses`,
        { dataType: 'jsonp' },
      );
      window.br = new window.BookReader({
        ...data.brOptions,
        imagesBaseURL: 'images/',
        flipSpeed: 0,
      });
      window.br.init();
    }, url);
    const leaf = (number) => page.locator(`.BRpageimage[src*="mosses_000${number}"]`).last();
    // BookReader drops a jump that comes while it is still turning.
    const turnTo = (index) =>
      expect
        .poll(() =>
          page.evaluate(
            (index) => window.br.currentIndex() === index || void window.br.jumpToIndex(index),
            index,
          ),
        )
        .toBe(true);
    await page.locator('.BRpageimage').first().waitFor();
    await turnTo(0);
    await expectColour(leaf(1), 1);

    await page.evaluate(() => window.br.search('peat', { goToFirstResult: true }));
    await expectColour(leaf(4), 4);
    await expect(
      page.locator('.BookReaderSearchHilite, .searchHiliteLayer rect').first(),
    ).toBeAttached();
    await expect(page.locator('.BRquery').first()).toContainText('<b>peat');
    await expect(page.locator('.BRwordElement', { hasText: 'Sphagnum' }).first()).toBeAttached();

    await turnTo(3);
    await page.evaluate(() =>
      window.br.plugins?.tts ? window.br.plugins.tts.start() : window.br.ttsStart(),
    );
    await expect
      .poll(() => page.evaluate(() => window.spoken))
      .toContain('The Sphagnum bog is a negative space.');
    await expect(page.locator('.BRtoolbarSectionTitle')).toContainText(`Moss ${MARKUP}`);
    await expect(page.locator('.live')).toHaveCount(0);
  });
