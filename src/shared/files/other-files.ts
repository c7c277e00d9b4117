/** The files of an item that are not its pages. */
import { extensionOf, isArchiveName } from './names.ts';

export type OtherKind = 'video' | 'other';

export interface OtherFile {
  name: string;
  bytes: number;
  kind: OtherKind;
  /** Whether it may be handed to its own program. */
  canOpen: boolean;
}

const VIDEOS = [
  'mp4',
  'm4v',
  'mov',
  'mkv',
  'webm',
  'avi',
  'wmv',
  'mpg',
  'mpeg',
  'mts',
  'm2ts',
  '3gp',
];
const SOUNDS = ['mp3', 'm4a', 'aac', 'flac', 'ogg', 'opus', 'wav'];
/** None that can carry a script or a macro by its format's design, as HTML, SVG and .doc can. */
const DOCUMENTS = ['pdf', 'txt', 'epub', 'djvu', 'docx', 'xlsx', 'pptx'];
/** What scanners and taggers pack beside a comic's pages. */
const NOTES = [
  ...['xml', 'json', 'xmp', 'acbf', 'nfo', 'diz', 'md', 'rtf', 'doc', 'htm', 'html', 'css', 'js'],
  ...['url', 'ini', 'log', 'sfv', 'md5', 'par2', 'torrent'],
];

export function otherKindOf(name: string): OtherKind {
  return VIDEOS.includes(extensionOf(name)) ? 'video' : 'other';
}

export function isMediaOrDocument(name: string): boolean {
  return [VIDEOS, SOUNDS, DOCUMENTS].some((extensions) => extensions.includes(extensionOf(name)));
}

/** For a file that has no picture's name: whether only its content can tell what it is. */
export function hasUnknownExtension(name: string): boolean {
  return !isMediaOrDocument(name) && !isArchiveName(name) && !NOTES.includes(extensionOf(name));
}
