/** The Internet Archive's services on loopback: a front server, a data node, and their faults. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { resolved } from './files.ts';

export const md5 = (bytes) => createHash('md5').update(bytes).digest('hex');
const json = (response, value) => response.end(JSON.stringify(value));

/** Each takes the place of one answer. On the data node, `body` is what would have been sent. */
export const faults = {
  status:
    (status, headers = {}, body = '') =>
    ({ response }) =>
      response.writeHead(status, headers).end(body),
  json:
    (value) =>
    ({ response }) =>
      json(response, value),
  text:
    (text) =>
    ({ response }) =>
      response.end(text),
  cut:
    (bytes) =>
    ({ response, start, body }) =>
      start().write(body.subarray(0, bytes), () => response.socket.end()),
  stall:
    (bytes) =>
    ({ start, body }) =>
      start().write(body.subarray(0, bytes)),
  silence: () => undefined,
  ignoreRange: ({ response, whole }) => response.end(whole),
  corrupt: ({ start, body }) => start().end(Buffer.from(body).fill(33, 0, 1)),
};

async function listen(handle) {
  const server = createServer(handle).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { server, url: `http://127.0.0.1:${server.address().port}` };
}

function matches({ metadata }, query) {
  const [, collection] = /collection:(\S+)/.exec(query) ?? [];
  const [, contributor] = /contributor:\((".*")\)/.exec(query) ?? [];
  const [, from, until] = /oai_updatedate:\[(\S+) TO (\S+)\]/.exec(query) ?? [];
  const words = /^\((.*?)(?: OR identifier:.*)?\) AND/.exec(query)?.[1].split(' AND ') ?? [];
  const text = `${metadata.title} ${metadata.creator}`.toLowerCase();
  return (
    (!collection || [metadata.collection].flat().includes(collection)) &&
    (!contributor || metadata.contributor === JSON.parse(contributor)) &&
    (!from || (metadata.updatedate >= from && metadata.updatedate <= until)) &&
    words.every((word) => text.includes(JSON.parse(word).toLowerCase()))
  );
}

export async function startArchive() {
  const items = new Map();
  const planned = [];
  const requests = [];
  let views = 0;

  /** Logs the request, and lets the first fault that waits for it answer. */
  const intercept = (request, path, parts) => {
    requests.push({ path, headers: request.headers, at: performance.now() });
    const at = planned.findIndex(({ match }) => path.includes(match));
    if (at >= 0) planned.splice(at, 1)[0].fault(parts);
    return at >= 0;
  };

  const node = await listen((request, response) => {
    const path = decodeURIComponent(request.url);
    const [, identifier, name] = /^\/0\/items\/([^/]+)\/(.+)$/.exec(path);
    const item = items.get(identifier);
    const whole = item?.files.get(name);
    if (!whole) return response.writeHead(404).end();
    const from = Number(/^bytes=(\d+)-$/.exec(request.headers.range ?? '')?.[1] ?? 0);
    const body = whole.subarray(from);
    const range = from && { 'content-range': `bytes ${from}-${whole.length - 1}/${whole.length}` };
    const start = () =>
      response.writeHead(from ? 206 : 200, { 'content-length': body.length, ...range });
    if (intercept(request, path, { response, start, body, whole })) return;
    if (item.listed[name]?.private) return response.writeHead(403).end();
    if (from > 0 && body.length === 0) return response.writeHead(416).end();
    start().end(body);
  });

  const record = ({ metadata, files, listed, top }) => ({
    metadata,
    files: [...files].map(([name, bytes]) => ({
      name,
      // The list's entry for itself has no size, and an MD5 that never matches.
      ...(name.endsWith('_files.xml')
        ? { md5: md5(`${bytes}?`) }
        : { size: `${bytes.length}`, md5: md5(bytes) }),
      ...listed[name],
    })),
    ...top,
  });

  const front = await listen((request, response) => {
    const { pathname, searchParams: query } = new URL(request.url, front.url);
    if (pathname.startsWith('/download/')) {
      if (query.get('cnt') !== '0') views++;
      const location = node.url + pathname.replace('/download', '/0/items');
      return response.writeHead(302, { location }).end();
    }
    if (
      intercept(request, `${pathname}?${[...query].map((pair) => pair.join('=')).join('&')}`, {
        response,
      })
    )
      return;
    if (pathname.startsWith('/metadata/')) {
      const item = items.get(decodeURIComponent(pathname.slice('/metadata/'.length)));
      return json(response, item ? record(item) : {});
    }
    const found = [...items.values()]
      .filter((item) => matches(item, query.get('q')))
      .map(({ metadata }) => metadata);
    if (pathname === '/advancedsearch.php') {
      const rows = Number(query.get('rows'));
      const end = rows * Number(query.get('page'));
      if (end > 10_000) return json(response, { error: '[DEEP_PAGING] Too deep' });
      return json(response, {
        response: { numFound: found.length, docs: found.slice(end - rows, end) },
      });
    }
    const [start, count] = [Number(query.get('cursor')), Number(query.get('count'))];
    if (!(count >= 100 && count <= 10_000)) return json(response, { error: 'bad count' });
    json(response, {
      items: found.slice(start, start + count).map(({ identifier }) => ({ identifier })),
      total: found.length,
      cursor: start + count < found.length ? `${start + count}` : undefined,
    });
  });

  return {
    url: front.url,
    requests,
    /** How many downloads would have counted as views of their item. */
    views: () => views,
    /** `listed` overrides what the record says of a file, and `top` adds keys to the record. */
    async add(identifier, files = {}, { listed = {}, top = {}, ...metadata } = {}) {
      items.set(identifier, {
        metadata: { identifier, ...metadata },
        files: new Map(await resolved(files)),
        listed,
        top,
      });
    },
    /** The next requests whose path holds `match` meet these faults, one each. */
    fail: (match, ...each) => planned.push(...each.map((fault) => ({ match, fault }))),
    /** The files asked for since the last call, each with its Range if it had one. */
    takeDownloads: () =>
      requests
        .splice(0)
        .filter(({ path }) => path.startsWith('/0/items/'))
        .map(({ path, headers }) =>
          [path.split('/').slice(4).join('/'), headers.range ?? []].flat().join(' '),
        ),
    close() {
      for (const { server } of [front, node]) server.close().closeAllConnections();
    },
  };
}

/** A fixture for either test runner. */
export const archiveFixture = async ({}, use) => {
  const archive = await startArchive();
  await use(archive);
  archive.close();
};
