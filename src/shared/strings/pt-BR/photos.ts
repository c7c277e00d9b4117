/** Brazilian Portuguese, model-translated. */
import { counter } from '../numbers.ts';

const count = counter('pt-BR');
const photoCount = (number: number): string =>
  count(number, { one: number === 0 ? '# fotos' : '# foto', other: '# fotos' });

export const photos = {
  name: 'Fotos',
  count: photoCount,
  show: 'Mostrar',
  all: 'Todas',
  favourites: 'Favoritas',
  groupings: { albums: 'Álbuns', people: 'Pessoas', places: 'Lugares' },
  hidden: 'Ocultas e excluídas',
  hiddenHint: 'O que suas exportações marcam como excluído, arquivado, oculto ou trancado.',
  zoom: 'Zoom',
  levels: { years: 'Anos', months: 'Meses', days: 'Dias' },
  scrubber: 'Data',
  search: 'Pesquisar fotos',
  searchAll: 'Pesquisar em todas as fotos',
  searchHint: 'Pessoa, lugar, legenda ou data',
  showAll: (number: number): string =>
    number === 1 ? 'Mostrar em Fotos' : `Mostrar as ${photoCount(number)}`,
  reading: 'Lendo seus álbuns…',
  ownAlbums: 'Seus álbuns',
  exportedAlbums: 'Das suas exportações',
  otherPlaces: 'Outros lugares',
  empty: {
    all: 'As imagens de todos os álbuns da estante aparecem aqui. Abra um ZIP ou uma pasta para começar.',
    favourites: (key: string): string =>
      `Pressione ${key} em uma foto, ou clique na estrela dela, para guardá-la aqui.`,
    hidden: 'Nada está oculto ou excluído.',
    own: 'Este álbum está vazio. Selecione fotos e escolha “Adicionar a um álbum”.',
    albums: 'Selecione algumas fotos e escolha “Adicionar a um álbum”.',
    people: 'Nenhum arquivo nomeia as pessoas da imagem.',
    places: 'Nenhuma foto diz onde foi tirada.',
  },
  showVersions: 'Mostrar originais, RAW e vídeos separadamente',
  edited: (original: string): string => `Edição de ${original}`,
  original: 'Original',
  edit: 'Edição',
  where: (path: string): string => `Em ${path}`,
};

export const stars = {
  added: (number: number): string =>
    number === 1 ? 'Adicionada às Favoritas' : `${photoCount(number)} adicionadas às Favoritas`,
  removed: (number: number): string =>
    number === 1 ? 'Removida das Favoritas' : `${photoCount(number)} removidas das Favoritas`,
};

export const albums = {
  add: (number: number): string => `Adicionar ${photoCount(number)} a um álbum`,
  newTitle: 'Título de um novo álbum',
  create: 'Criar',
  added: (title: string): string => `Adicionado a “${title}”`,
  removed: (title: string): string => `Removido de “${title}”`,
  moved: 'Movido',
  reorderHint: 'Arraste as fotos para ordená-las',
  numberFiles: 'Numerar os arquivos para manter a ordem',
  actions: 'Álbum',
  rename: 'Renomear o álbum…',
  delete: 'Excluir o álbum',
  deleted: (title: string): string => `“${title}” excluído`,
};
