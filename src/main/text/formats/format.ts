import type { PageText } from '../../../shared/text/model.ts';
import type { XmlElement } from '../xml/elements.ts';

export interface OcrFormat {
  isPage: (element: XmlElement) => boolean;
  /** The name of the picture that a page was read from, if the file gives it. */
  pictureName: (page: XmlElement) => string | undefined;
  /** Finds each page's start in the raw text, to count them without parsing. */
  pageStart: RegExp;
  toText: (page: XmlElement) => PageText;
}

export function named(wanted: string): (element: XmlElement) => boolean {
  return ({ name }) => name === wanted;
}

export function sizeAttributes({ attributes }: XmlElement): { width: number; height: number } {
  return { width: Number(attributes.width) || 0, height: Number(attributes.height) || 0 };
}
