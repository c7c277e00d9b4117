import type { CauseTranslations } from '../index.ts';

export const causes: CauseTranslations = {
  // Files and disks
  'there is no such file or folder': 'no existe el archivo o la carpeta',
  'There is no such file': 'El archivo no existe',
  'There is no such file in this item': 'El archivo no existe en este elemento',
  'permission was denied': 'permiso denegado',
  'it is a folder': 'es una carpeta',
  'it is not a folder': 'no es una carpeta',
  'it is not a file': 'no es un archivo',
  'it is not a file or a folder': 'no es un archivo ni una carpeta',
  'it is a link that leads to itself': 'es un enlace que apunta a sí mismo',
  'the drive reported a read error': 'la unidad notificó un error de lectura',
  'its drive does not answer': 'su unidad no responde',
  'the disk is full': 'el disco está lleno',
  'the disk is read-only': 'el disco es de solo lectura',
  'the file is empty': 'el archivo está vacío',
  'it has changed since it was opened; open it again':
    'ha cambiado desde que se abrió; vuelve a abrir el archivo',
  'it is larger than the limit of {limit} GiB a file':
    'supera el límite de {limit} GiB por archivo',
  'it could not be loaded': 'no se pudo cargar',

  // Archives
  'it is a web page, not an archive; the download may have failed':
    'es una página web, no un archivo comprimido; puede que la descarga haya fallado',
  'it is not an archive, a PDF or a picture': 'no es un archivo comprimido, un PDF ni una imagen',
  'it is not an archive': 'no es un archivo comprimido',
  'archives are nested past the limit of {limit} deep':
    'los archivos comprimidos anidados superan el límite de {limit} niveles',
  'its part {name} is missing': 'falta la parte {name}',
  'it holds more than the limit of {limit} entries': 'supera el límite de {limit} entradas',
  'what must be unpacked is past the limit of {limit}':
    'lo que hay que extraer supera el límite de {limit}',
  'its list of files is past the limit of 256 MiB':
    'su lista de archivos supera el límite de 256 MiB',
  'its data is missing': 'faltan sus datos',
  'it is cut short': 'sus datos están incompletos',
  'its data is not where the ZIP says it is': 'sus datos no están donde indica el ZIP',
  'it is larger than declared': 'supera el tamaño declarado',
  'it does not match its checksum': 'no coincide con su suma de comprobación',
  'it cannot be unpacked': 'no se puede extraer',
  'it cannot be unpacked ({detail})': 'no se puede extraer ({detail})',
  'it could not be unpacked ({detail})': 'no se pudo extraer ({detail})',
  'the archive is damaged': 'el archivo comprimido está dañado',
  'the archive is cut short': 'el archivo comprimido está incompleto',
  'the ZIP is cut short': 'el ZIP está incompleto',
  'the tar is cut short': 'el tar está incompleto',
  'the tar is damaged at byte {number}': 'el tar está dañado en el byte {number}',
  "the ZIP's list of files is damaged ({detail})":
    'la lista de archivos del ZIP está dañada ({detail})',
  '{cause}, so only its whole files are shown':
    '{cause}, así que solo se muestran los archivos completos',
  'it is compressed, but what it holds is not a tar':
    'es un archivo comprimido, pero lo que contiene no es un tar',
  'it is packed with a method that 7-Zip does not know':
    'usa un método de compresión que 7-Zip no reconoce',
  'it is packed with ZIP method {number}': 'usa el método de compresión ZIP {number}',
  'its encryption is of no known strength': 'usa un nivel de cifrado desconocido',
  'an entry cannot be read': 'no se puede leer una entrada',
  'it needs a password': 'requiere una contraseña',
  'the password is wrong': 'la contraseña es incorrecta',

  // Items
  'it holds no pictures': 'no contiene imágenes',
  'it holds no pictures, only 1 other file': 'no contiene imágenes, solo 1 archivo de otro tipo',
  'it holds no pictures, only {number} other files':
    'no contiene imágenes, solo {number} archivos de otro tipo',
  "it is locked by DRM, so only its seller's app opens it":
    'tiene protección DRM, así que solo se abre con la aplicación de su vendedor',
  'it is an EPUB of text; only EPUBs of pictures open here':
    'es un EPUB de texto; aquí solo se abren los EPUB de imágenes',
  '{name} lists no pages': '{name} no enumera ninguna página',
  'its picture {name} is missing': 'falta la imagen {name}',
  'its page {name} is missing': 'falta la página {name}',
  'the text of {name} is not shown': 'no se muestra el texto de {name}',
  'it has no volume {name}': 'no contiene el volumen {name}',
  'the XML is damaged': 'el XML está dañado',
  'the XML is damaged ({detail})': 'el XML está dañado ({detail})',
  "the ComicBookInfo in the ZIP's comment is damaged":
    'el ComicBookInfo del comentario del ZIP está dañado',
  "the image stack lacks {number} of scandata's leaves ({detail})":
    'el conjunto de imágenes no incluye {number} de las hojas de scandata ({detail})',
  '{name}_scandata.xml is missing, so no leaf is hidden or numbered by it':
    'falta {name}_scandata.xml, así que no se usa para ocultar ni numerar hojas',
  "{name}_meta.xml, the book's record, is missing": 'falta {name}_meta.xml, la ficha del libro',
  'it also holds other books, such as {name}; open each by itself':
    'también contiene otros libros, como {name}; abre cada uno por separado',
  'it is not a list of page numbers': 'no es una lista de números de página',
  '{name} is missing from its folder': 'falta {name} en su carpeta',
  '{name} and {number} more of its pages are missing from its folder':
    'en su carpeta faltan {name} y {number} más de sus páginas',
  'only media and documents are opened; save it instead':
    'solo se abren archivos multimedia y documentos; puedes guardar el archivo',
  'This item is no longer open': 'Este elemento ya no está abierto',
  'its item is out of reach': 'no se puede acceder a su elemento',

  // Pictures and films
  'it is not a picture': 'no es una imagen',
  "the picture's header cannot be read": 'no se puede leer el encabezado de la imagen',
  'the {format} header cannot be read': 'no se puede leer el encabezado {format}',
  'the {format} data cannot be decoded': 'no se pueden decodificar los datos {format}',
  'the {format} data cannot be decoded ({detail})':
    'no se pueden decodificar los datos {format} ({detail})',
  "the animation's first frame cannot be found":
    'no se encuentra el primer fotograma de la animación',
  'this kind of BMP cannot be shown': 'no se puede mostrar este tipo de BMP',
  'this kind of TIFF, {detail}, cannot be shown':
    'no se puede mostrar este tipo de TIFF ({detail})',
  "the TIFF's old-style JPEG data cannot be decoded":
    'no se pueden decodificar los datos JPEG de formato antiguo del TIFF',
  'a picture of {number} channels cannot be shown':
    'no se puede mostrar una imagen de {number} canales',
  'this camera RAW file holds no preview': 'este archivo RAW no contiene una vista previa',
  'HEIC needs the optional package libheif-js': 'HEIC requiere el paquete opcional libheif-js',
  '{size} is past the limit of {limit} megapixels':
    '{size} supera el límite de {limit} megapíxeles',
  'its samples are past the limit of {limit}': 'sus muestras superan el límite de {limit}',
  'its tiles would be past the limit of {limit}': 'sus mosaicos superarían el límite de {limit}',
  'it is past the limit of {limit} s of processor time':
    'supera el límite de {limit} s de tiempo de procesador',
  'no decoder could start ({detail})': 'no se pudo iniciar ningún decodificador ({detail})',
  'the decoder crashed ({detail})': 'el decodificador falló ({detail})',
  'it holds no video, or is cut short': 'no contiene video o sus datos están incompletos',
  'its first frame cannot be read': 'no se puede leer su primer fotograma',
  'its film has been removed': 'se eliminó su video',

  // PDF and DjVu
  'the PDF cannot be read': 'no se puede leer el PDF',
  'the page cannot be read': 'no se puede leer la página',
  "the page's header cannot be read": 'no se puede leer el encabezado de la página',
  'it is larger than the limit of {limit} GiB a PDF': 'supera el límite de {limit} GiB por PDF',
  'it is past the limit of {limit} pages': 'supera el límite de {limit} páginas',
  'it does not embed its fonts, and no font on this computer can draw {detail}; install one':
    'no incluye sus fuentes y ninguna de este equipo puede mostrar ciertos caracteres ({detail}); instala una que los tenga',
  'DjVu needs DjVuLibre, which is not installed ({detail})':
    'DjVu requiere DjVuLibre, que no está instalado ({detail})',
  'it is not a DjVu': 'no es un DjVu',
  'its DjVu data cannot be decoded': 'no se pueden decodificar sus datos DjVu',
  'its list of pages is missing': 'falta su lista de páginas',
  'its file is missing or empty': 'su archivo no existe o está vacío',
  '{name} did not finish ({detail})': '{name} no terminó ({detail})',

  // Text
  'page {number} cannot be read': 'no se puede leer la página {number}',
  'page {number} and {more} more cannot be read':
    'no se pueden leer la página {number} y {more} más',
  'a language file is named like deu.traineddata':
    'un archivo de idioma debe tener un nombre como deu.traineddata',
  'it is not language data that Tesseract can load ({detail})':
    'no contiene datos de idioma que Tesseract pueda cargar ({detail})',
  'the text of a page is damaged': 'el texto de una página está dañado',

  // The library and the shelf
  'it was written by a newer Zipleaf; update to open it':
    'se creó con una versión más reciente de Zipleaf; actualiza para abrir el archivo',
  'it was written by a newer Zipleaf; update to import it':
    'se creó con una versión más reciente de Zipleaf; actualiza para importar el archivo',
  'it is in use or cannot be written, so traces may remain':
    'está en uso o no se puede modificar, así que pueden quedar rastros',
  'it is read-only': 'es de solo lectura',
  'another program is holding it': 'está en uso por otro programa',
  'it cannot be opened for writing': 'no se puede abrir para escritura',
  'the disk reported an error': 'el disco notificó un error',
  'its folder cannot be made': 'no se puede crear su carpeta',
  'it is damaged': 'el archivo está dañado',
  'it is damaged, and {cause}': 'el archivo está dañado y {cause}',
  '{cause}, so the changes were not saved': '{cause}, así que no se guardaron los cambios',
  '{name} was damaged, and has been rebuilt from what could be read of it. The damaged file is now {aside}.':
    'El archivo {name} estaba dañado y se reconstruyó con lo que se pudo leer. El archivo dañado ahora es {aside}.',
  '{name} was damaged, and has been rebuilt from its backup and what could be read of it. The damaged file is now {aside}.':
    'El archivo {name} estaba dañado y se reconstruyó con su copia de seguridad y lo que se pudo leer. El archivo dañado ahora es {aside}.',
  '{name} was missing or empty, and has been restored from its backup.':
    'El archivo {name} no existía o estaba vacío y se restauró desde su copia de seguridad.',
  '{cause}. Thumbnails are kept only until Zipleaf closes.':
    '{cause}. Las miniaturas solo se conservan hasta que se cierre Zipleaf.',
  'it is not a whole JSON file ({detail})': 'no es un archivo JSON completo ({detail})',
  'it is not a Zipleaf export': 'no es una exportación de Zipleaf',
  'its field {name} is not valid': 'su campo {name} no es válido',
  'the folder is missing or not responding': 'la carpeta no existe o no responde',

  // Saving and sharing
  'the pictures come from this folder, and Zipleaf never writes there; choose another':
    'las imágenes provienen de esta carpeta y Zipleaf nunca escribe en ella; elige otra',
  'The browser does not reveal where this file is. Start Zipleaf with its path instead.':
    'El navegador no indica dónde está este archivo. Inicia Zipleaf con la ruta del archivo.',
  'This computer is not on a network': 'Este equipo no está conectado a una red',
  'it is past the limit of {limit} GiB for a file that is sent':
    'supera el límite de {limit} GiB por archivo enviado',
  'Several books are arriving already; try again in a while':
    'Ya se están recibiendo varios libros; vuelve a intentarlo más tarde',
  'it is one picture, not an archive': 'es una sola imagen, no un archivo comprimido',
  'it holds only films': 'solo contiene videos',
  'its pictures cannot be read': 'no se pueden leer sus imágenes',

  // The Internet Archive
  'the server cannot be found; is this computer online?':
    'no se encuentra el servidor; ¿este equipo tiene conexión a internet?',
  'the server cannot be reached; is this computer online?':
    'no se puede acceder al servidor; ¿este equipo tiene conexión a internet?',
  'the server refused the connection': 'el servidor rechazó la conexión',
  'the proxy cannot be reached': 'no se puede acceder al proxy',
  'the proxy wants a user name and a password, or refuses them (HTTP 407)':
    'el proxy pide un nombre de usuario y una contraseña, o los rechaza (HTTP 407)',
  'the connection broke': 'se interrumpió la conexión',
  'nothing came for {number} s': 'no se recibió nada durante {number} s',
  'it ended after {number} of {total} bytes': 'se interrumpió tras {number} de {total} bytes',
  '{cause}; come back later': '{cause}; vuelve más tarde',
  '{cause}, and asks for a wait of {number} min; come back after {time}':
    '{cause} y pide esperar {number} min; vuelve después del {time}',
  'it is restricted (HTTP {status})': 'es de acceso restringido (HTTP {status})',
  'the server does not have it (HTTP {status})': 'no está en el servidor (HTTP {status})',
  'the server is busy (HTTP {status})': 'el servidor está ocupado (HTTP {status})',
  'the server failed (HTTP {status})': 'el servidor falló (HTTP {status})',
  'the server answered HTTP {status}': 'el servidor respondió HTTP {status}',
  'the server says: {detail}': 'el servidor dice: {detail}',
  'the server sent a page that is not the answer':
    'el servidor envió una página que no es la respuesta esperada',
  'the server redirects in a circle': 'el servidor redirige en bucle',
  'its size is not the listed one, in two downloads':
    'su tamaño no coincidió con el indicado en ninguna de las dos descargas',
  'its {name} is not the listed one, in two downloads':
    'su valor de {name} no coincidió con el indicado en ninguna de las dos descargas',
  'it is restricted': 'es de acceso restringido',
  'it is not part of the book': 'no forma parte del libro',
  'it is restricted: the Archive does not offer it for download':
    'es de acceso restringido: Internet Archive no permite su descarga',
  'it is dark: the Archive has withdrawn it':
    'ya no está disponible: se retiró de Internet Archive',
  'it is missing: the Archive has no such item':
    'no se encuentra: Internet Archive no tiene ese elemento',
  'it is a collection, not a book': 'es una colección, no un libro',
  'it has no scans, pictures or archives that Zipleaf can show':
    'no tiene páginas escaneadas, imágenes ni archivos comprimidos que Zipleaf pueda mostrar',
  'it is not a language file': 'no es un archivo de idioma',
  'its compressed data is damaged': 'sus datos comprimidos están dañados',
  'it is past the limit of {number} MB for a language file':
    'supera el límite de {number} MB para un archivo de idioma',
  'it can no longer be undone': 'ya no se puede deshacer',
  '{name} holds unsaved changes, and cannot be read.':
    '{name} contiene cambios sin guardar y no se puede leer.',
  'it may hold a position that cannot be removed, so it is not sent':
    'puede contener una posición que no se puede quitar, así que no se envía',
  'There is no room for this book: uploads are limited to {limit} in all':
    'No hay espacio para este libro: las subidas están limitadas a {limit} en total',
  "There is no room for this book on the server's disk":
    'No hay espacio para este libro en el disco del servidor',
};
