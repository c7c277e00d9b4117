/** Spanish, model-translated. */
import { counter } from '../numbers.ts';

const count = counter('es');
const photoCount = (number: number): string => count(number, { one: '# foto', other: '# fotos' });

export const photos = {
  name: 'Fotos',
  count: photoCount,
  show: 'Mostrar',
  all: 'Todas',
  favourites: 'Favoritas',
  groupings: { albums: 'Álbumes', people: 'Personas', places: 'Lugares' },
  hidden: 'Ocultas y eliminadas',
  hiddenHint: 'Lo que tus exportaciones marcan como eliminado, archivado, oculto o bloqueado.',
  zoom: 'Zoom',
  levels: { years: 'Años', months: 'Meses', days: 'Días' },
  scrubber: 'Fecha',
  search: 'Buscar fotos',
  searchAll: 'Buscar en todas las fotos',
  searchHint: 'Persona, lugar, texto o fecha',
  showAll: (number: number): string =>
    number === 1 ? 'Mostrar en Fotos' : `Mostrar las ${photoCount(number)}`,
  reading: 'Leyendo tus álbumes…',
  ownAlbums: 'Tus álbumes',
  exportedAlbums: 'De tus exportaciones',
  otherPlaces: 'Otros lugares',
  empty: {
    all: 'Aquí aparecen las imágenes de todos los álbumes de la biblioteca. Abre un ZIP o una carpeta para empezar.',
    favourites: (key: string): string =>
      `Pulsa ${key} en una foto, o haz clic en su estrella, para tenerla aquí.`,
    hidden: 'No hay nada oculto ni eliminado.',
    own: 'Este álbum está vacío. Selecciona fotos y elige «Añadir a un álbum».',
    albums: 'Selecciona algunas fotos y elige «Añadir a un álbum».',
    people: 'Ningún archivo nombra a las personas de su imagen.',
    places: 'Ninguna foto dice dónde se tomó.',
  },
  showVersions: 'Mostrar originales, RAW y videos por separado',
  edited: (original: string): string => `Edición de ${original}`,
  original: 'Original',
  edit: 'Edición',
  where: (path: string): string => `En ${path}`,
};

export const stars = {
  added: (number: number): string =>
    number === 1 ? 'Añadida a Favoritas' : `${photoCount(number)} añadidas a Favoritas`,
  removed: (number: number): string =>
    number === 1 ? 'Quitada de Favoritas' : `${photoCount(number)} quitadas de Favoritas`,
};

export const albums = {
  add: (number: number): string => `Añadir ${photoCount(number)} a un álbum`,
  newTitle: 'Título de un álbum nuevo',
  create: 'Crear',
  added: (title: string): string => `Se añadió a «${title}»`,
  removed: (title: string): string => `Se quitó de «${title}»`,
  moved: 'Se movió',
  reorderHint: 'Arrastra las fotos para ordenarlas',
  numberFiles: 'Numerar los archivos para conservar el orden',
  actions: 'Álbum',
  rename: 'Cambiar el nombre del álbum…',
  delete: 'Eliminar el álbum',
  deleted: (title: string): string => `Se eliminó «${title}»`,
};
