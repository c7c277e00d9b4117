import { folderOf } from '../../../shared/files/names.ts';
import type { Named } from './volumes.ts';

/** The files beside a stack that describe its book. */
export interface Companions<File> {
  scandata: File | undefined;
  pageNumbers: File | undefined;
  marc: File | undefined;
  dublinCore: File | undefined;
  ofVolume: (suffix: string) => File | undefined;
}

export function findCompanions<File extends Named>(
  files: readonly File[],
  prefix: string,
  meta: File | undefined,
): Companions<File> {
  const file = (name: string): File | undefined => files.find((entry) => entry.name === name);
  const ofVolume = (suffix: string): File | undefined => file(prefix + suffix);
  const ofItem = (suffix: string): File | undefined =>
    file((meta?.name.replace(/_meta\.xml$/, '') ?? prefix) + suffix);
  const beside = (name: string): File | undefined =>
    file(folderOf(prefix) ? `${folderOf(prefix)}/${name}` : name);
  return {
    scandata: ofVolume('_scandata.xml') ?? beside('scandata.zip') ?? beside('scandata.xml'),
    pageNumbers: ofVolume('_page_numbers.json'),
    marc: ofItem('_marc.xml'),
    dublinCore: ofItem('_dc.xml'),
    ofVolume,
  };
}
