/** The causes of failure in French, model-translated. */
import type { CauseTranslations } from '../index.ts';

export const causes: CauseTranslations = {
  // Files and disks
  'there is no such file or folder': 'fichier ou dossier introuvable',
  'There is no such file': 'Fichier introuvable',
  'There is no such file in this item': 'Fichier introuvable dans cet élément',
  'permission was denied': 'accès refusé',
  'it is a folder': 'c’est un dossier',
  'it is not a folder': 'ce n’est pas un dossier',
  'it is not a file': 'ce n’est pas un fichier',
  'it is not a file or a folder': 'ce n’est ni un fichier ni un dossier',
  'it is a link that leads to itself': 'c’est un lien qui pointe vers lui-même',
  'the drive reported a read error': 'le disque a signalé une erreur de lecture',
  'its drive does not answer': 'le disque ne répond pas',
  'the disk is full': 'le disque est plein',
  'the disk is read-only': 'le disque est en lecture seule',
  'the file is empty': 'le fichier est vide',
  'it has changed since it was opened; open it again':
    'le fichier a changé depuis son ouverture\u202f; rouvrez-le',
  'it is larger than the limit of {limit} GiB a file':
    'la taille dépasse la limite de {limit}\u00a0Gio par fichier',
  'it could not be loaded': 'chargement impossible',

  // Archives
  'it is a web page, not an archive; the download may have failed':
    'c’est une page web et non une archive\u202f; le téléchargement a peut-être échoué',
  'it is not an archive, a PDF or a picture': 'ce n’est ni une archive, ni un PDF, ni une image',
  'it is not an archive': 'ce n’est pas une archive',
  'archives are nested past the limit of {limit} deep':
    'l’imbrication des archives dépasse la limite de {limit} niveaux',
  'its part {name} is missing': 'il manque la partie {name}',
  'it holds more than the limit of {limit} entries':
    'le contenu dépasse la limite de {limit} entrées',
  'what must be unpacked is past the limit of {limit}':
    'les données à extraire dépassent la limite de {limit}',
  'its list of files is past the limit of 256 MiB':
    'la liste des fichiers dépasse la limite de 256\u00a0Mio',
  'its data is missing': 'les données sont manquantes',
  'it is cut short': 'le fichier est tronqué',
  'its data is not where the ZIP says it is':
    'les données ne sont pas à l’emplacement indiqué par le ZIP',
  'it is larger than declared': 'la taille dépasse celle qui est déclarée',
  'it does not match its checksum': 'la somme de contrôle ne correspond pas',
  'it cannot be unpacked': 'extraction impossible',
  'it cannot be unpacked ({detail})': 'extraction impossible ({detail})',
  'it could not be unpacked ({detail})': 'l’extraction a échoué ({detail})',
  'the archive is damaged': 'l’archive est endommagée',
  'the archive is cut short': 'l’archive est tronquée',
  'the ZIP is cut short': 'le ZIP est tronqué',
  'the tar is cut short': 'l’archive tar est tronquée',
  'the tar is damaged at byte {number}': 'l’archive tar est endommagée à l’octet {number}',
  "the ZIP's list of files is damaged ({detail})":
    'la liste des fichiers du ZIP est endommagée ({detail})',
  '{cause}, so only its whole files are shown':
    '{cause}\u202f; seuls les fichiers complets sont donc affichés',
  'it is compressed, but what it holds is not a tar':
    'le fichier est compressé, mais ne contient pas d’archive tar',
  'it is packed with a method that 7-Zip does not know':
    'la méthode de compression est inconnue de 7-Zip',
  'it is packed with ZIP method {number}': 'la compression utilise la méthode ZIP {number}',
  'its encryption is of no known strength': 'le niveau de chiffrement est inconnu',
  'an entry cannot be read': 'une entrée est illisible',
  'it needs a password': 'un mot de passe est requis',
  'the password is wrong': 'le mot de passe est incorrect',

  // Items
  'it holds no pictures': 'ne contient aucune image',
  'it holds no pictures, only 1 other file': 'ne contient aucune image, seulement 1 autre fichier',
  'it holds no pictures, only {number} other files':
    'ne contient aucune image, seulement {number} autres fichiers',
  "it is locked by DRM, so only its seller's app opens it":
    'le fichier est protégé par DRM et ne s’ouvre que dans l’application du vendeur',
  'it is an EPUB of text; only EPUBs of pictures open here':
    'c’est un EPUB de texte\u202f; seuls les EPUB d’images s’ouvrent ici',
  '{name} lists no pages': '{name} ne répertorie aucune page',
  'its picture {name} is missing': 'il manque l’image {name}',
  'its page {name} is missing': 'il manque la page {name}',
  'the text of {name} is not shown': 'le texte de {name} n’est pas affiché',
  'it has no volume {name}': 'le volume {name} n’existe pas',
  'the XML is damaged': 'le XML est endommagé',
  'the XML is damaged ({detail})': 'le XML est endommagé ({detail})',
  "the ComicBookInfo in the ZIP's comment is damaged":
    'les données ComicBookInfo du commentaire du ZIP sont endommagées',
  "the image stack lacks {number} of scandata's leaves ({detail})":
    'il manque au lot d’images {number} des feuillets de scandata ({detail})',
  '{name}_scandata.xml is missing, so no leaf is hidden or numbered by it':
    'il manque {name}_scandata.xml, qui ne masque ni ne numérote donc aucun feuillet',
  "{name}_meta.xml, the book's record, is missing": 'il manque {name}_meta.xml, la notice du livre',
  'it also holds other books, such as {name}; open each by itself':
    'contient aussi d’autres livres, comme {name}\u202f; ouvrez-les séparément',
  'it is not a list of page numbers': 'ce n’est pas une liste de numéros de page',
  '{name} is missing from its folder': 'il manque {name} dans le dossier',
  '{name} and {number} more of its pages are missing from its folder':
    'il manque {name} et {number} de ses autres pages dans le dossier',
  'only media and documents are opened; save it instead':
    'seuls les médias et les documents peuvent être ouverts\u202f; enregistrez plutôt ce fichier',
  'This item is no longer open': 'Cet élément n’est plus ouvert',
  'its item is out of reach': 'l’élément correspondant est inaccessible',

  // Pictures and films
  'it is not a picture': 'ce n’est pas une image',
  "the picture's header cannot be read": 'l’en-tête de l’image est illisible',
  'the {format} header cannot be read': 'l’en-tête {format} est illisible',
  'the {format} data cannot be decoded': 'impossible de décoder les données {format}',
  'the {format} data cannot be decoded ({detail})':
    'impossible de décoder les données {format} ({detail})',
  "the animation's first frame cannot be found": 'la première image de l’animation est introuvable',
  'this kind of BMP cannot be shown': 'impossible d’afficher ce type de BMP',
  'this kind of TIFF, {detail}, cannot be shown':
    'impossible d’afficher ce type de TIFF ({detail})',
  "the TIFF's old-style JPEG data cannot be decoded":
    'impossible de décoder les données JPEG d’ancien format de ce TIFF',
  'a picture of {number} channels cannot be shown':
    'impossible d’afficher une image à {number} canaux',
  'this camera RAW file holds no preview': 'ce fichier RAW ne contient aucun aperçu',
  'HEIC needs the optional package libheif-js':
    'le format HEIC nécessite le paquet facultatif libheif-js',
  '{size} is past the limit of {limit} megapixels':
    '{size} dépasse la limite de {limit} mégapixels',
  'its samples are past the limit of {limit}': 'les échantillons dépassent la limite de {limit}',
  'its tiles would be past the limit of {limit}': 'les tuiles dépasseraient la limite de {limit}',
  'it is past the limit of {limit} s of processor time':
    'le traitement dépasse la limite de {limit}\u00a0s de temps processeur',
  'no decoder could start ({detail})': 'aucun décodeur n’a pu démarrer ({detail})',
  'the decoder crashed ({detail})': 'le décodeur a planté ({detail})',
  'it holds no video, or is cut short': 'le fichier ne contient pas de vidéo ou est tronqué',
  'its first frame cannot be read': 'la première image est illisible',
  'its film has been removed': 'la vidéo associée a été supprimée',

  // PDF and DjVu
  'the PDF cannot be read': 'le PDF est illisible',
  'the page cannot be read': 'la page est illisible',
  "the page's header cannot be read": 'l’en-tête de la page est illisible',
  'it is larger than the limit of {limit} GiB a PDF':
    'la taille dépasse la limite de {limit}\u00a0Gio par PDF',
  'it is past the limit of {limit} pages': 'le document dépasse la limite de {limit} pages',
  'it does not embed its fonts, and no font on this computer can draw {detail}; install one':
    'les polices ne sont pas incorporées, et aucune police de cet ordinateur ne peut afficher certains caractères ({detail})\u202f; installez-en une',
  'DjVu needs DjVuLibre, which is not installed ({detail})':
    'le format DjVu nécessite DjVuLibre, qui n’est pas installé ({detail})',
  'it is not a DjVu': 'ce n’est pas un fichier DjVu',
  'its DjVu data cannot be decoded': 'impossible de décoder les données DjVu',
  'its list of pages is missing': 'il manque la liste des pages',
  'its file is missing or empty': 'le fichier correspondant est manquant ou vide',
  '{name} did not finish ({detail})': '{name} ne s’est pas terminé ({detail})',

  // Text
  'page {number} cannot be read': 'la page {number} est illisible',
  'page {number} and {more} more cannot be read':
    'la page {number} et {more} de plus sont illisibles',
  'a language file is named like deu.traineddata':
    'un fichier de langue porte un nom du type deu.traineddata',
  'it is not language data that Tesseract can load ({detail})':
    'ce ne sont pas des données de langue que Tesseract peut charger ({detail})',
  'the text of a page is damaged': 'le texte d’une page est endommagé',

  // The library and the shelf
  'it was written by a newer Zipleaf; update to open it':
    'le fichier provient d’une version plus récente de Zipleaf\u202f; faites la mise à jour pour l’ouvrir',
  'it was written by a newer Zipleaf; update to import it':
    'le fichier provient d’une version plus récente de Zipleaf\u202f; faites la mise à jour pour l’importer',
  'it is in use or cannot be written, so traces may remain':
    'le fichier est en cours d’utilisation ou inaccessible en écriture\u202f; des traces peuvent donc subsister',
  'it is read-only': 'l’accès est en lecture seule',
  'another program is holding it': 'un autre programme utilise le fichier',
  'it cannot be opened for writing': 'ouverture en écriture impossible',
  'the disk reported an error': 'le disque a signalé une erreur',
  'its folder cannot be made': 'impossible de créer le dossier',
  'it is damaged': 'le fichier est endommagé',
  'it is damaged, and {cause}': 'le fichier est endommagé, et {cause}',
  '{cause}, so the changes were not saved':
    '{cause}\u202f; les modifications n’ont donc pas été enregistrées',
  '{name} was damaged, and has been rebuilt from what could be read of it. The damaged file is now {aside}.':
    'Le fichier {name} était endommagé et a été reconstruit à partir des données encore lisibles. Le fichier endommagé s’appelle désormais {aside}.',
  '{name} was damaged, and has been rebuilt from its backup and what could be read of it. The damaged file is now {aside}.':
    'Le fichier {name} était endommagé et a été reconstruit à partir de sa sauvegarde et des données encore lisibles. Le fichier endommagé s’appelle désormais {aside}.',
  '{name} was missing or empty, and has been restored from its backup.':
    'Le fichier {name} était manquant ou vide et a été restauré à partir de sa sauvegarde.',
  '{cause}. Thumbnails are kept only until Zipleaf closes.':
    '{cause}. Les miniatures ne sont conservées que jusqu’à la fermeture de Zipleaf.',
  'it is not a whole JSON file ({detail})': 'ce n’est pas un fichier JSON complet ({detail})',
  'it is not a Zipleaf export': 'ce n’est pas un fichier exporté par Zipleaf',
  'its field {name} is not valid': 'le champ {name} n’est pas valide',
  'the folder is missing or not responding': 'le dossier est introuvable ou ne répond pas',

  // Saving and sharing
  'the pictures come from this folder, and Zipleaf never writes there; choose another':
    'les images proviennent de ce dossier, et Zipleaf n’y écrit jamais\u202f; choisissez-en un autre',
  'The browser does not reveal where this file is. Start Zipleaf with its path instead.':
    'Le navigateur n’indique pas l’emplacement de ce fichier. Lancez plutôt Zipleaf avec le chemin du fichier.',
  'This computer is not on a network': 'Cet ordinateur n’est connecté à aucun réseau',
  'it is past the limit of {limit} GiB for a file that is sent':
    'la taille dépasse la limite de {limit}\u00a0Gio par fichier envoyé',
  'Several books are arriving already; try again in a while':
    'Plusieurs livres sont déjà en cours de réception\u202f; réessayez dans un moment',
  'it is one picture, not an archive': 'c’est une image seule et non une archive',
  'it holds only films': 'ne contient que des vidéos',
  'its pictures cannot be read': 'les images sont illisibles',

  // The Internet Archive
  'the server cannot be found; is this computer online?':
    'le serveur est introuvable\u202f; cet ordinateur est-il connecté à Internet\u202f?',
  'the server cannot be reached; is this computer online?':
    'le serveur est injoignable\u202f; cet ordinateur est-il connecté à Internet\u202f?',
  'the server refused the connection': 'le serveur a refusé la connexion',
  'the proxy cannot be reached': 'le proxy est injoignable',
  'the proxy wants a user name and a password, or refuses them (HTTP 407)':
    'le proxy demande un nom d’utilisateur et un mot de passe, ou les refuse (HTTP 407)',
  'the connection broke': 'la connexion a été interrompue',
  'nothing came for {number} s': 'aucune donnée reçue pendant {number}\u00a0s',
  'it ended after {number} of {total} bytes':
    'le transfert s’est arrêté après {number} octets sur {total}',
  '{cause}; come back later': '{cause}\u202f; réessayez plus tard',
  '{cause}, and asks for a wait of {number} min; come back after {time}':
    '{cause} et demande de patienter {number}\u00a0min\u202f; réessayez après {time}',
  'it is restricted (HTTP {status})': 'l’accès est restreint (HTTP {status})',
  'the server does not have it (HTTP {status})': 'introuvable sur le serveur (HTTP {status})',
  'the server is busy (HTTP {status})': 'le serveur est occupé (HTTP {status})',
  'the server failed (HTTP {status})': 'le serveur a rencontré une erreur (HTTP {status})',
  'the server answered HTTP {status}': 'le serveur a répondu HTTP {status}',
  'the server says: {detail}': 'le serveur indique\u00a0: {detail}',
  'the server sent a page that is not the answer':
    'le serveur a envoyé une page qui n’est pas la réponse attendue',
  'the server redirects in a circle': 'le serveur redirige en boucle',
  'its size is not the listed one, in two downloads':
    'après deux téléchargements, la taille diffère de celle annoncée',
  'its {name} is not the listed one, in two downloads':
    'après deux téléchargements, la valeur «\u00a0{name}\u00a0» diffère de celle annoncée',
  'it is restricted': 'l’accès est restreint',
  'it is not part of the book': 'ne fait pas partie du livre',
  'it is restricted: the Archive does not offer it for download':
    'l’accès est restreint\u00a0: Internet Archive n’en propose pas le téléchargement',
  'it is dark: the Archive has withdrawn it':
    'indisponible\u00a0: Internet Archive a retiré ce document',
  'it is missing: the Archive has no such item':
    'introuvable\u00a0: ce document n’existe pas sur Internet Archive',
  'it is a collection, not a book': 'c’est une collection et non un livre',
  'it has no scans, pictures or archives that Zipleaf can show':
    'ne contient aucune numérisation, image ou archive que Zipleaf puisse afficher',
  'it is not a language file': 'ce n’est pas un fichier de langue',
  'its compressed data is damaged': 'ses données compressées sont endommagées',
  'it is past the limit of {number} MB for a language file':
    'il dépasse la limite de {number} Mo pour un fichier de langue',
  'it can no longer be undone': 'cette action ne peut plus être annulée',
  '{name} holds unsaved changes, and cannot be read.':
    '{name} contient des modifications non enregistrées et ne peut pas être lu.',
  'it may hold a position that cannot be removed, so it is not sent':
    'il peut contenir une position impossible à retirer et n’est donc pas envoyé',
  'There is no room for this book: uploads are limited to {limit} in all':
    'Il n’y a pas de place pour ce livre\u00a0: les envois sont limités à {limit} au total',
  "There is no room for this book on the server's disk":
    'Il n’y a pas de place pour ce livre sur le disque du serveur',
};
