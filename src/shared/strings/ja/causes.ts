/** The causes of failure in Japanese, model-translated. */
import type { CauseTranslations } from '../index.ts';

export const causes: CauseTranslations = {
  // Files and disks
  'there is no such file or folder': 'ファイルまたはフォルダが見つかりません',
  'There is no such file': 'ファイルが見つかりません',
  'There is no such file in this item': 'この項目にそのファイルはありません',
  'permission was denied': 'アクセスが拒否されました',
  'it is a folder': 'これはフォルダです',
  'it is not a folder': 'フォルダではありません',
  'it is not a file': 'ファイルではありません',
  'it is not a file or a folder': 'ファイルでもフォルダでもありません',
  'it is a link that leads to itself': 'リンクが循環しています',
  'the drive reported a read error': 'ドライブで読み取りエラーが発生しました',
  'its drive does not answer': 'ドライブが応答しません',
  'the disk is full': 'ディスクの空き容量がありません',
  'the disk is read-only': 'ディスクが読み取り専用です',
  'the file is empty': 'ファイルが空です',
  'it has changed since it was opened; open it again':
    '開いた後に変更されました。開き直してください',
  'it is larger than the limit of {limit} GiB a file':
    '1ファイルあたりの上限（{limit} GiB）を超えています',
  'it could not be loaded': '読み込めませんでした',

  // Archives
  'it is a web page, not an archive; the download may have failed':
    'アーカイブではなくウェブページです。ダウンロードに失敗した可能性があります',
  'it is not an archive, a PDF or a picture': 'アーカイブ、PDF、画像のいずれでもありません',
  'it is not an archive': 'アーカイブではありません',
  'archives are nested past the limit of {limit} deep':
    'アーカイブの入れ子が上限（{limit}階層）を超えています',
  'its part {name} is missing': '分割ファイル「{name}」が見つかりません',
  'it holds more than the limit of {limit} entries': 'エントリ数が上限（{limit}件）を超えています',
  'what must be unpacked is past the limit of {limit}':
    '展開が必要なデータが上限（{limit}）を超えています',
  'its list of files is past the limit of 256 MiB': 'ファイル一覧が上限（256 MiB）を超えています',
  'its data is missing': 'データが見つかりません',
  'it is cut short': 'データが途中で切れています',
  'its data is not where the ZIP says it is': 'ZIPに記録された位置にデータがありません',
  'it is larger than declared': '記録されたサイズを超えています',
  'it does not match its checksum': 'チェックサムが一致しません',
  'it cannot be unpacked': '展開できません',
  'it cannot be unpacked ({detail})': '展開できません（{detail}）',
  'it could not be unpacked ({detail})': '展開できませんでした（{detail}）',
  'the archive is damaged': 'アーカイブが破損しています',
  'the archive is cut short': 'アーカイブが途中で切れています',
  'the ZIP is cut short': 'ZIPが途中で切れています',
  'the tar is cut short': 'tarが途中で切れています',
  'the tar is damaged at byte {number}': 'tarが{number}バイトの位置で破損しています',
  "the ZIP's list of files is damaged ({detail})": 'ZIPのファイル一覧が破損しています（{detail}）',
  '{cause}, so only its whole files are shown':
    '{cause}。そのため、欠損のないファイルのみ表示しています',
  'it is compressed, but what it holds is not a tar': '圧縮ファイルですが、中身がtarではありません',
  'it is packed with a method that 7-Zip does not know':
    '7-Zipが対応していない方式で圧縮されています',
  'it is packed with ZIP method {number}': 'ZIPの圧縮方式{number}が使われています',
  'its encryption is of no known strength': '暗号化の強度が不明です',
  'an entry cannot be read': '読み込めないエントリがあります',
  'it needs a password': 'パスワードが必要です',
  'the password is wrong': 'パスワードが正しくありません',

  // Items
  'it holds no pictures': '画像が含まれていません',
  'it holds no pictures, only 1 other file': '画像はなく、その他のファイルが1個あるだけです',
  'it holds no pictures, only {number} other files':
    '画像はなく、その他のファイルが{number}個あるだけです',
  "it is locked by DRM, so only its seller's app opens it":
    'DRMで保護されているため、販売元のアプリでしか開けません',
  'it is an EPUB of text; only EPUBs of pictures open here':
    'テキスト形式のEPUBです。開けるのは画像で構成されたEPUBだけです',
  '{name} lists no pages': '「{name}」にページが記載されていません',
  'its picture {name} is missing': '画像「{name}」が見つかりません',
  'its page {name} is missing': 'ページ「{name}」が見つかりません',
  'the text of {name} is not shown': '「{name}」のテキストは表示されません',
  'it has no volume {name}': '「{name}」という巻はありません',
  'the XML is damaged': 'XMLが破損しています',
  'the XML is damaged ({detail})': 'XMLが破損しています（{detail}）',
  "the ComicBookInfo in the ZIP's comment is damaged":
    'ZIPのコメント内のComicBookInfoが破損しています',
  "the image stack lacks {number} of scandata's leaves ({detail})":
    'scandataに記載されたページのうち、{number}ページ分の画像がありません（{detail}）',
  '{name}_scandata.xml is missing, so no leaf is hidden or numbered by it':
    '{name}_scandata.xmlが見つからないため、これに基づくページの非表示や番号付けは行われません',
  "{name}_meta.xml, the book's record, is missing": '書誌情報の{name}_meta.xmlが見つかりません',
  'it also holds other books, such as {name}; open each by itself':
    '「{name}」など、ほかの本も含まれています。1冊ずつ開いてください',
  'it is not a list of page numbers': 'ページ番号の一覧ではありません',
  '{name} is missing from its folder': '「{name}」がフォルダ内に見つかりません',
  '{name} and {number} more of its pages are missing from its folder':
    '「{name}」ほか{number}ページがフォルダ内に見つかりません',
  'only media and documents are opened; save it instead':
    '開けるのはメディアとドキュメントだけです。代わりに保存してください',
  'This item is no longer open': 'この項目はすでに閉じられています',
  'its item is out of reach': '項目にアクセスできません',

  // Pictures and films
  'it is not a picture': '画像ではありません',
  "the picture's header cannot be read": '画像のヘッダーを読み込めません',
  'the {format} header cannot be read': '{format}のヘッダーを読み込めません',
  'the {format} data cannot be decoded': '{format}データをデコードできません',
  'the {format} data cannot be decoded ({detail})':
    '{format}データをデコードできません（{detail}）',
  "the animation's first frame cannot be found": 'アニメーションの最初のフレームが見つかりません',
  'this kind of BMP cannot be shown': 'この種類のBMPは表示できません',
  'this kind of TIFF, {detail}, cannot be shown': 'この種類のTIFF（{detail}）は表示できません',
  "the TIFF's old-style JPEG data cannot be decoded":
    'TIFF内の旧形式のJPEGデータをデコードできません',
  'a picture of {number} channels cannot be shown': '{number}チャンネルの画像は表示できません',
  'this camera RAW file holds no preview': 'このRAWファイルにはプレビューが含まれていません',
  'HEIC needs the optional package libheif-js':
    'HEICにはオプションのパッケージlibheif-jsが必要です',
  '{size} is past the limit of {limit} megapixels':
    '{size}は上限（{limit}メガピクセル）を超えています',
  'its samples are past the limit of {limit}': '画素データが上限（{limit}）を超えています',
  'its tiles would be past the limit of {limit}':
    'タイルの合計サイズが上限（{limit}）を超えてしまいます',
  'it is past the limit of {limit} s of processor time': 'CPU時間が上限（{limit}秒）を超えました',
  'no decoder could start ({detail})': 'デコーダーを起動できませんでした（{detail}）',
  'the decoder crashed ({detail})': 'デコーダーがクラッシュしました（{detail}）',
  'it holds no video, or is cut short': '映像が含まれていないか、途中で切れています',
  'its first frame cannot be read': '最初のフレームを読み込めません',
  'its film has been removed': '動画が削除されています',

  // PDF and DjVu
  'the PDF cannot be read': 'PDFを読み込めません',
  'the page cannot be read': 'ページを読み込めません',
  "the page's header cannot be read": 'ページのヘッダーを読み込めません',
  'it is larger than the limit of {limit} GiB a PDF':
    'PDF 1件あたりの上限（{limit} GiB）を超えています',
  'it is past the limit of {limit} pages': '上限（{limit}ページ）を超えています',
  'it does not embed its fonts, and no font on this computer can draw {detail}; install one':
    'フォントが埋め込まれておらず、このコンピューターのフォントでは表示できない文字があります（{detail}）。対応するフォントをインストールしてください',
  'DjVu needs DjVuLibre, which is not installed ({detail})':
    'DjVuに必要なDjVuLibreがインストールされていません（{detail}）',
  'it is not a DjVu': 'DjVuではありません',
  'its DjVu data cannot be decoded': 'DjVuデータをデコードできません',
  'its list of pages is missing': 'ページ一覧が見つかりません',
  'its file is missing or empty': 'ファイルが見つからないか、空です',
  '{name} did not finish ({detail})': '{name}の処理が完了しませんでした（{detail}）',

  // Text
  'page {number} cannot be read': '{number}ページ目を読み込めません',
  'page {number} and {more} more cannot be read':
    '{number}ページ目とほか{more}ページを読み込めません',
  'a language file is named like deu.traineddata':
    '言語ファイルの名前はdeu.traineddataのような形式にしてください',
  'it is not language data that Tesseract can load ({detail})':
    'Tesseractで読み込める言語データではありません（{detail}）',
  'the text of a page is damaged': 'テキストが破損しているページがあります',

  // The library and the shelf
  'it was written by a newer Zipleaf; update to open it':
    '新しいバージョンのZipleafで作成されています。開くにはアップデートしてください',
  'it was written by a newer Zipleaf; update to import it':
    '新しいバージョンのZipleafで作成されています。読み込むにはアップデートしてください',
  'it is in use or cannot be written, so traces may remain':
    '使用中か書き込みができないため、データの痕跡が残る可能性があります',
  'it is read-only': '読み取り専用です',
  'another program is holding it': 'ほかのプログラムが使用中です',
  'it cannot be opened for writing': '書き込み用に開けません',
  'the disk reported an error': 'ディスクでエラーが発生しました',
  'its folder cannot be made': 'フォルダを作成できません',
  'it is damaged': '破損しています',
  'it is damaged, and {cause}': '破損しています。また、{cause}',
  '{cause}, so the changes were not saved': '{cause}。そのため、変更は保存されませんでした',
  '{name} was damaged, and has been rebuilt from what could be read of it. The damaged file is now {aside}.':
    '「{name}」が破損していたため、読み取れた部分から再構築しました。破損したファイルは「{aside}」として残してあります。',
  '{name} was damaged, and has been rebuilt from its backup and what could be read of it. The damaged file is now {aside}.':
    '「{name}」が破損していたため、バックアップと読み取れた部分から再構築しました。破損したファイルは「{aside}」として残してあります。',
  '{name} was missing or empty, and has been restored from its backup.':
    '「{name}」が見つからないか空だったため、バックアップから復元しました。',
  '{cause}. Thumbnails are kept only until Zipleaf closes.':
    '{cause}。サムネイルはZipleafを終了するまでしか保持されません。',
  'it is not a whole JSON file ({detail})': '完全なJSONファイルではありません（{detail}）',
  'it is not a Zipleaf export': 'Zipleafから書き出したファイルではありません',
  'its field {name} is not valid': 'フィールド「{name}」が無効です',
  'the folder is missing or not responding': 'フォルダが見つからないか、応答しません',

  // Saving and sharing
  'the pictures come from this folder, and Zipleaf never writes there; choose another':
    '元の画像があるフォルダには、Zipleafは書き込みません。別のフォルダを選択してください',
  'The browser does not reveal where this file is. Start Zipleaf with its path instead.':
    'ブラウザからはこのファイルの場所を取得できません。ファイルのパスを指定してZipleafを起動してください。',
  'This computer is not on a network': 'このコンピューターはネットワークに接続されていません',
  'it is past the limit of {limit} GiB for a file that is sent':
    '送信できるファイルの上限（{limit} GiB）を超えています',
  'Several books are arriving already; try again in a while':
    'すでに複数の本を受信中です。しばらくしてからもう一度お試しください',
  'it is one picture, not an archive': 'アーカイブではなく1枚の画像です',
  'it holds only films': '動画しか含まれていません',
  'its pictures cannot be read': '画像を読み込めません',

  // The Internet Archive
  'the server cannot be found; is this computer online?':
    'サーバーが見つかりません。インターネット接続を確認してください',
  'the server cannot be reached; is this computer online?':
    'サーバーに接続できません。インターネット接続を確認してください',
  'the server refused the connection': 'サーバーに接続を拒否されました',
  'the proxy cannot be reached': 'プロキシに接続できません',
  'the proxy wants a user name and a password, or refuses them (HTTP 407)':
    'プロキシがユーザー名とパスワードを求めているか、拒否しました（HTTP 407）',
  'the connection broke': '接続が切れました',
  'nothing came for {number} s': '{number}秒間応答がありませんでした',
  'it ended after {number} of {total} bytes': '{total}バイト中{number}バイトで途切れました',
  '{cause}; come back later': '{cause}。後でもう一度お試しください',
  '{cause}, and asks for a wait of {number} min; come back after {time}':
    '{cause}。{number}分待つよう求められています。{time}以降にもう一度お試しください',
  'it is restricted (HTTP {status})': 'アクセスが制限されています（HTTP {status}）',
  'the server does not have it (HTTP {status})': 'サーバー上に見つかりません（HTTP {status}）',
  'the server is busy (HTTP {status})': 'サーバーが混み合っています（HTTP {status}）',
  'the server failed (HTTP {status})': 'サーバーでエラーが発生しました（HTTP {status}）',
  'the server answered HTTP {status}': 'サーバーがHTTP {status}を返しました',
  'the server says: {detail}': 'サーバーからのメッセージ: {detail}',
  'the server sent a page that is not the answer': 'サーバーが想定外のページを返しました',
  'the server redirects in a circle': 'サーバーのリダイレクトがループしています',
  'its size is not the listed one, in two downloads':
    '2回ダウンロードしましたが、サイズが記載の値と一致しません',
  'its {name} is not the listed one, in two downloads':
    '2回ダウンロードしましたが、{name}が記載の値と一致しません',
  'it is restricted': 'アクセスが制限されています',
  'it is not part of the book': 'この本の一部ではありません',
  'it is restricted: the Archive does not offer it for download':
    'アクセスが制限されています。Internet Archiveはダウンロードを提供していません',
  'it is dark: the Archive has withdrawn it': '非公開です。Internet Archiveが公開を停止しました',
  'it is missing: the Archive has no such item':
    '見つかりません。Internet Archiveに該当する項目はありません',
  'it is a collection, not a book': '本ではなくコレクションです',
  'it has no scans, pictures or archives that Zipleaf can show':
    'Zipleafで表示できるスキャン、画像、アーカイブがありません',
  'it is not a language file': '言語ファイルではありません',
  'its compressed data is damaged': '圧縮データが破損しています',
  'it is past the limit of {number} MB for a language file':
    '言語ファイルの上限{number} MBを超えています',
  'it can no longer be undone': 'もう元に戻せません',
  '{name} holds unsaved changes, and cannot be read.':
    '{name}には未保存の変更がありますが、読み込めません。',
  'it may hold a position that cannot be removed, so it is not sent':
    '削除できない位置情報を含む可能性があるため、送信されません',
  'There is no room for this book: uploads are limited to {limit} in all':
    'この本を置く空きがありません。アップロードは合計{limit}までです',
  "There is no room for this book on the server's disk":
    'サーバーのディスクにこの本を置く空きがありません',
};
