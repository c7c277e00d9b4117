/** The causes of failure in Simplified Chinese, model-translated. */
import type { CauseTranslations } from '../index.ts';

export const causes: CauseTranslations = {
  // Files and disks
  'there is no such file or folder': '文件或文件夹不存在',
  'There is no such file': '文件不存在',
  'There is no such file in this item': '此项目中没有该文件',
  'permission was denied': '没有访问权限',
  'it is a folder': '这是一个文件夹',
  'it is not a folder': '不是文件夹',
  'it is not a file': '不是文件',
  'it is not a file or a folder': '既不是文件，也不是文件夹',
  'it is a link that leads to itself': '这是一个指向自身的链接',
  'the drive reported a read error': '驱动器报告了读取错误',
  'its drive does not answer': '所在驱动器无响应',
  'the disk is full': '磁盘已满',
  'the disk is read-only': '磁盘处于只读状态',
  'the file is empty': '文件为空',
  'it has changed since it was opened; open it again': '打开后内容已发生变化，请重新打开',
  'it is larger than the limit of {limit} GiB a file': '超出单个文件 {limit} GiB 的上限',
  'it could not be loaded': '无法加载',

  // Archives
  'it is a web page, not an archive; the download may have failed':
    '这是网页而非压缩包，下载可能未成功',
  'it is not an archive, a PDF or a picture': '不是压缩包、PDF 或图片',
  'it is not an archive': '不是压缩包',
  'archives are nested past the limit of {limit} deep': '压缩包嵌套超出 {limit} 层的上限',
  'its part {name} is missing': '缺少分卷 {name}',
  'it holds more than the limit of {limit} entries': '所含条目超出 {limit} 个的上限',
  'what must be unpacked is past the limit of {limit}': '需要解压的内容超出 {limit} 的上限',
  'its list of files is past the limit of 256 MiB': '文件列表超出 256 MiB 的上限',
  'its data is missing': '数据缺失',
  'it is cut short': '文件不完整',
  'its data is not where the ZIP says it is': '数据不在 ZIP 所记录的位置',
  'it is larger than declared': '实际大小超过声明的大小',
  'it does not match its checksum': '校验和不匹配',
  'it cannot be unpacked': '无法解压',
  'it cannot be unpacked ({detail})': '无法解压（{detail}）',
  'it could not be unpacked ({detail})': '解压失败（{detail}）',
  'the archive is damaged': '压缩包已损坏',
  'the archive is cut short': '压缩包不完整',
  'the ZIP is cut short': 'ZIP 文件不完整',
  'the tar is cut short': 'tar 文件不完整',
  'the tar is damaged at byte {number}': 'tar 文件在第 {number} 字节处损坏',
  "the ZIP's list of files is damaged ({detail})": 'ZIP 的文件列表已损坏（{detail}）',
  '{cause}, so only its whole files are shown': '{cause}，因此仅显示其中完整的文件',
  'it is compressed, but what it holds is not a tar': '这是压缩文件，但其中的内容不是 tar',
  'it is packed with a method that 7-Zip does not know': '使用了 7-Zip 无法识别的压缩方法',
  'it is packed with ZIP method {number}': '使用了编号为 {number} 的 ZIP 压缩方法',
  'its encryption is of no known strength': '加密强度未知',
  'an entry cannot be read': '有一个条目无法读取',
  'it needs a password': '需要密码',
  'the password is wrong': '密码错误',

  // Items
  'it holds no pictures': '不含图片',
  'it holds no pictures, only 1 other file': '不含图片，只有 1 个其他文件',
  'it holds no pictures, only {number} other files': '不含图片，只有 {number} 个其他文件',
  "it is locked by DRM, so only its seller's app opens it": '受 DRM 保护，只能用销售方的应用打开',
  'it is an EPUB of text; only EPUBs of pictures open here':
    '这是文字版 EPUB，此处只能打开图片版 EPUB',
  '{name} lists no pages': '{name} 中未列出任何页面',
  'its picture {name} is missing': '缺少图片 {name}',
  'its page {name} is missing': '缺少页面 {name}',
  'the text of {name} is not shown': '{name} 中的文本未显示',
  'it has no volume {name}': '没有名为“{name}”的分册',
  'the XML is damaged': 'XML 已损坏',
  'the XML is damaged ({detail})': 'XML 已损坏（{detail}）',
  "the ComicBookInfo in the ZIP's comment is damaged": 'ZIP 注释中的 ComicBookInfo 已损坏',
  "the image stack lacks {number} of scandata's leaves ({detail})":
    '扫描图像中缺少 scandata 所列的 {number} 页（{detail}）',
  '{name}_scandata.xml is missing, so no leaf is hidden or numbered by it':
    '缺少 {name}_scandata.xml，因此无法据其隐藏页面或标注页码',
  "{name}_meta.xml, the book's record, is missing": '缺少书目记录 {name}_meta.xml',
  'it also holds other books, such as {name}; open each by itself':
    '还包含 {name} 等其他图书，请分别打开',
  'it is not a list of page numbers': '不是页码列表',
  '{name} is missing from its folder': '文件夹中缺少 {name}',
  '{name} and {number} more of its pages are missing from its folder':
    '文件夹中缺少 {name} 及另外 {number} 页',
  'only media and documents are opened; save it instead':
    '只能打开媒体文件和文档，请改为保存此文件',
  'This item is no longer open': '此项目已关闭',
  'its item is out of reach': '无法访问所属项目',

  // Pictures and films
  'it is not a picture': '不是图片',
  "the picture's header cannot be read": '无法读取图片的文件头',
  'the {format} header cannot be read': '无法读取 {format} 文件头',
  'the {format} data cannot be decoded': '无法解码 {format} 数据',
  'the {format} data cannot be decoded ({detail})': '无法解码 {format} 数据（{detail}）',
  "the animation's first frame cannot be found": '找不到动画的第一帧',
  'this kind of BMP cannot be shown': '无法显示此类 BMP',
  'this kind of TIFF, {detail}, cannot be shown': '无法显示此类 TIFF（{detail}）',
  "the TIFF's old-style JPEG data cannot be decoded": '无法解码 TIFF 中的旧式 JPEG 数据',
  'a picture of {number} channels cannot be shown': '无法显示含 {number} 个通道的图片',
  'this camera RAW file holds no preview': '此相机 RAW 文件不含预览图',
  'HEIC needs the optional package libheif-js': 'HEIC 需要可选软件包 libheif-js',
  '{size} is past the limit of {limit} megapixels': '{size} 超出像素上限（{limit} MP）',
  'its samples are past the limit of {limit}': '采样数据超出 {limit} 的上限',
  'its tiles would be past the limit of {limit}': '图块将超出 {limit} 的上限',
  'it is past the limit of {limit} s of processor time': '处理器用时超出 {limit} 秒的上限',
  'no decoder could start ({detail})': '无法启动任何解码器（{detail}）',
  'the decoder crashed ({detail})': '解码器已崩溃（{detail}）',
  'it holds no video, or is cut short': '不含视频，或文件不完整',
  'its first frame cannot be read': '无法读取第一帧',
  'its film has been removed': '对应的视频已被移除',

  // PDF and DjVu
  'the PDF cannot be read': '无法读取 PDF',
  'the page cannot be read': '无法读取页面',
  "the page's header cannot be read": '无法读取页面的头信息',
  'it is larger than the limit of {limit} GiB a PDF': '超出单个 PDF {limit} GiB 的上限',
  'it is past the limit of {limit} pages': '超出 {limit} 页的上限',
  'it does not embed its fonts, and no font on this computer can draw {detail}; install one':
    '未嵌入字体，且这台电脑上没有能显示 {detail} 的字体，请安装相应字体',
  'DjVu needs DjVuLibre, which is not installed ({detail})':
    '打开 DjVu 需要 DjVuLibre，但尚未安装（{detail}）',
  'it is not a DjVu': '不是 DjVu 文件',
  'its DjVu data cannot be decoded': '无法解码 DjVu 数据',
  'its list of pages is missing': '缺少页面列表',
  'its file is missing or empty': '对应的文件缺失或为空',
  '{name} did not finish ({detail})': '{name} 未能完成运行（{detail}）',

  // Text
  'page {number} cannot be read': '无法读取第 {number} 页',
  'page {number} and {more} more cannot be read': '无法读取第 {number} 页及另外 {more} 页',
  'a language file is named like deu.traineddata': '语言文件的名称应形如 deu.traineddata',
  'it is not language data that Tesseract can load ({detail})':
    '不是 Tesseract 能加载的语言数据（{detail}）',
  'the text of a page is damaged': '有一页的文本已损坏',

  // The library and the shelf
  'it was written by a newer Zipleaf; update to open it':
    '由较新版本的 Zipleaf 写入，请更新后再打开',
  'it was written by a newer Zipleaf; update to import it':
    '由较新版本的 Zipleaf 写入，请更新后再导入',
  'it is in use or cannot be written, so traces may remain':
    '正在使用或无法写入，因此可能留有残余数据',
  'it is read-only': '处于只读状态',
  'another program is holding it': '正被其他程序占用',
  'it cannot be opened for writing': '无法以写入方式打开',
  'the disk reported an error': '磁盘报告了错误',
  'its folder cannot be made': '无法创建所在文件夹',
  'it is damaged': '已损坏',
  'it is damaged, and {cause}': '已损坏，且{cause}',
  '{cause}, so the changes were not saved': '{cause}，因此更改未保存',
  '{name} was damaged, and has been rebuilt from what could be read of it. The damaged file is now {aside}.':
    '{name} 已损坏，现已根据其中可读取的内容重建。损坏的文件已保留为 {aside}。',
  '{name} was damaged, and has been rebuilt from its backup and what could be read of it. The damaged file is now {aside}.':
    '{name} 已损坏，现已根据备份及其中可读取的内容重建。损坏的文件已保留为 {aside}。',
  '{name} was missing or empty, and has been restored from its backup.':
    '{name} 缺失或为空，现已从备份恢复。',
  '{cause}. Thumbnails are kept only until Zipleaf closes.':
    '{cause}。缩略图仅保留到 Zipleaf 关闭为止。',
  'it is not a whole JSON file ({detail})': '不是完整的 JSON 文件（{detail}）',
  'it is not a Zipleaf export': '不是 Zipleaf 导出的文件',
  'its field {name} is not valid': '字段 {name} 无效',
  'the folder is missing or not responding': '文件夹不存在或无响应',

  // Saving and sharing
  'the pictures come from this folder, and Zipleaf never writes there; choose another':
    '这是图片的来源文件夹，Zipleaf 绝不会向其中写入内容，请选择其他文件夹',
  'The browser does not reveal where this file is. Start Zipleaf with its path instead.':
    '浏览器不提供此文件的位置。请改为在启动 Zipleaf 时指定其路径。',
  'This computer is not on a network': '这台电脑未连接到网络',
  'it is past the limit of {limit} GiB for a file that is sent':
    '超出发送单个文件 {limit} GiB 的上限',
  'Several books are arriving already; try again in a while': '已有多本图书正在传输，请稍后重试',
  'it is one picture, not an archive': '这是单张图片，而非压缩包',
  'it holds only films': '只包含视频',
  'its pictures cannot be read': '无法读取其中的图片',

  // The Internet Archive
  'the server cannot be found; is this computer online?': '找不到服务器，这台电脑是否已联网？',
  'the server cannot be reached; is this computer online?':
    '无法连接到服务器，这台电脑是否已联网？',
  'the server refused the connection': '服务器拒绝了连接',
  'the proxy cannot be reached': '无法连接到代理服务器',
  'the proxy wants a user name and a password, or refuses them (HTTP 407)':
    '代理服务器要求用户名和密码，或拒绝了它们（HTTP 407）',
  'the connection broke': '连接已中断',
  'nothing came for {number} s': '{number} 秒内未收到任何数据',
  'it ended after {number} of {total} bytes':
    '传输提前结束，仅收到 {number} 字节（共 {total} 字节）',
  '{cause}; come back later': '{cause}，请稍后重试',
  '{cause}, and asks for a wait of {number} min; come back after {time}':
    '{cause}，要求等待 {number} 分钟，请在 {time} 之后重试',
  'it is restricted (HTTP {status})': '访问受限（HTTP {status}）',
  'the server does not have it (HTTP {status})': '服务器上没有此内容（HTTP {status}）',
  'the server is busy (HTTP {status})': '服务器繁忙（HTTP {status}）',
  'the server failed (HTTP {status})': '服务器出错（HTTP {status}）',
  'the server answered HTTP {status}': '服务器返回了 HTTP {status}',
  'the server says: {detail}': '服务器提示：{detail}',
  'the server sent a page that is not the answer': '服务器返回的页面不是所请求的内容',
  'the server redirects in a circle': '服务器出现循环重定向',
  'its size is not the listed one, in two downloads': '两次下载的大小均与所列的值不符',
  'its {name} is not the listed one, in two downloads': '两次下载的 {name} 均与所列的值不符',
  'it is restricted': '访问受限',
  'it is not part of the book': '不属于这本书',
  'it is restricted: the Archive does not offer it for download':
    '访问受限，Internet Archive 不提供此项目的下载',
  'it is dark: the Archive has withdrawn it': '已被 Internet Archive 下架',
  'it is missing: the Archive has no such item': 'Internet Archive 中没有此项目',
  'it is a collection, not a book': '这是合集，而非图书',
  'it has no scans, pictures or archives that Zipleaf can show':
    '没有 Zipleaf 能显示的扫描件、图片或压缩包',
  'it is not a language file': '这不是语言文件',
  'its compressed data is damaged': '其压缩数据已损坏',
  'it is past the limit of {number} MB for a language file': '超过了语言文件 {number} MB 的上限',
  'it can no longer be undone': '已无法撤销',
  '{name} holds unsaved changes, and cannot be read.': '{name} 含有未保存的更改，但无法读取。',
  'it may hold a position that cannot be removed, so it is not sent':
    '其中可能含有无法移除的位置信息，因此未发送',
  'There is no room for this book: uploads are limited to {limit} in all':
    '没有空间存放这本书：上传总量限制为 {limit}',
  "There is no room for this book on the server's disk": '服务器磁盘没有空间存放这本书',
};
