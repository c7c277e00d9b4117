/** Tells a document's title from what programs put in its place. */

const EXTENSIONS =
  'pdf|docx?|dotx?|rtf|txt|od[tpsg]|xlsx?|pptx?|pub|vsdx?|wpd|pages|indd|idml|qx[dp]|pmd|p65|fm|' +
  'ai|psd|cdr|eps|ps|prn|dvi|tex|md|html?|epub|djvu?|dwg|jpe?g|png|tiff?|gif|bmp|tmp|cb[zr]';

const PLACEHOLDERS =
  'untitled|no title|title|unknown|none|null|n/a|no name|noname|unnamed|default|blank|new|print|' +
  'anonymous|unspecified|insert title here|diapositiv[ae]|folie|mappe|präsentation|présentation|' +
  'doc|document|pdf|layout|slide|sheet|presentation|publication|scan|scanned|image|img|file|' +
  'unbenannt|ohne titel|dokument|sans titre|sans nom|sin título|sem título|senza titolo|documento|' +
  'naamloos|namnlös|bez názvu|bez tytułu|без названия|без имени|документ|無題|名称未設定|无标题|未命名|제목 없음';

const NOT_TITLES = [
  // The stamp of a program or a print driver.
  /^(?:microsoft(?: office)? (?:word|powerpoint|excel|publisher|visio|outlook)|visio|acrobat distiller|(?:libre|open|neo)office(?:\.org)? \w+)\s*[-–]/i,
  /\S [-–] (?:notepad|wordpad|(?:libre|open|neo)office(?:\.org)? \w+|google (?:docs|sheets|slides))$/i,
  /\.qx[dp]_|^layout \d+ \(page|^book\d$/i,
  /^(?:powerpoint[- ]\p{L}+|\p{L}+(?: de| di| do)? powerpoint|full page (?:photo|fax print)(?: print)?)$/iu,
  /^(?:(?:scanned|created|converted|printed) (?:by|with|using) .+|camscanner\b.*|adobe scan\b.*\d)$/i,
  new RegExp(`^[(<[]?(?:(?:${PLACEHOLDERS})[ _-]?){1,3}[\\d _()-]*[)>\\]]?$`, 'iu'),
  // A path or an address. A lone slash may well be part of a title.
  /^(?:[a-z]:[\\/]|\\\\|~?\/[^\s/]+\/|\.\.?[\\/]|(?:file|https?):\/)|\\.*\\/i,
  new RegExp(`\\S\\.(?:${EXTENSIONS})\\)?$`, 'i'),
  // A hash, text that was left in hexadecimal, or a UUID.
  /^(?=.*\d)<?[\da-f]{16,}>?$/i,
  /^(?:urn:)?(?:uuid:)?\{?[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\}?$/i,
  /^[^\p{L}\p{N}]*$/u,
];

export function isRealTitle(title: string): boolean {
  return !NOT_TITLES.some((pattern) => pattern.test(title));
}
