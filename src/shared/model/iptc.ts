/** The IPTC application record's datasets that have a name, by their number. */
const IPTC_NAMES = {
  5: 'title',
  10: 'urgency',
  15: 'category',
  20: 'subcategories',
  25: 'subject',
  40: 'specialInstructions',
  55: 'cdate',
  80: 'authorByline',
  85: 'authorTitle',
  90: 'city',
  95: 'state',
  101: 'country',
  103: 'OTR',
  105: 'headline',
  110: 'source',
  115: 'photoSource',
  116: 'copyright',
  120: 'caption',
  122: 'captionWriter',
} as const;

export type IptcName = (typeof IPTC_NAMES)[keyof typeof IPTC_NAMES];

export function iptcName(dataset: number): string {
  const names: Partial<Record<number, string>> = IPTC_NAMES;
  return names[dataset] ?? `2#${String(dataset).padStart(3, '0')}`;
}
