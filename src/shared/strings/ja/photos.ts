/** Japanese, model-translated. */
import { counter } from '../numbers.ts';

const count = counter('ja');
const photoCount = (number: number): string => count(number, { other: '#枚の写真' });

export const photos = {
  name: '写真',
  count: photoCount,
  show: '表示',
  all: 'すべて',
  favourites: 'お気に入り',
  groupings: { albums: 'アルバム', people: '人物', places: '場所' },
  hidden: '非表示と削除済み',
  hiddenHint: 'エクスポートでゴミ箱、アーカイブ、非表示、ロックとされている写真です。',
  zoom: 'ズーム',
  levels: { years: '年', months: '月', days: '日' },
  scrubber: '日付',
  search: '写真を検索',
  searchAll: 'すべての写真を検索',
  searchHint: '人物、場所、説明、日付',
  showAll: (number: number): string =>
    number === 1 ? '「写真」で表示' : `${photoCount(number)}をすべて表示`,
  reading: 'アルバムを読み込み中…',
  ownAlbums: 'マイアルバム',
  exportedAlbums: 'エクスポートのアルバム',
  otherPlaces: 'その他の場所',
  empty: {
    all: '本棚のすべてのアルバムの画像がここに表示されます。ZIP またはフォルダを開いてください。',
    favourites: (key: string): string =>
      `写真の上で ${key} を押すか、星をクリックすると、ここに表示されます。`,
    hidden: '非表示や削除済みの写真はありません。',
    own: 'このアルバムは空です。写真を選択して「アルバムに追加」を選んでください。',
    albums: '写真を選択して「アルバムに追加」を選んでください。',
    people: '人物の名前が記録されたファイルはありません。',
    places: '撮影場所が記録された写真はありません。',
  },
  showVersions: 'オリジナル、RAW、動画を別々に表示',
  edited: (original: string): string => `${original} の編集版`,
  original: 'オリジナル',
  edit: '編集版',
  where: (path: string): string => `場所: ${path}`,
};

export const stars = {
  added: (number: number): string =>
    number === 1 ? 'お気に入りに追加しました' : `${photoCount(number)}をお気に入りに追加しました`,
  removed: (number: number): string =>
    number === 1 ? 'お気に入りから外しました' : `${photoCount(number)}をお気に入りから外しました`,
};

export const albums = {
  add: (number: number): string => `${photoCount(number)}をアルバムに追加`,
  newTitle: '新しいアルバムの名前',
  create: '作成',
  added: (title: string): string => `「${title}」に追加しました`,
  removed: (title: string): string => `「${title}」から外しました`,
  moved: '移動しました',
  reorderHint: '写真をドラッグして並べ替え',
  numberFiles: '順序を保つためにファイルに番号を付ける',
  actions: 'アルバム',
  rename: 'アルバムの名前を変更…',
  delete: 'アルバムを削除',
  deleted: (title: string): string => `「${title}」を削除しました`,
};
