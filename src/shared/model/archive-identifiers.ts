/** How the Internet Archive names its items. */

export const ARCHIVE_URL = 'https://archive.org';

/** It starts with no dot and holds no slash, so it is safe as the name of a folder. */
const IDENTIFIER = /^[\w@][\w.@-]{0,199}$/;
const ADDRESS =
  /^(?:https?:\/\/)?(?:[\w-]+\.)*archive\.org\/(?:details|download|stream|embed|metadata|compress|\d+\/items)\/([^/?#]+)/i;

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text);
}

/** The item that an archive.org address leads to, or into. The address itself is never asked for. */
export function identifierInAddress(text: string): string | undefined {
  const identifier = ADDRESS.exec(text.trim())?.[1];
  return identifier && isIdentifier(identifier) ? identifier : undefined;
}
