/** Tells a caption that someone wrote from what cameras and programs put in its place. */
import { type ExifGroups, flatExif } from '../../../shared/model/item.ts';

const CAPTION_TAGS = ['ImageDescription', 'UserComment', 'XPComment', 'XPTitle'];
const BRAND =
  '(?:olympus|om system|sony|samsung|(?:konica )?minolta|konica|kodak|sanyo|pentax|ricoh|casio|' +
  'fujifilm|nikon|canon|panasonic|leica|kyocera|toshiba|epson|hp|ge|benq|vivitar|polaroid)';

/** Editors copy these from EXIF into IPTC and XMP. */
const CAMERA_STAMPS = [
  new RegExp(`^(?:${BRAND} )?digital (?:still )?(?:camera|image)$`, 'i'),
  new RegExp(`^${BRAND} (?:dsc|csc|camera(?: pictures)?)$`, 'i'),
  /^[A-Z]+ DIGITAL (?:STILL )?CAMERA$/,
  /^<.*(?:samsung|digimax|kenox|vluu).*>$/i,
  /^exif_jpeg/i,
  /^DCIM[\\/]/i,
];

const PLACEHOLDERS = [
  // Nothing but filler.
  /^[\s\p{P}0]*$/u,
  /^(?:default|untitled|unknown|none|null|n\/a|ascii|unicode|jpe?g|image|picture|camera|screenshot)$/i,
  /^(?:(?:image ?)?description|(?:user ?|binary )?comments?|my beautiful picture|applemark)$/i,
  /^(?:created with (?:the )?gimp|creator: gd-jpeg|lead technologies|intel\(r\) jpeg|file written by adobe)/i,
  /^(?:processed with (?:vsco|moldiv|rookie)|acd systems digital imaging|optimized by jpegmini)/i,
  new RegExp(`^${BRAND}$`, 'i'),
  /^ImageJ=/,
  // The shooting modes of Huawei's phones, and the flags of Oppo's.
  /^(?:dav|dig|cof|cnf|edf|mde|nor|nfd|ptr|rbt|rpt|bt[fhry]|fbt|[hs]dr|(?:oz|rb|r|bt|fbt)(?:nor|hdr|sdr|mdn|edf)\w{0,4}|smart(?:capture)?)$/,
  /^op(?:lus|po)_\d+$/,
  // A file's name, and a program's own data: JSON, XML, or a list of settings.
  /^\S+\.(?:jpe?g|heic|tiff?|png|dng)$/i,
  /^(?:\{\s*".*\}|<[?\w].*>)$/s,
  /^(?:[\w -]{1,40}[:=] ?[^\s;,:=]{0,40}[;,]\s*){3}/,
  /^(?:[\w-]{1,40}=\S{1,40}\s+){2}/,
];

function squeezed(text: string): string {
  return text.replace(/\s+/g, ' ');
}

export function isCameraStamp(text: string): boolean {
  return CAMERA_STAMPS.some((pattern) => pattern.test(squeezed(text)));
}

/** The first of EXIF's descriptions that is not boilerplate. */
export function exifCaption(groups: ExifGroups): string | undefined {
  const tags = flatExif(groups);
  const { Make = '', Model = '', Software = '' } = tags;
  const ownNames = [Make, Model, [Make, Model].join(' '), Software].map((name) =>
    squeezed(String(name)).toLowerCase(),
  );
  return CAPTION_TAGS.map((tag) => tags[tag])
    .filter((text) => typeof text === 'string')
    .find(
      (text) =>
        !isCameraStamp(text) &&
        !ownNames.includes(squeezed(text).toLowerCase()) &&
        !PLACEHOLDERS.some((pattern) => pattern.test(text)),
    );
}
