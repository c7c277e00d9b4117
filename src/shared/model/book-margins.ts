/**
 * A book's pages keep clear of the toolbar above them and the slider below, which would cover lines of
 * text. In CSS pixels. Photos and comics fill the window, and so does a book in a very low one.
 */
export function bookMargins(windowHeight: number): { top: number; bottom: number } {
  return windowHeight < 480 ? { top: 0, bottom: 0 } : { top: 56, bottom: 64 };
}
