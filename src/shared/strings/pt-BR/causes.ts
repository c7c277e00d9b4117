/** The causes of failure in Brazilian Portuguese, model-translated. */
import type { CauseTranslations } from '../index.ts';

export const causes: CauseTranslations = {
  // Files and disks
  'there is no such file or folder': 'o arquivo ou a pasta não existe',
  'There is no such file': 'Esse arquivo não existe',
  'There is no such file in this item': 'Esse arquivo não existe neste item',
  'permission was denied': 'permissão negada',
  'it is a folder': 'é uma pasta',
  'it is not a folder': 'não é uma pasta',
  'it is not a file': 'não é um arquivo',
  'it is not a file or a folder': 'não é um arquivo nem uma pasta',
  'it is a link that leads to itself': 'é um link que aponta para si mesmo',
  'the drive reported a read error': 'a unidade informou um erro de leitura',
  'its drive does not answer': 'a unidade não responde',
  'the disk is full': 'o disco está cheio',
  'the disk is read-only': 'o disco é somente leitura',
  'the file is empty': 'o arquivo está vazio',
  'it has changed since it was opened; open it again':
    'houve alterações desde a abertura; abra novamente',
  'it is larger than the limit of {limit} GiB a file': 'excede o limite de {limit} GiB por arquivo',
  'it could not be loaded': 'não foi possível carregar',

  // Archives
  'it is a web page, not an archive; the download may have failed':
    'é uma página da web, não um arquivo compactado; o download pode ter falhado',
  'it is not an archive, a PDF or a picture': 'não é um arquivo compactado, um PDF nem uma imagem',
  'it is not an archive': 'não é um arquivo compactado',
  'archives are nested past the limit of {limit} deep':
    'os arquivos compactados, um dentro do outro, excedem o limite de {limit} níveis',
  'its part {name} is missing': 'falta a parte {name}',
  'it holds more than the limit of {limit} entries': 'excede o limite de {limit} entradas',
  'what must be unpacked is past the limit of {limit}':
    'o conteúdo a extrair excede o limite de {limit}',
  'its list of files is past the limit of 256 MiB':
    'a lista de arquivos excede o limite de 256 MiB',
  'its data is missing': 'faltam os dados',
  'it is cut short': 'o conteúdo está incompleto',
  'its data is not where the ZIP says it is': 'os dados não estão onde o ZIP indica',
  'it is larger than declared': 'o tamanho é maior que o declarado',
  'it does not match its checksum': 'a soma de verificação não confere',
  'it cannot be unpacked': 'não é possível extrair',
  'it cannot be unpacked ({detail})': 'não é possível extrair ({detail})',
  'it could not be unpacked ({detail})': 'não foi possível extrair ({detail})',
  'the archive is damaged': 'o arquivo compactado está danificado',
  'the archive is cut short': 'o arquivo compactado está incompleto',
  'the ZIP is cut short': 'o ZIP está incompleto',
  'the tar is cut short': 'o tar está incompleto',
  'the tar is damaged at byte {number}': 'o tar está danificado no byte {number}',
  "the ZIP's list of files is damaged ({detail})":
    'a lista de arquivos do ZIP está danificada ({detail})',
  '{cause}, so only its whole files are shown':
    '{cause}, por isso só os arquivos completos são exibidos',
  'it is compressed, but what it holds is not a tar':
    'é um arquivo comprimido, mas o conteúdo não é um tar',
  'it is packed with a method that 7-Zip does not know':
    'usa um método de compactação que o 7-Zip não reconhece',
  'it is packed with ZIP method {number}': 'usa o método de compactação ZIP {number}',
  'its encryption is of no known strength': 'o nível da criptografia é desconhecido',
  'an entry cannot be read': 'não é possível ler uma das entradas',
  'it needs a password': 'exige uma senha',
  'the password is wrong': 'a senha está incorreta',

  // Items
  'it holds no pictures': 'não contém imagens',
  'it holds no pictures, only 1 other file': 'não contém imagens, só 1 arquivo de outro tipo',
  'it holds no pictures, only {number} other files':
    'não contém imagens, só {number} arquivos de outros tipos',
  "it is locked by DRM, so only its seller's app opens it":
    'tem proteção por DRM, por isso só abre no app do vendedor',
  'it is an EPUB of text; only EPUBs of pictures open here':
    'é um EPUB de texto; aqui só abrem EPUBs de imagens',
  '{name} lists no pages': '{name} não lista nenhuma página',
  'its picture {name} is missing': 'falta a imagem {name}',
  'its page {name} is missing': 'falta a página {name}',
  'the text of {name} is not shown': 'o texto de {name} não é exibido',
  'it has no volume {name}': 'não contém o volume {name}',
  'the XML is damaged': 'o XML está danificado',
  'the XML is damaged ({detail})': 'o XML está danificado ({detail})',
  "the ComicBookInfo in the ZIP's comment is damaged":
    'o ComicBookInfo no comentário do ZIP está danificado',
  "the image stack lacks {number} of scandata's leaves ({detail})":
    'o conjunto de imagens não inclui {number} das folhas do scandata ({detail})',
  '{name}_scandata.xml is missing, so no leaf is hidden or numbered by it':
    'falta {name}_scandata.xml, por isso nenhuma folha é ocultada ou numerada por esse arquivo',
  "{name}_meta.xml, the book's record, is missing": 'falta {name}_meta.xml, o registro do livro',
  'it also holds other books, such as {name}; open each by itself':
    'também contém outros livros, como {name}; abra cada um separadamente',
  'it is not a list of page numbers': 'não é uma lista de números de página',
  '{name} is missing from its folder': '{name} não está na pasta',
  '{name} and {number} more of its pages are missing from its folder':
    '{name} e mais {number} das páginas não estão na pasta',
  'only media and documents are opened; save it instead':
    'só é possível abrir mídias e documentos; em vez disso, salve o arquivo',
  'This item is no longer open': 'Este item não está mais aberto',
  'its item is out of reach': 'o item está inacessível',

  // Pictures and films
  'it is not a picture': 'não é uma imagem',
  "the picture's header cannot be read": 'não é possível ler o cabeçalho da imagem',
  'the {format} header cannot be read': 'não é possível ler o cabeçalho {format}',
  'the {format} data cannot be decoded': 'não é possível decodificar os dados {format}',
  'the {format} data cannot be decoded ({detail})':
    'não é possível decodificar os dados {format} ({detail})',
  "the animation's first frame cannot be found": 'o primeiro quadro da animação não foi encontrado',
  'this kind of BMP cannot be shown': 'não é possível exibir este tipo de BMP',
  'this kind of TIFF, {detail}, cannot be shown':
    'não é possível exibir este tipo de TIFF ({detail})',
  "the TIFF's old-style JPEG data cannot be decoded":
    'não é possível decodificar os dados JPEG de formato antigo do TIFF',
  'a picture of {number} channels cannot be shown':
    'não é possível exibir uma imagem de {number} canais',
  'this camera RAW file holds no preview': 'este arquivo RAW de câmera não contém pré-visualização',
  'HEIC needs the optional package libheif-js': 'HEIC exige o pacote opcional libheif-js',
  '{size} is past the limit of {limit} megapixels': '{size} excede o limite de {limit} megapixels',
  'its samples are past the limit of {limit}': 'as amostras excedem o limite de {limit}',
  'its tiles would be past the limit of {limit}':
    'os blocos da imagem excederiam o limite de {limit}',
  'it is past the limit of {limit} s of processor time':
    'excede o limite de {limit} s de tempo de processador',
  'no decoder could start ({detail})': 'não foi possível iniciar nenhum decodificador ({detail})',
  'the decoder crashed ({detail})': 'o decodificador falhou ({detail})',
  'it holds no video, or is cut short': 'não contém vídeo ou o conteúdo está incompleto',
  'its first frame cannot be read': 'não é possível ler o primeiro quadro',
  'its film has been removed': 'o vídeo foi removido',

  // PDF and DjVu
  'the PDF cannot be read': 'não é possível ler o PDF',
  'the page cannot be read': 'não é possível ler a página',
  "the page's header cannot be read": 'não é possível ler o cabeçalho da página',
  'it is larger than the limit of {limit} GiB a PDF': 'excede o limite de {limit} GiB por PDF',
  'it is past the limit of {limit} pages': 'excede o limite de {limit} páginas',
  'it does not embed its fonts, and no font on this computer can draw {detail}; install one':
    'não tem fontes incorporadas, e nenhuma fonte deste computador tem os caracteres necessários ({detail}); instale uma',
  'DjVu needs DjVuLibre, which is not installed ({detail})':
    'DjVu exige o DjVuLibre, que não está instalado ({detail})',
  'it is not a DjVu': 'não é um DjVu',
  'its DjVu data cannot be decoded': 'não é possível decodificar os dados DjVu',
  'its list of pages is missing': 'falta a lista de páginas',
  'its file is missing or empty': 'o arquivo não existe ou está vazio',
  '{name} did not finish ({detail})': '{name} não concluiu a execução ({detail})',

  // Text
  'page {number} cannot be read': 'não é possível ler a página {number}',
  'page {number} and {more} more cannot be read':
    'não é possível ler a página {number} e mais {more}',
  'a language file is named like deu.traineddata':
    'um arquivo de idioma deve ter um nome como deu.traineddata',
  'it is not language data that Tesseract can load ({detail})':
    'não são dados de idioma que o Tesseract possa carregar ({detail})',
  'the text of a page is damaged': 'o texto de uma página está danificado',

  // The library and the shelf
  'it was written by a newer Zipleaf; update to open it':
    'vem de uma versão mais recente do Zipleaf; atualize o app para abrir',
  'it was written by a newer Zipleaf; update to import it':
    'vem de uma versão mais recente do Zipleaf; atualize o app para importar',
  'it is in use or cannot be written, so traces may remain':
    'está em uso ou não permite gravação, por isso podem restar vestígios',
  'it is read-only': 'é somente leitura',
  'another program is holding it': 'está em uso por outro programa',
  'it cannot be opened for writing': 'não é possível abrir para gravação',
  'the disk reported an error': 'o disco informou um erro',
  'its folder cannot be made': 'não é possível criar a pasta',
  'it is damaged': 'o conteúdo está danificado',
  'it is damaged, and {cause}': 'o conteúdo está danificado e {cause}',
  '{cause}, so the changes were not saved': '{cause}, por isso as alterações não foram salvas',
  '{name} was damaged, and has been rebuilt from what could be read of it. The damaged file is now {aside}.':
    'O arquivo {name} estava danificado e foi reconstruído com o que foi possível ler. O arquivo danificado agora é {aside}.',
  '{name} was damaged, and has been rebuilt from its backup and what could be read of it. The damaged file is now {aside}.':
    'O arquivo {name} estava danificado e foi reconstruído com o backup e com o que foi possível ler. O arquivo danificado agora é {aside}.',
  '{name} was missing or empty, and has been restored from its backup.':
    'O arquivo {name} estava ausente ou vazio e foi restaurado do backup.',
  '{cause}. Thumbnails are kept only until Zipleaf closes.':
    '{cause}. As miniaturas só serão mantidas até o Zipleaf ser fechado.',
  'it is not a whole JSON file ({detail})': 'não é um arquivo JSON completo ({detail})',
  'it is not a Zipleaf export': 'não é uma exportação do Zipleaf',
  'its field {name} is not valid': 'o campo {name} é inválido',
  'the folder is missing or not responding': 'a pasta não existe ou não responde',

  // Saving and sharing
  'the pictures come from this folder, and Zipleaf never writes there; choose another':
    'as imagens vêm desta pasta, e o Zipleaf nunca grava nela; escolha outra',
  'The browser does not reveal where this file is. Start Zipleaf with its path instead.':
    'O navegador não informa onde este arquivo está. Inicie o Zipleaf com o caminho do arquivo.',
  'This computer is not on a network': 'Este computador não está conectado a uma rede',
  'it is past the limit of {limit} GiB for a file that is sent':
    'excede o limite de {limit} GiB por arquivo enviado',
  'Several books are arriving already; try again in a while':
    'Vários livros já estão sendo recebidos; tente de novo daqui a pouco',
  'it is one picture, not an archive': 'é uma única imagem, não um arquivo compactado',
  'it holds only films': 'só contém vídeos',
  'its pictures cannot be read': 'não é possível ler as imagens',

  // The Internet Archive
  'the server cannot be found; is this computer online?':
    'o servidor não foi encontrado; este computador está conectado à internet?',
  'the server cannot be reached; is this computer online?':
    'não é possível acessar o servidor; este computador está conectado à internet?',
  'the server refused the connection': 'o servidor recusou a conexão',
  'the proxy cannot be reached': 'não é possível acessar o proxy',
  'the proxy wants a user name and a password, or refuses them (HTTP 407)':
    'o proxy pede um nome de usuário e uma senha, ou os recusa (HTTP 407)',
  'the connection broke': 'a conexão caiu',
  'nothing came for {number} s': 'nada foi recebido durante {number} s',
  'it ended after {number} of {total} bytes':
    'a transferência parou após {number} de {total} bytes',
  '{cause}; come back later': '{cause}; tente de novo mais tarde',
  '{cause}, and asks for a wait of {number} min; come back after {time}':
    '{cause} e pede uma espera de {number} min; tente de novo depois de {time}',
  'it is restricted (HTTP {status})': 'o acesso é restrito (HTTP {status})',
  'the server does not have it (HTTP {status})': 'não existe no servidor (HTTP {status})',
  'the server is busy (HTTP {status})': 'o servidor está ocupado (HTTP {status})',
  'the server failed (HTTP {status})': 'o servidor falhou (HTTP {status})',
  'the server answered HTTP {status}': 'o servidor respondeu HTTP {status}',
  'the server says: {detail}': 'o servidor informa: {detail}',
  'the server sent a page that is not the answer':
    'o servidor enviou uma página que não é a resposta esperada',
  'the server redirects in a circle': 'o servidor redireciona em loop',
  'its size is not the listed one, in two downloads':
    'em dois downloads, o tamanho foi diferente do informado',
  'its {name} is not the listed one, in two downloads':
    'em dois downloads, o valor de {name} foi diferente do informado',
  'it is restricted': 'o acesso é restrito',
  'it is not part of the book': 'não faz parte do livro',
  'it is restricted: the Archive does not offer it for download':
    'o acesso é restrito: o Internet Archive não oferece este item para download',
  'it is dark: the Archive has withdrawn it':
    'está indisponível: o Internet Archive retirou este item do ar',
  'it is missing: the Archive has no such item': 'não existe: o Internet Archive não tem esse item',
  'it is a collection, not a book': 'é uma coleção, não um livro',
  'it has no scans, pictures or archives that Zipleaf can show':
    'não contém digitalizações, imagens nem arquivos compactados que o Zipleaf possa exibir',
  'it is not a language file': 'não é um arquivo de idioma',
  'its compressed data is damaged': 'seus dados compactados estão danificados',
  'it is past the limit of {number} MB for a language file':
    'passa do limite de {number} MB para um arquivo de idioma',
  'it can no longer be undone': 'não é mais possível desfazer',
  '{name} holds unsaved changes, and cannot be read.':
    '{name} contém alterações não salvas e não pode ser lido.',
  'it may hold a position that cannot be removed, so it is not sent':
    'pode conter uma posição que não pode ser removida, por isso não é enviado',
  'There is no room for this book: uploads are limited to {limit} in all':
    'Não há espaço para este livro: os envios são limitados a {limit} no total',
  "There is no room for this book on the server's disk":
    'Não há espaço para este livro no disco do servidor',
};
