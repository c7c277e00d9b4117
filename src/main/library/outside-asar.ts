/**
 * Only Electron can read the app.asar of an installed Zipleaf. A path that is handed to a worker
 * must name the unpacked copy beside it. Any other path is returned as it is.
 */
export function outsideAsar(path: string): string {
  return path.replace(/^(.*[\\/]app\.asar)(?=$|[\\/])/s, '$1.unpacked');
}
