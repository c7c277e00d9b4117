/** One position in Paris, in each of the forms in which files record it. */
import { be, box, join, le, tiff } from './picture-files.ts';
import { jpeg, withSegment } from './pictures.ts';

export const ISO_6709 = '+48.8583+002.2944/';
export const xmpOf = (properties, children = '') =>
  `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description xmlns:exif="http://ns.adobe.com/exif/1.0/" xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" photoshop:Headline="Kept" ${properties}>${children}</rdf:Description></rdf:RDF></x:xmpmeta>`;
export const XMP = xmpOf('exif:GPSLatitude="48,51.498N" exif:GPSLongitude="2,17.664E"');
export const TAKEOUT = JSON.stringify({
  photoTakenTime: { timestamp: '1561896000' },
  geoData: { latitude: 48.8583, longitude: 2.2944 },
});

/** The GPS directory alone, to lie at `start` in a TIFF. */
export function gpsDirectory(start, pack = le, degrees = [488583, 22944]) {
  const field = (tag, at) => join(pack(2, tag, 5), pack(4, 3, start + 30 + at));
  const values = degrees.map((each) => pack(4, each, 10000, 0, 1, 0, 1));
  return join(pack(2, 2), field(2, 0), field(4, 24), pack(4, 0), ...values);
}

/** With a make, and the orientation of a photo that is turned. */
export function exifAt(signature = 'II*\0', degrees?) {
  const tags = (gps) => tiff({ 271: 'Ferry', 274: 6, 34853: gps }, signature);
  const start = tags(join()).length;
  return tags(gpsDirectory(start, signature[0] === 'M' ? be : le, degrees));
}

export const withExif = (file, exif = exifAt()) => withSegment(file, 0xe1, join('Exif\0\0', exif));
export const placedJpeg = async (number) => withExif(await jpeg(number));

/** Adds boxes to the index of a film that ends with its index. */
export function withMovieBoxes(film, ...boxes) {
  const start = film.lastIndexOf('moov') - 4;
  return join(film.subarray(0, start), box('moov', film.subarray(start + 8), ...boxes));
}

const FORMS = [le(4, 488583), be(4, 488583), '48.858', '48,51', '4851.49', '48;51'];

export function showsPosition(bytes) {
  return FORMS.some((form) => Buffer.from(bytes).includes(form));
}
