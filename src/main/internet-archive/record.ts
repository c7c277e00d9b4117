/** What `/metadata/ID` says of an item. */
import type { FoundBook } from '../../shared/contract/fetching.ts';
import { ZipleafError } from '../../shared/errors.ts';
import { isIdentifier } from '../../shared/model/archive-identifiers.ts';
import { TemporaryError } from './answers.ts';
import type { Connection } from './connection.ts';
import { countOf, describeBook, fieldsOf, isTrue, textOf, textsOf } from './loose-json.ts';

export interface RemoteFile {
  name: string;
  size: number | undefined;
  md5: string | undefined;
  /** Changes whenever the file does, even where `md5` cannot be used. */
  version: string;
  isPrivate: boolean;
  /** Someone uploaded it, and the Archive did not make it from another file. */
  isOriginal: boolean;
}

export interface ItemRecord extends FoundBook {
  isApproved: boolean;
  isRestricted: boolean;
  isCollection: boolean;
  mediaType: string | undefined;
  files: RemoteFile[];
}

function readFile(identifier: string, listed: unknown): RemoteFile[] {
  const fields = fieldsOf(listed);
  const name = textOf(fields.name);
  if (!name) return [];
  const [size, md5] = [countOf(fields.size), textOf(fields.md5)?.toLowerCase() || undefined];
  const version = md5 ?? `${size}:${textOf(fields.mtime)}`;
  // The list of files cannot hold its own size and checksum, whatever it claims.
  const facts =
    name === `${identifier}_files.xml` ? { size: undefined, md5: undefined } : { size, md5 };
  const isOriginal = (textOf(fields.source) ?? 'original') === 'original';
  return [{ name, ...facts, version, isPrivate: isTrue(fields.private), isOriginal }];
}

function readRecord(identifier: string, answer: unknown): ItemRecord {
  const item = fieldsOf(answer);
  if (isTrue(item.is_dark)) throw new ZipleafError('unreadable', { key: 'dark' });
  if (item.error)
    throw new TemporaryError({ key: 'serverSays', detail: textOf(item.error) ?? 'error' });
  if (!item.metadata && !item.files) throw new ZipleafError('not-found', { key: 'noSuchItem' });

  const metadata = fieldsOf(item.metadata);
  const files = [item.files].flat().flatMap((listed) => readFile(identifier, listed));
  return {
    ...describeBook(identifier, metadata),
    isApproved: textsOf(metadata.curation).some((text) => text.includes('[state]approved[/state]')),
    isRestricted: isTrue(metadata['access-restricted-item']),
    isCollection: isTrue(item.is_collection) || metadata.mediatype === 'collection',
    mediaType: textOf(metadata.mediatype),
    files: [...new Map(files.map((file) => [file.name, file])).values()],
  };
}

export async function getRecord(connection: Connection, identifier: string): Promise<ItemRecord> {
  // One that a search has given is about to become a folder's name.
  if (!isIdentifier(identifier)) throw new ZipleafError('bad-request', { key: 'notIdentifier' });
  return connection.json(`metadata/${encodeURIComponent(identifier)}`, identifier, (answer) =>
    readRecord(identifier, answer),
  );
}
