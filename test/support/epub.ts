export const xhtml = (body) =>
  `<?xml version="1.0"?>\n<!DOCTYPE html>\n<html xmlns="http://www.w3.org/1999/xhtml">
   <head><title>A page</title><style>img { width: 100% }</style></head><body>${body}</body></html>`;

/** An EPUB's files. `spine` maps each href to its itemref's attributes, and `files` lie beside the OPF. */
export function epub(spine, files, { metadata = '', manifest = '', attributes = '' } = {}) {
  const hrefs = Object.keys(spine);
  return {
    mimetype: 'application/epub+zip',
    'META-INF/container.xml': `<container><rootfiles><rootfile full-path="OPS/book.opf"
      media-type="application/oebps-package+xml"/></rootfiles></container>`,
    'OPS/book.opf': `<package xmlns:dc="http://purl.org/dc/elements/1.1/"><metadata>${metadata}</metadata>
      <manifest>${hrefs.map((href, at) => `<item id="i${at}" href="${href}"/>`).join('')}${manifest}</manifest>
      <spine ${attributes}>${hrefs.map((href, at) => `<itemref idref="i${at}" ${spine[href]}/>`).join('')}</spine></package>`,
    ...Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`OPS/${name}`, bytes])),
  };
}

export const novel = () =>
  epub({ '1.xhtml': '' }, { '1.xhtml': xhtml('<img src="a.jpg"/><p>It rained.</p>'), 'a.jpg': '' });
