/** Simplified Chinese, model-translated. */
import { counter } from '../numbers.ts';

const count = counter('zh-CN');
const photoCount = (number: number): string => count(number, { other: '# 张照片' });

export const photos = {
  name: '照片',
  count: photoCount,
  show: '显示',
  all: '全部',
  favourites: '收藏',
  groupings: { albums: '相册', people: '人物', places: '地点' },
  hidden: '已隐藏和已删除',
  hiddenHint: '导出数据中标记为已删除、已归档、已隐藏或已锁定的照片。',
  zoom: '缩放',
  levels: { years: '年', months: '月', days: '日' },
  scrubber: '日期',
  search: '搜索照片',
  searchAll: '搜索全部照片',
  searchHint: '人物、地点、说明或日期',
  showAll: (number: number): string =>
    number === 1 ? '在“照片”中显示' : `显示全部 ${photoCount(number)}`,
  reading: '正在读取相册…',
  ownAlbums: '我的相册',
  exportedAlbums: '来自导出数据',
  otherPlaces: '其他地点',
  empty: {
    all: '书架上所有相册的图片都会显示在这里。请先打开 ZIP 或文件夹。',
    favourites: (key: string): string => `在照片上按 ${key} 或点击星标，即可收藏到这里。`,
    hidden: '没有已隐藏或已删除的照片。',
    own: '此相册是空的。请选择照片，然后点击“添加到相册”。',
    albums: '请选择照片，然后点击“添加到相册”。',
    people: '没有文件记录人物的姓名。',
    places: '没有照片记录拍摄地点。',
  },
  showVersions: '分开显示原图、RAW 和视频',
  edited: (original: string): string => `${original} 的编辑版`,
  original: '原图',
  edit: '编辑版',
  where: (path: string): string => `位于 ${path}`,
};

export const stars = {
  added: (number: number): string => (number === 1 ? '已收藏' : `已收藏 ${photoCount(number)}`),
  removed: (number: number): string =>
    number === 1 ? '已取消收藏' : `已取消收藏 ${photoCount(number)}`,
};

export const albums = {
  add: (number: number): string => `将 ${photoCount(number)}添加到相册`,
  newTitle: '新相册的名称',
  create: '创建',
  added: (title: string): string => `已添加到“${title}”`,
  removed: (title: string): string => `已从“${title}”中移除`,
  moved: '已移动',
  reorderHint: '拖动照片可调整顺序',
  numberFiles: '为文件编号以保持顺序',
  actions: '相册',
  rename: '重命名相册…',
  delete: '删除相册',
  deleted: (title: string): string => `已删除“${title}”`,
};
