/** French, model-translated. */
import { counter } from '../numbers.ts';

const count = counter('fr');
const photoCount = (number: number): string =>
  count(number, { one: '#\u00a0photo', other: '#\u00a0photos' });

export const photos = {
  name: 'Photos',
  count: photoCount,
  show: 'Afficher',
  all: 'Toutes',
  favourites: 'Favoris',
  groupings: { albums: 'Albums', people: 'Personnes', places: 'Lieux' },
  hidden: 'Masquées et supprimées',
  hiddenHint: 'Ce que vos exports marquent comme supprimé, archivé, masqué ou verrouillé.',
  zoom: 'Zoom',
  levels: { years: 'Années', months: 'Mois', days: 'Jours' },
  scrubber: 'Date',
  search: 'Rechercher des photos',
  searchAll: 'Rechercher dans toutes les photos',
  searchHint: 'Personne, lieu, légende ou date',
  showAll: (number: number): string =>
    number === 1 ? 'Afficher dans Photos' : `Afficher les ${photoCount(number)}`,
  reading: 'Lecture de vos albums…',
  ownAlbums: 'Vos albums',
  exportedAlbums: 'De vos exports',
  otherPlaces: 'Autres lieux',
  empty: {
    all: 'Les images de tous les albums de la bibliothèque apparaissent ici. Ouvrez un ZIP ou un dossier pour commencer.',
    favourites: (key: string): string =>
      `Appuyez sur ${key} sur une photo, ou cliquez sur son étoile, pour la retrouver ici.`,
    hidden: 'Rien n’est masqué ni supprimé.',
    own: 'Cet album est vide. Sélectionnez des photos, puis choisissez «\u00a0Ajouter à un album\u00a0».',
    albums: 'Sélectionnez des photos, puis choisissez «\u00a0Ajouter à un album\u00a0».',
    people: 'Aucun fichier ne nomme les personnes de son image.',
    places: 'Aucune photo n’indique où elle a été prise.',
  },
  showVersions: 'Afficher à part les originaux, les RAW et les vidéos',
  edited: (original: string): string => `Retouche de ${original}`,
  original: 'Original',
  edit: 'Retouche',
  where: (path: string): string => `Dans ${path}`,
};

export const stars = {
  added: (number: number): string =>
    number === 1 ? 'Ajoutée aux favoris' : `${photoCount(number)} ajoutées aux favoris`,
  removed: (number: number): string =>
    number === 1 ? 'Retirée des favoris' : `${photoCount(number)} retirées des favoris`,
};

export const albums = {
  add: (number: number): string => `Ajouter ${photoCount(number)} à un album`,
  newTitle: 'Titre d’un nouvel album',
  create: 'Créer',
  added: (title: string): string => `Ajouté à «\u00a0${title}\u00a0»`,
  removed: (title: string): string => `Retiré de «\u00a0${title}\u00a0»`,
  moved: 'Déplacé',
  reorderHint: 'Faites glisser les photos pour les ordonner',
  numberFiles: 'Numéroter les fichiers pour garder leur ordre',
  actions: 'Album',
  rename: 'Renommer l’album…',
  delete: 'Supprimer l’album',
  deleted: (title: string): string => `«\u00a0${title}\u00a0» supprimé`,
};
