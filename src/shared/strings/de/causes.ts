/** The causes of failure in German, model-translated. */
import type { CauseTranslations } from '../index.ts';

export const causes: CauseTranslations = {
  // Files and disks
  'there is no such file or folder': 'Datei oder Ordner nicht gefunden',
  'There is no such file': 'Diese Datei gibt es nicht',
  'There is no such file in this item': 'Diese Datei gibt es in diesem Objekt nicht',
  'permission was denied': 'Zugriff verweigert',
  'it is a folder': 'ist ein Ordner',
  'it is not a folder': 'kein Ordner',
  'it is not a file': 'keine Datei',
  'it is not a file or a folder': 'weder Datei noch Ordner',
  'it is a link that leads to itself': 'die Verknüpfung verweist auf sich selbst',
  'the drive reported a read error': 'das Laufwerk hat einen Lesefehler gemeldet',
  'its drive does not answer': 'das Laufwerk reagiert nicht',
  'the disk is full': 'der Datenträger ist voll',
  'the disk is read-only': 'der Datenträger ist schreibgeschützt',
  'the file is empty': 'die Datei ist leer',
  'it has changed since it was opened; open it again':
    'seit dem Öffnen geändert; bitte erneut öffnen',
  'it is larger than the limit of {limit} GiB a file':
    'überschreitet das Limit von {limit} GiB pro Datei',
  'it could not be loaded': 'Laden fehlgeschlagen',

  // Archives
  'it is a web page, not an archive; the download may have failed':
    'eine Webseite, kein Archiv; möglicherweise ist der Download fehlgeschlagen',
  'it is not an archive, a PDF or a picture': 'weder Archiv noch PDF noch Bild',
  'it is not an archive': 'kein Archiv',
  'archives are nested past the limit of {limit} deep':
    'die Archive sind tiefer verschachtelt als die zulässigen {limit} Ebenen',
  'its part {name} is missing': 'der Teil {name} fehlt',
  'it holds more than the limit of {limit} entries':
    'enthält mehr als die zulässigen {limit} Einträge',
  'what must be unpacked is past the limit of {limit}':
    'die zu entpackenden Daten überschreiten das Limit von {limit}',
  'its list of files is past the limit of 256 MiB':
    'die Dateiliste überschreitet das Limit von 256 MiB',
  'its data is missing': 'die Daten fehlen',
  'it is cut short': 'die Datei ist unvollständig',
  'its data is not where the ZIP says it is':
    'die Daten liegen nicht an der im ZIP-Archiv angegebenen Stelle',
  'it is larger than declared': 'größer als angegeben',
  'it does not match its checksum': 'die Prüfsumme stimmt nicht',
  'it cannot be unpacked': 'Entpacken nicht möglich',
  'it cannot be unpacked ({detail})': 'Entpacken nicht möglich ({detail})',
  'it could not be unpacked ({detail})': 'Entpacken fehlgeschlagen ({detail})',
  'the archive is damaged': 'das Archiv ist beschädigt',
  'the archive is cut short': 'das Archiv ist unvollständig',
  'the ZIP is cut short': 'das ZIP-Archiv ist unvollständig',
  'the tar is cut short': 'das TAR-Archiv ist unvollständig',
  'the tar is damaged at byte {number}': 'das TAR-Archiv ist bei Byte {number} beschädigt',
  "the ZIP's list of files is damaged ({detail})":
    'die Dateiliste des ZIP-Archivs ist beschädigt ({detail})',
  '{cause}, so only its whole files are shown':
    '{cause}, daher werden nur die vollständigen Dateien angezeigt',
  'it is compressed, but what it holds is not a tar': 'komprimiert, enthält aber kein TAR-Archiv',
  'it is packed with a method that 7-Zip does not know':
    'mit einer Methode gepackt, die 7-Zip nicht kennt',
  'it is packed with ZIP method {number}': 'mit ZIP-Methode {number} gepackt',
  'its encryption is of no known strength': 'die Verschlüsselungsstärke ist unbekannt',
  'an entry cannot be read': 'ein Eintrag kann nicht gelesen werden',
  'it needs a password': 'Passwort erforderlich',
  'the password is wrong': 'das Passwort ist falsch',

  // Items
  'it holds no pictures': 'enthält keine Bilder',
  'it holds no pictures, only 1 other file': 'enthält keine Bilder, nur 1 andere Datei',
  'it holds no pictures, only {number} other files':
    'enthält keine Bilder, nur {number} andere Dateien',
  "it is locked by DRM, so only its seller's app opens it":
    'DRM-geschützt und daher nur mit der App des Anbieters zu öffnen',
  'it is an EPUB of text; only EPUBs of pictures open here':
    'ein Text-EPUB; hier lassen sich nur EPUBs aus Bildern öffnen',
  '{name} lists no pages': '{name} führt keine Seiten auf',
  'its picture {name} is missing': 'das Bild {name} fehlt',
  'its page {name} is missing': 'die Seite {name} fehlt',
  'the text of {name} is not shown': 'der Text von {name} wird nicht angezeigt',
  'it has no volume {name}': 'enthält keinen Band {name}',
  'the XML is damaged': 'die XML-Daten sind beschädigt',
  'the XML is damaged ({detail})': 'die XML-Daten sind beschädigt ({detail})',
  "the ComicBookInfo in the ZIP's comment is damaged":
    'die ComicBookInfo im ZIP-Kommentar ist beschädigt',
  "the image stack lacks {number} of scandata's leaves ({detail})":
    'im Bildstapel fehlen Blätter aus scandata, insgesamt {number} ({detail})',
  '{name}_scandata.xml is missing, so no leaf is hidden or numbered by it':
    '{name}_scandata.xml fehlt, daher werden keine Blätter anhand dieser Datei ausgeblendet oder nummeriert',
  "{name}_meta.xml, the book's record, is missing":
    '{name}_meta.xml, der Datensatz des Buchs, fehlt',
  'it also holds other books, such as {name}; open each by itself':
    'enthält noch weitere Bücher, etwa {name}; bitte jedes einzeln öffnen',
  'it is not a list of page numbers': 'keine Liste von Seitenzahlen',
  '{name} is missing from its folder': '{name} fehlt im Ordner',
  '{name} and {number} more of its pages are missing from its folder':
    '{name} und {number} weitere der Seiten fehlen im Ordner',
  'only media and documents are opened; save it instead':
    'nur Medien und Dokumente werden geöffnet; bitte stattdessen speichern',
  'This item is no longer open': 'Dieses Objekt ist nicht mehr geöffnet',
  'its item is out of reach': 'das zugehörige Objekt ist nicht erreichbar',

  // Pictures and films
  'it is not a picture': 'kein Bild',
  "the picture's header cannot be read": 'der Header des Bildes kann nicht gelesen werden',
  'the {format} header cannot be read': 'der {format}-Header kann nicht gelesen werden',
  'the {format} data cannot be decoded': 'die {format}-Daten können nicht decodiert werden',
  'the {format} data cannot be decoded ({detail})':
    'die {format}-Daten können nicht decodiert werden ({detail})',
  "the animation's first frame cannot be found":
    'das erste Einzelbild der Animation wurde nicht gefunden',
  'this kind of BMP cannot be shown': 'diese BMP-Variante kann nicht angezeigt werden',
  'this kind of TIFF, {detail}, cannot be shown':
    'diese TIFF-Variante ({detail}) kann nicht angezeigt werden',
  "the TIFF's old-style JPEG data cannot be decoded":
    'die JPEG-Daten alten Typs in der TIFF-Datei können nicht decodiert werden',
  'a picture of {number} channels cannot be shown':
    'ein Bild mit {number} Kanälen kann nicht angezeigt werden',
  'this camera RAW file holds no preview': 'diese RAW-Datei enthält keine Vorschau',
  'HEIC needs the optional package libheif-js': 'HEIC erfordert das optionale Paket libheif-js',
  '{size} is past the limit of {limit} megapixels':
    '{size} überschreitet das Limit von {limit} Megapixeln',
  'its samples are past the limit of {limit}': 'die Bilddaten überschreiten das Limit von {limit}',
  'its tiles would be past the limit of {limit}':
    'die Kacheln würden das Limit von {limit} überschreiten',
  'it is past the limit of {limit} s of processor time':
    'überschreitet das Limit von {limit} s Prozessorzeit',
  'no decoder could start ({detail})': 'kein Decoder konnte gestartet werden ({detail})',
  'the decoder crashed ({detail})': 'der Decoder ist abgestürzt ({detail})',
  'it holds no video, or is cut short': 'enthält kein Video oder ist unvollständig',
  'its first frame cannot be read': 'das erste Einzelbild kann nicht gelesen werden',
  'its film has been removed': 'das zugehörige Video wurde entfernt',

  // PDF and DjVu
  'the PDF cannot be read': 'das PDF kann nicht gelesen werden',
  'the page cannot be read': 'die Seite kann nicht gelesen werden',
  "the page's header cannot be read": 'der Header der Seite kann nicht gelesen werden',
  'it is larger than the limit of {limit} GiB a PDF':
    'überschreitet das Limit von {limit} GiB pro PDF',
  'it is past the limit of {limit} pages': 'überschreitet das Limit von {limit} Seiten',
  'it does not embed its fonts, and no font on this computer can draw {detail}; install one':
    'die Schriften sind nicht eingebettet, und keine Schrift auf diesem Computer enthält die nötigen Zeichen ({detail}); bitte eine passende installieren',
  'DjVu needs DjVuLibre, which is not installed ({detail})':
    'DjVu erfordert DjVuLibre, das nicht installiert ist ({detail})',
  'it is not a DjVu': 'keine DjVu-Datei',
  'its DjVu data cannot be decoded': 'die DjVu-Daten können nicht decodiert werden',
  'its list of pages is missing': 'die Seitenliste fehlt',
  'its file is missing or empty': 'die zugehörige Datei fehlt oder ist leer',
  '{name} did not finish ({detail})': '{name} wurde vorzeitig beendet ({detail})',

  // Text
  'page {number} cannot be read': 'Seite {number} kann nicht gelesen werden',
  'page {number} and {more} more cannot be read':
    'Seite {number} und {more} weitere können nicht gelesen werden',
  'a language file is named like deu.traineddata':
    'eine Sprachdatei muss einen Namen wie deu.traineddata haben',
  'it is not language data that Tesseract can load ({detail})':
    'keine Sprachdaten, die Tesseract laden kann ({detail})',
  'the text of a page is damaged': 'der Text einer Seite ist beschädigt',

  // The library and the shelf
  'it was written by a newer Zipleaf; update to open it':
    'stammt aus einer neueren Version; zum Öffnen bitte Zipleaf aktualisieren',
  'it was written by a newer Zipleaf; update to import it':
    'stammt aus einer neueren Version; zum Importieren bitte Zipleaf aktualisieren',
  'it is in use or cannot be written, so traces may remain':
    'in Verwendung oder nicht beschreibbar, daher können Spuren zurückbleiben',
  'it is read-only': 'die Datei ist schreibgeschützt',
  'another program is holding it': 'ein anderes Programm sperrt die Datei',
  'it cannot be opened for writing': 'die Datei kann nicht zum Schreiben geöffnet werden',
  'the disk reported an error': 'der Datenträger hat einen Fehler gemeldet',
  'its folder cannot be made': 'der Ordner kann nicht erstellt werden',
  'it is damaged': 'die Datei ist beschädigt',
  'it is damaged, and {cause}': 'die Daten sind beschädigt, und {cause}',
  '{cause}, so the changes were not saved':
    '{cause}, daher wurden die Änderungen nicht gespeichert',
  '{name} was damaged, and has been rebuilt from what could be read of it. The damaged file is now {aside}.':
    '{name} war beschädigt und wurde aus den noch lesbaren Daten wiederhergestellt. Die beschädigte Datei heißt jetzt {aside}.',
  '{name} was damaged, and has been rebuilt from its backup and what could be read of it. The damaged file is now {aside}.':
    '{name} war beschädigt und wurde aus der Sicherungskopie und den noch lesbaren Daten wiederhergestellt. Die beschädigte Datei heißt jetzt {aside}.',
  '{name} was missing or empty, and has been restored from its backup.':
    '{name} fehlte oder war leer und wurde aus der Sicherungskopie wiederhergestellt.',
  '{cause}. Thumbnails are kept only until Zipleaf closes.':
    '{cause}. Miniaturen bleiben nur erhalten, bis Zipleaf beendet wird.',
  'it is not a whole JSON file ({detail})': 'keine vollständige JSON-Datei ({detail})',
  'it is not a Zipleaf export': 'kein Zipleaf-Export',
  'its field {name} is not valid': 'das Feld {name} ist ungültig',
  'the folder is missing or not responding': 'der Ordner fehlt oder reagiert nicht',

  // Saving and sharing
  'the pictures come from this folder, and Zipleaf never writes there; choose another':
    'die Bilder stammen aus diesem Ordner, und Zipleaf schreibt nie dorthin; bitte einen anderen wählen',
  'The browser does not reveal where this file is. Start Zipleaf with its path instead.':
    'Der Browser gibt den Speicherort dieser Datei nicht preis. Starten Sie Zipleaf stattdessen mit dem Dateipfad.',
  'This computer is not on a network': 'Dieser Computer ist mit keinem Netzwerk verbunden',
  'it is past the limit of {limit} GiB for a file that is sent':
    'überschreitet das Limit von {limit} GiB pro gesendeter Datei',
  'Several books are arriving already; try again in a while':
    'Es werden bereits mehrere Bücher empfangen; versuchen Sie es später erneut',
  'it is one picture, not an archive': 'ein einzelnes Bild, kein Archiv',
  'it holds only films': 'enthält nur Videos',
  'its pictures cannot be read': 'die Bilder können nicht gelesen werden',

  // The Internet Archive
  'the server cannot be found; is this computer online?':
    'der Server wurde nicht gefunden; ist dieser Computer online?',
  'the server cannot be reached; is this computer online?':
    'der Server ist nicht erreichbar; ist dieser Computer online?',
  'the server refused the connection': 'der Server hat die Verbindung abgelehnt',
  'the proxy cannot be reached': 'der Proxy ist nicht erreichbar',
  'the proxy wants a user name and a password, or refuses them (HTTP 407)':
    'der Proxy verlangt Benutzername und Passwort oder lehnt sie ab (HTTP 407)',
  'the connection broke': 'die Verbindung wurde unterbrochen',
  'nothing came for {number} s': '{number} s lang kamen keine Daten an',
  'it ended after {number} of {total} bytes':
    'die Übertragung endete nach {number} von {total} Byte',
  '{cause}; come back later': '{cause}; bitte später erneut versuchen',
  '{cause}, and asks for a wait of {number} min; come back after {time}':
    '{cause} und verlangt {number} min Wartezeit; bitte ab {time} erneut versuchen',
  'it is restricted (HTTP {status})': 'der Zugriff ist beschränkt (HTTP {status})',
  'the server does not have it (HTTP {status})': 'auf dem Server nicht vorhanden (HTTP {status})',
  'the server is busy (HTTP {status})': 'der Server ist ausgelastet (HTTP {status})',
  'the server failed (HTTP {status})': 'der Server meldet einen Fehler (HTTP {status})',
  'the server answered HTTP {status}': 'der Server antwortet mit HTTP {status}',
  'the server says: {detail}': 'der Server meldet: {detail}',
  'the server sent a page that is not the answer':
    'der Server hat statt der erwarteten Antwort eine Webseite gesendet',
  'the server redirects in a circle': 'der Server leitet endlos weiter',
  'its size is not the listed one, in two downloads':
    'die Größe wich bei zwei Downloads von der Angabe ab',
  'its {name} is not the listed one, in two downloads':
    'der Wert „{name}“ wich bei zwei Downloads von der Angabe ab',
  'it is restricted': 'der Zugriff ist beschränkt',
  'it is not part of the book': 'gehört nicht zum Buch',
  'it is restricted: the Archive does not offer it for download':
    'der Zugriff ist beschränkt: Das Internet Archive bietet keinen Download an',
  'it is dark: the Archive has withdrawn it':
    'gesperrt: Das Internet Archive hat das Objekt zurückgezogen',
  'it is missing: the Archive has no such item':
    'nicht gefunden: Dieses Objekt gibt es im Internet Archive nicht',
  'it is a collection, not a book': 'eine Sammlung, kein Buch',
  'it has no scans, pictures or archives that Zipleaf can show':
    'enthält keine Scans, Bilder oder Archive, die Zipleaf anzeigen kann',
  'it is not a language file': 'es ist keine Sprachdatei',
  'its compressed data is damaged': 'die komprimierten Daten sind beschädigt',
  'it is past the limit of {number} MB for a language file':
    'die Grenze von {number} MB für eine Sprachdatei ist überschritten',
  'it can no longer be undone': 'das lässt sich nicht mehr rückgängig machen',
  '{name} holds unsaved changes, and cannot be read.':
    '{name} enthält ungespeicherte Änderungen und kann nicht gelesen werden.',
  'it may hold a position that cannot be removed, so it is not sent':
    'die Datei enthält vielleicht eine Position, die sich nicht entfernen lässt, und wird daher nicht gesendet',
  'There is no room for this book: uploads are limited to {limit} in all':
    'Für dieses Buch ist kein Platz: Uploads sind auf insgesamt {limit} begrenzt',
  "There is no room for this book on the server's disk":
    'Auf dem Datenträger des Servers ist kein Platz für dieses Buch',
};
