/** The causes of failure in Russian, model-translated. */
import type { CauseTranslations } from '../index.ts';

export const causes: CauseTranslations = {
  // Files and disks
  'there is no such file or folder': 'нет такого файла или папки',
  'There is no such file': 'Такого файла нет',
  'There is no such file in this item': 'В этом объекте нет такого файла',
  'permission was denied': 'отказано в доступе',
  'it is a folder': 'это папка',
  'it is not a folder': 'это не папка',
  'it is not a file': 'это не файл',
  'it is not a file or a folder': 'это не файл и не папка',
  'it is a link that leads to itself': 'это ссылка, которая ведёт на саму себя',
  'the drive reported a read error': 'диск сообщил об ошибке чтения',
  'its drive does not answer': 'диск не отвечает',
  'the disk is full': 'на диске нет места',
  'the disk is read-only': 'диск доступен только для чтения',
  'the file is empty': 'файл пуст',
  'it has changed since it was opened; open it again':
    'содержимое изменилось после открытия; откройте заново',
  'it is larger than the limit of {limit} GiB a file':
    'превышен предельный размер файла ({limit} ГиБ)',
  'it could not be loaded': 'не удалось загрузить',

  // Archives
  'it is a web page, not an archive; the download may have failed':
    'это веб-страница, а не архив; возможно, при скачивании произошла ошибка',
  'it is not an archive, a PDF or a picture': 'это не архив, не PDF и не изображение',
  'it is not an archive': 'это не архив',
  'archives are nested past the limit of {limit} deep':
    'превышена предельная глубина вложенности архивов ({limit})',
  'its part {name} is missing': 'отсутствует часть {name}',
  'it holds more than the limit of {limit} entries':
    'превышено предельное число элементов ({limit})',
  'what must be unpacked is past the limit of {limit}':
    'превышен предельный объём распаковки ({limit})',
  'its list of files is past the limit of 256 MiB':
    'превышен предельный размер списка файлов (256 МиБ)',
  'its data is missing': 'данные отсутствуют',
  'it is cut short': 'данные обрываются',
  'its data is not where the ZIP says it is':
    'данных нет в том месте, которое указано в ZIP-архиве',
  'it is larger than declared': 'размер больше заявленного',
  'it does not match its checksum': 'контрольная сумма не совпадает',
  'it cannot be unpacked': 'не удаётся распаковать',
  'it cannot be unpacked ({detail})': 'не удаётся распаковать ({detail})',
  'it could not be unpacked ({detail})': 'не удалось распаковать ({detail})',
  'the archive is damaged': 'архив повреждён',
  'the archive is cut short': 'архив неполный',
  'the ZIP is cut short': 'ZIP-архив неполный',
  'the tar is cut short': 'архив tar неполный',
  'the tar is damaged at byte {number}': 'архив tar повреждён на байте {number}',
  "the ZIP's list of files is damaged ({detail})": 'список файлов ZIP-архива повреждён ({detail})',
  '{cause}, so only its whole files are shown': '{cause}, поэтому показаны только уцелевшие файлы',
  'it is compressed, but what it holds is not a tar': 'это сжатый файл, но внутри не архив tar',
  'it is packed with a method that 7-Zip does not know':
    'использован метод сжатия, неизвестный 7-Zip',
  'it is packed with ZIP method {number}': 'использован метод сжатия ZIP с кодом {number}',
  'its encryption is of no known strength': 'неизвестная длина ключа шифрования',
  'an entry cannot be read': 'не удаётся прочитать один из элементов',
  'it needs a password': 'нужен пароль',
  'the password is wrong': 'неверный пароль',

  // Items
  'it holds no pictures': 'нет изображений',
  'it holds no pictures, only 1 other file': 'нет изображений, есть только 1 файл другого типа',
  'it holds no pictures, only {number} other files':
    'нет изображений, есть только другие файлы ({number})',
  "it is locked by DRM, so only its seller's app opens it":
    'файл защищён DRM и открывается только в приложении продавца',
  'it is an EPUB of text; only EPUBs of pictures open here':
    'это текстовый EPUB; здесь открываются только EPUB из изображений',
  '{name} lists no pages': 'в {name} не указано ни одной страницы',
  'its picture {name} is missing': 'отсутствует изображение {name}',
  'its page {name} is missing': 'отсутствует страница {name}',
  'the text of {name} is not shown': 'текст из {name} не показан',
  'it has no volume {name}': 'нет тома {name}',
  'the XML is damaged': 'XML повреждён',
  'the XML is damaged ({detail})': 'XML повреждён ({detail})',
  "the ComicBookInfo in the ZIP's comment is damaged":
    'данные ComicBookInfo в комментарии ZIP-архива повреждены',
  "the image stack lacks {number} of scandata's leaves ({detail})":
    'в наборе изображений не хватает листов, указанных в scandata: {number} ({detail})',
  '{name}_scandata.xml is missing, so no leaf is hidden or numbered by it':
    'отсутствует {name}_scandata.xml, поэтому листы не скрыты и не пронумерованы по его данным',
  "{name}_meta.xml, the book's record, is missing": 'отсутствует {name}_meta.xml с описанием книги',
  'it also holds other books, such as {name}; open each by itself':
    'внутри есть и другие книги, например {name}; откройте каждую отдельно',
  'it is not a list of page numbers': 'это не список номеров страниц',
  '{name} is missing from its folder': 'в папке отсутствует {name}',
  '{name} and {number} more of its pages are missing from its folder':
    'в папке не хватает страниц: {name} и ещё {number}',
  'only media and documents are opened; save it instead':
    'открывать можно только медиафайлы и документы; этот файл можно сохранить',
  'This item is no longer open': 'Этот объект уже закрыт',
  'its item is out of reach': 'исходный объект недоступен',

  // Pictures and films
  'it is not a picture': 'это не изображение',
  "the picture's header cannot be read": 'не удаётся прочитать заголовок изображения',
  'the {format} header cannot be read': 'не удаётся прочитать заголовок {format}',
  'the {format} data cannot be decoded': 'не удаётся декодировать данные {format}',
  'the {format} data cannot be decoded ({detail})':
    'не удаётся декодировать данные {format} ({detail})',
  "the animation's first frame cannot be found": 'не удаётся найти первый кадр анимации',
  'this kind of BMP cannot be shown': 'эта разновидность BMP не поддерживается',
  'this kind of TIFF, {detail}, cannot be shown':
    'эта разновидность TIFF ({detail}) не поддерживается',
  "the TIFF's old-style JPEG data cannot be decoded":
    'не удаётся декодировать данные JPEG старого типа в TIFF',
  'a picture of {number} channels cannot be shown':
    'изображения с таким числом каналов ({number}) не поддерживаются',
  'this camera RAW file holds no preview': 'в этом файле RAW нет изображения для предпросмотра',
  'HEIC needs the optional package libheif-js': 'для HEIC нужен дополнительный пакет libheif-js',
  '{size} is past the limit of {limit} megapixels': 'размер {size} превышает предел в {limit} Мп',
  'its samples are past the limit of {limit}':
    'превышен предельный объём пиксельных данных ({limit})',
  'its tiles would be past the limit of {limit}':
    'фрагменты изображения превысили бы предельный объём ({limit})',
  'it is past the limit of {limit} s of processor time':
    'превышен предел процессорного времени ({limit} с)',
  'no decoder could start ({detail})': 'не удалось запустить ни один декодер ({detail})',
  'the decoder crashed ({detail})': 'произошёл сбой декодера ({detail})',
  'it holds no video, or is cut short': 'в файле нет видео или данные обрываются',
  'its first frame cannot be read': 'не удаётся прочитать первый кадр',
  'its film has been removed': 'видео было удалено',

  // PDF and DjVu
  'the PDF cannot be read': 'не удаётся прочитать PDF',
  'the page cannot be read': 'не удаётся прочитать страницу',
  "the page's header cannot be read": 'не удаётся прочитать заголовок страницы',
  'it is larger than the limit of {limit} GiB a PDF':
    'превышен предельный размер PDF ({limit} ГиБ)',
  'it is past the limit of {limit} pages': 'превышено предельное число страниц ({limit})',
  'it does not embed its fonts, and no font on this computer can draw {detail}; install one':
    'шрифты не встроены, а на этом компьютере нет шрифта с нужными буквами ({detail}); установите подходящий шрифт',
  'DjVu needs DjVuLibre, which is not installed ({detail})':
    'для DjVu нужен пакет DjVuLibre, но он не установлен ({detail})',
  'it is not a DjVu': 'это не DjVu',
  'its DjVu data cannot be decoded': 'не удаётся декодировать данные DjVu',
  'its list of pages is missing': 'отсутствует список страниц',
  'its file is missing or empty': 'файл отсутствует или пуст',
  '{name} did not finish ({detail})': 'программа {name} не довела работу до конца ({detail})',

  // Text
  'page {number} cannot be read': 'не удаётся прочитать страницу {number}',
  'page {number} and {more} more cannot be read':
    'не удаётся прочитать страницу {number} и ещё {more}',
  'a language file is named like deu.traineddata':
    'имя языкового файла должно иметь вид deu.traineddata',
  'it is not language data that Tesseract can load ({detail})':
    'Tesseract не может загрузить этот файл как языковые данные ({detail})',
  'the text of a page is damaged': 'текст одной из страниц повреждён',

  // The library and the shelf
  'it was written by a newer Zipleaf; update to open it':
    'файл создан в более новой версии Zipleaf; чтобы открыть его, обновите приложение',
  'it was written by a newer Zipleaf; update to import it':
    'файл создан в более новой версии Zipleaf; чтобы импортировать его, обновите приложение',
  'it is in use or cannot be written, so traces may remain':
    'файл занят или недоступен для записи, поэтому в нём могут остаться следы данных',
  'it is read-only': 'доступ только для чтения',
  'another program is holding it': 'файл занят другой программой',
  'it cannot be opened for writing': 'не удаётся открыть для записи',
  'the disk reported an error': 'диск сообщил об ошибке',
  'its folder cannot be made': 'не удаётся создать папку',
  'it is damaged': 'данные повреждены',
  'it is damaged, and {cause}': 'данные повреждены, к тому же {cause}',
  '{cause}, so the changes were not saved': '{cause}, поэтому изменения не сохранены',
  '{name} was damaged, and has been rebuilt from what could be read of it. The damaged file is now {aside}.':
    'Файл {name} был повреждён и восстановлен из данных, которые удалось прочитать. Повреждённый файл сохранён как {aside}.',
  '{name} was damaged, and has been rebuilt from its backup and what could be read of it. The damaged file is now {aside}.':
    'Файл {name} был повреждён и восстановлен из резервной копии и данных, которые удалось прочитать. Повреждённый файл сохранён как {aside}.',
  '{name} was missing or empty, and has been restored from its backup.':
    'Файл {name} отсутствовал или был пуст. Он восстановлен из резервной копии.',
  '{cause}. Thumbnails are kept only until Zipleaf closes.':
    '{cause}. Миниатюры хранятся только до закрытия Zipleaf.',
  'it is not a whole JSON file ({detail})': 'файл JSON неполный или повреждён ({detail})',
  'it is not a Zipleaf export': 'это не файл экспорта Zipleaf',
  'its field {name} is not valid': 'недопустимое значение в поле {name}',
  'the folder is missing or not responding': 'папка отсутствует или не отвечает',

  // Saving and sharing
  'the pictures come from this folder, and Zipleaf never writes there; choose another':
    'это папка с исходными изображениями, а в неё Zipleaf ничего не записывает; выберите другую',
  'The browser does not reveal where this file is. Start Zipleaf with its path instead.':
    'Браузер не сообщает, где находится этот файл. Запустите Zipleaf, указав путь к файлу.',
  'This computer is not on a network': 'Этот компьютер не подключён к сети',
  'it is past the limit of {limit} GiB for a file that is sent':
    'превышен предельный размер отправляемого файла ({limit} ГиБ)',
  'Several books are arriving already; try again in a while':
    'Сейчас уже загружается несколько книг; повторите попытку позже',
  'it is one picture, not an archive': 'это отдельное изображение, а не архив',
  'it holds only films': 'внутри только видео',
  'its pictures cannot be read': 'не удаётся прочитать изображения',

  // The Internet Archive
  'the server cannot be found; is this computer online?':
    'сервер не найден; проверьте подключение к интернету',
  'the server cannot be reached; is this computer online?':
    'сервер недоступен; проверьте подключение к интернету',
  'the server refused the connection': 'сервер отклонил подключение',
  'the proxy cannot be reached': 'прокси-сервер недоступен',
  'the proxy wants a user name and a password, or refuses them (HTTP 407)':
    'прокси-сервер требует имя пользователя и пароль или не принимает их (HTTP 407)',
  'the connection broke': 'соединение прервалось',
  'nothing came for {number} s': 'данные не поступали {number} с',
  'it ended after {number} of {total} bytes':
    'передача оборвалась, получено байт: {number} из {total}',
  '{cause}; come back later': '{cause}; повторите попытку позже',
  '{cause}, and asks for a wait of {number} min; come back after {time}':
    '{cause}; нужно подождать {number} мин, повторите попытку после {time}',
  'it is restricted (HTTP {status})': 'доступ ограничен (HTTP {status})',
  'the server does not have it (HTTP {status})': 'не найдено на сервере (HTTP {status})',
  'the server is busy (HTTP {status})': 'сервер перегружен (HTTP {status})',
  'the server failed (HTTP {status})': 'ошибка сервера (HTTP {status})',
  'the server answered HTTP {status}': 'сервер вернул код HTTP {status}',
  'the server says: {detail}': 'ответ сервера: {detail}',
  'the server sent a page that is not the answer':
    'вместо ответа сервер прислал постороннюю страницу',
  'the server redirects in a circle': 'сервер перенаправляет запрос по кругу',
  'its size is not the listed one, in two downloads':
    'после двух скачиваний размер не совпал с заявленным',
  'its {name} is not the listed one, in two downloads':
    'после двух скачиваний значение {name} не совпало с заявленным',
  'it is restricted': 'доступ ограничен',
  'it is not part of the book': 'не относится к книге',
  'it is restricted: the Archive does not offer it for download':
    'доступ ограничен: Internet Archive не разрешает скачивать этот материал',
  'it is dark: the Archive has withdrawn it': 'доступ закрыт: материал изъят из Internet Archive',
  'it is missing: the Archive has no such item':
    'не найдено: в Internet Archive нет такого материала',
  'it is a collection, not a book': 'это коллекция, а не книга',
  'it has no scans, pictures or archives that Zipleaf can show':
    'нет сканов, изображений или архивов, которые можно показать в Zipleaf',
  'it is not a language file': 'это не языковой файл',
  'its compressed data is damaged': 'сжатые данные повреждены',
  'it is past the limit of {number} MB for a language file':
    'превышен предел {number} МБ для языкового файла',
  'it can no longer be undone': 'это уже нельзя отменить',
  '{name} holds unsaved changes, and cannot be read.':
    '{name} содержит несохранённые изменения и не читается.',
  'it may hold a position that cannot be removed, so it is not sent':
    'файл может содержать координаты, которые нельзя удалить, поэтому он не отправлен',
  'There is no room for this book: uploads are limited to {limit} in all':
    'Для этой книги нет места: общий объём загрузок ограничен {limit}',
  "There is no room for this book on the server's disk":
    'На диске сервера нет места для этой книги',
};
