/** German, model-translated. */
import { counter } from '../numbers.ts';

const count = counter('de');
const photoCount = (number: number): string => count(number, { one: '# Foto', other: '# Fotos' });

export const photos = {
  name: 'Fotos',
  count: photoCount,
  show: 'Anzeigen',
  all: 'Alle',
  favourites: 'Favoriten',
  groupings: { albums: 'Alben', people: 'Personen', places: 'Orte' },
  hidden: 'Ausgeblendet und gelöscht',
  hiddenHint: 'Was Ihre Exporte als gelöscht, archiviert, ausgeblendet oder gesperrt kennzeichnen.',
  zoom: 'Zoom',
  levels: { years: 'Jahre', months: 'Monate', days: 'Tage' },
  scrubber: 'Datum',
  search: 'Fotos durchsuchen',
  searchAll: 'Alle Fotos durchsuchen',
  searchHint: 'Person, Ort, Text oder Datum',
  showAll: (number: number): string =>
    number === 1 ? 'In Fotos anzeigen' : `Alle ${photoCount(number)} anzeigen`,
  reading: 'Ihre Alben werden gelesen …',
  ownAlbums: 'Ihre Alben',
  exportedAlbums: 'Aus Ihren Exporten',
  otherPlaces: 'Andere Orte',
  empty: {
    all: 'Hier erscheinen die Bilder aller Alben der Bibliothek. Öffnen Sie eine ZIP-Datei oder einen Ordner.',
    favourites: (key: string): string =>
      `Drücken Sie ${key} auf einem Foto oder klicken Sie auf seinen Stern, damit es hier erscheint.`,
    hidden: 'Nichts ist ausgeblendet oder gelöscht.',
    own: 'Dieses Album ist leer. Wählen Sie Fotos aus und dann „Zu einem Album hinzufügen“.',
    albums: 'Wählen Sie Fotos aus und dann „Zu einem Album hinzufügen“.',
    people: 'Keine Datei nennt die Personen auf ihrem Bild.',
    places: 'Kein Foto nennt seinen Aufnahmeort.',
  },
  showVersions: 'Originale, RAW-Dateien und Videos einzeln anzeigen',
  edited: (original: string): string => `Bearbeitung von ${original}`,
  original: 'Original',
  edit: 'Bearbeitung',
  where: (path: string): string => `In ${path}`,
};

export const stars = {
  added: (number: number): string =>
    number === 1 ? 'Zu Favoriten hinzugefügt' : `${photoCount(number)} zu Favoriten hinzugefügt`,
  removed: (number: number): string =>
    number === 1 ? 'Aus Favoriten entfernt' : `${photoCount(number)} aus Favoriten entfernt`,
};

export const albums = {
  add: (number: number): string => `${photoCount(number)} zu einem Album hinzufügen`,
  newTitle: 'Titel eines neuen Albums',
  create: 'Erstellen',
  added: (title: string): string => `Zu „${title}“ hinzugefügt`,
  removed: (title: string): string => `Aus „${title}“ entfernt`,
  moved: 'Verschoben',
  reorderHint: 'Zum Ordnen Fotos ziehen',
  numberFiles: 'Dateien nummerieren, damit die Reihenfolge bleibt',
  actions: 'Album',
  rename: 'Album umbenennen …',
  delete: 'Album löschen',
  deleted: (title: string): string => `„${title}“ gelöscht`,
};
