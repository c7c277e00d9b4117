/** Archives in several parts, by the names that each archiver gives them. */

/** The part to open: the first, or of a split ZIP the last. A whole archive's is its own name. */
export function leadingPart(name: string): string {
  return name
    .replace(/(?<=\.part)\d+(?=\.rar$)/i, (digits) => '1'.padStart(digits.length, '0'))
    .replace(/\.r\d\d$/, '.rar')
    .replace(/\.z\d{2,}$/, '.zip')
    .replace(/(?<=\.\w{2,3})\.\d{3}$/, '.001');
}

/** NAME.7z.001, .002 and so on are one file, simply cut up. */
export function isCutUp(name: string): boolean {
  return /\.\w{2,3}\.001$/.test(name);
}

export function cutPartName(first: string, number: number): string {
  return first.slice(0, -3) + String(number).padStart(3, '0');
}

/** A name without its extension, or its part's number. */
export function archiveTitle(name: string): string {
  return name.replace(/(?<=.)(?:\.part\d+\.rar|\.tar\.\w{2,3}|\.\w{2,3}\.001|\.[^.]+)$/i, '');
}
