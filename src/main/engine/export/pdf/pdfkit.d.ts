/** The part of pdfkit that is used, much of which its published types leave out. */
declare module 'pdfkit' {
  export interface Reference {
    data: Record<string, unknown>;
    end(content?: Buffer): void;
  }

  export interface Outline {
    addItem(title: string): Outline;
  }

  export default class PdfDocument {
    constructor(options: object);
    page: {
      dictionary: Reference;
      xobjects: Record<string, Reference>;
      fonts: Record<string, Reference>;
    };
    outline: Outline;
    /** The document's catalog. */
    _root: Reference;
    addPage(options: { size: [number, number]; margin: number }): void;
    addContent(operators: string): void;
    ref(dictionary: object): Reference;
    /** It is a stream, which this empties. */
    read(): Buffer | null;
    end(): void;
  }
}
