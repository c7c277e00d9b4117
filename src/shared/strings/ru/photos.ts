/** Russian, model-translated. */
import { counter } from '../numbers.ts';

const count = counter('ru');
const photoCount = (number: number): string => count(number, { other: '# фото' });

export const photos = {
  name: 'Фото',
  count: photoCount,
  show: 'Показать',
  all: 'Все',
  favourites: 'Избранное',
  groupings: { albums: 'Альбомы', people: 'Люди', places: 'Места' },
  hidden: 'Скрытые и удалённые',
  hiddenHint: 'То, что в экспорте отмечено как удалённое, архивное, скрытое или заблокированное.',
  zoom: 'Масштаб',
  levels: { years: 'Годы', months: 'Месяцы', days: 'Дни' },
  scrubber: 'Дата',
  search: 'Поиск фото',
  searchAll: 'Искать во всех фото',
  searchHint: 'Человек, место, подпись или дата',
  showAll: (number: number): string =>
    number === 1 ? 'Показать в «Фото»' : `Показать все ${photoCount(number)}`,
  reading: 'Чтение альбомов…',
  ownAlbums: 'Ваши альбомы',
  exportedAlbums: 'Из экспорта',
  otherPlaces: 'Другие места',
  empty: {
    all: 'Здесь появятся изображения всех альбомов на полке. Откройте ZIP-архив или папку.',
    favourites: (key: string): string =>
      `Нажмите ${key} на фото или щёлкните по его звёздочке, и оно появится здесь.`,
    hidden: 'Скрытых и удалённых фото нет.',
    own: 'Альбом пуст. Выберите фото и нажмите «Добавить в альбом».',
    albums: 'Выберите фото и нажмите «Добавить в альбом».',
    people: 'Ни в одном файле не указаны имена людей.',
    places: 'Ни у одного фото не указано место съёмки.',
  },
  showVersions: 'Показывать оригиналы, RAW и видео отдельно',
  edited: (original: string): string => `Изменённая версия ${original}`,
  original: 'Оригинал',
  edit: 'Изменённая версия',
  where: (path: string): string => `В ${path}`,
};

export const stars = {
  added: (number: number): string =>
    number === 1 ? 'Добавлено в избранное' : `Добавлено в избранное: ${photoCount(number)}`,
  removed: (number: number): string =>
    number === 1 ? 'Убрано из избранного' : `Убрано из избранного: ${photoCount(number)}`,
};

export const albums = {
  add: (number: number): string => `Добавить ${photoCount(number)} в альбом`,
  newTitle: 'Название нового альбома',
  create: 'Создать',
  added: (title: string): string => `Добавлено в «${title}»`,
  removed: (title: string): string => `Убрано из «${title}»`,
  moved: 'Перемещено',
  reorderHint: 'Перетаскивайте фото, чтобы изменить порядок',
  numberFiles: 'Пронумеровать файлы, чтобы сохранить порядок',
  actions: 'Альбом',
  rename: 'Переименовать альбом…',
  delete: 'Удалить альбом',
  deleted: (title: string): string => `Альбом «${title}» удалён`,
};
