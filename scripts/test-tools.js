/** What the tests run on Linux, and the Debian package of each. */
export const TOOLS = {
  // A desktop.
  Xvfb: 'xvfb',
  openbox: 'openbox',
  xdotool: 'xdotool',
  xrandr: 'x11-xserver-utils',
  xclip: 'xclip',
  'xdg-mime': 'xdg-utils',
  'update-desktop-database': 'desktop-file-utils',
  // What makes fixtures, and other people's readers for what Zipleaf writes.
  ddjvu: 'djvulibre-bin',
  exiftool: 'libimage-exiftool-perl',
  openssl: 'openssl',
  pdftotext: 'poppler-utils',
  qpdf: 'qpdf',
  readelf: 'binutils',
};
