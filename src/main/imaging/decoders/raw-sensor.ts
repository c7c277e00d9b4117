/** Tells a camera's sensor data from pictures, in files that are framed as TIFF. */
import { type Directory, numbersOf, readDirectories, TAG } from './tiff-directories.ts';

/** A colour filter array, and linear raw. */
const SENSOR_PHOTOMETRICS = [32803, 34892];
/** Sony, Epson, Samsung, Samsung, Nikon, Kodak and Pentax. */
const SENSOR_COMPRESSIONS = [32767, 32769, 32770, 32772, 34713, 65000, 65535];

function holdsSensorData(directory: Directory): boolean {
  const [photometric = 0] = numbersOf(directory.get(TAG.photometric));
  const [compression = 0] = numbersOf(directory.get(TAG.compression));
  return SENSOR_PHOTOMETRICS.includes(photometric) || SENSOR_COMPRESSIONS.includes(compression);
}

/** NEF, ARW, DNG, PEF and others start as any TIFF does. */
export function isRawTiff(bytes: Buffer): boolean {
  return readDirectories(bytes).some((one) => one.has(TAG.dngVersion) || holdsSensorData(one));
}

/** Where sensor data starts. A lossy DNG keeps it as ordinary JPEG. */
export function sensorOffsets(directories: Directory[]): Set<number> {
  const fields = directories
    .filter(holdsSensorData)
    .flatMap((directory) => [directory.get(TAG.stripOffsets), directory.get(TAG.tileOffsets)]);
  return new Set(fields.flatMap(numbersOf));
}
