import type { Configuration } from 'electron-builder';
import { electronVersion } from './bin/electron-binary.js';
import { APP_ID, COMIC_EXTENSIONS, COMIC_MIME_TYPES } from './src/shared/files/associations.ts';

const electronDist = process.env.ELECTRON_OVERRIDE_DIST_PATH;

/** Builds and data that Zipleaf never loads, and that would double the app's own files. */
const UNUSED_IN_MODULES = [
  '**/*.map',
  '@embedpdf/pdfium/dist/index.{browser.js,js}',
  '@jsquash/jxl/codec/enc',
  '@napi-rs',
  '@tesseract.js-data/eng/4.0.0',
  'better-sqlite3/{deps,src}',
  'better-sqlite3/prebuilds/!(${platform}-${arch}.node)',
  'libheif-js/libheif',
  // A second link to the same binary.
  'node/node_modules',
  'node-{bin-,}{darwin,linux,win}-*',
  'pdfjs-dist/{build,cmaps,iccs,legacy,standard_fonts,types,web}',
  'pdfjs-dist/wasm/!(openjpeg.wasm|LICENSE*OPENJPEG)',
  'pdfkit/js/pdfkit.{browser.mjs,standalone.js}',
  'tesseract.js/{dist,docs,examples}',
  'tesseract.js-core/*{.wasm.js,-lstm.*,-relaxedsimd.*}',
  'zlibjs/{node,test,vendor}',
];

export default {
  ...(electronDist && { electronDist, electronVersion: electronVersion(electronDist) }),
  appId: APP_ID,
  copyright: 'Copyright © 2026 The Zipleaf authors',
  artifactName: '${productName}-${version}-${os}-${arch}.${ext}',
  directories: { output: 'dist', buildResources: 'packaging' },
  publish: null,

  files: [
    'out/{main,preload,renderer}/**',
    '!out/*/.*',
    'resources/*',
    ...UNUSED_IN_MODULES.map((pattern) => `!node_modules/${pattern}`),
  ],
  // The command line and the workers run on real Node, which cannot read an asar.
  asarUnpack: ['package.json', 'out/{main,renderer}/**', 'resources/**', 'node_modules/**'],
  extraResources: ['LICENSE', 'NOTICES.md', 'licences/**'],
  // Every addon uses Node-API, so one binary serves Node and Electron.
  npmRebuild: false,

  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    grantFileProtocolExtraPrivileges: false,
    onlyLoadAppFromAsar: true,
    // Checked on Windows and macOS only, and not for the unpacked files, which are most of the app.
    enableEmbeddedAsarIntegrityValidation: true,
    // Flipping a fuse breaks the signature, and Apple silicon runs nothing without one.
    resetAdHocDarwinSignature: true,
  },

  // Associations are set system by system, as the shared list makes its types Zipleaf's own.
  win: {
    target: 'nsis',
    icon: 'out/icons/icon.ico',
    extraResources: { from: 'packaging/windows/zipleaf.cmd', to: 'bin/zipleaf.cmd' },
  },
  nsis: { include: 'packaging/windows/open-with.nsh' },
  mac: {
    target: 'dmg',
    icon: 'out/icons/icon.icns',
    category: 'public.app-category.photography',
    minimumSystemVersion: '13.5',
    fileAssociations: [
      { ext: [...COMIC_EXTENSIONS], name: 'Comic book', role: 'Viewer', rank: 'Default' },
      { ext: 'zip', name: 'ZIP archive', role: 'Viewer', rank: 'Alternate' },
    ],
    // The Dock takes a drop only of a type that is listed. `Alternate` changes no default.
    extendInfo: {
      CFBundleDocumentTypes: [
        {
          CFBundleTypeName: 'Folder, archive, PDF or picture',
          CFBundleTypeRole: 'Viewer',
          LSHandlerRank: 'Alternate',
          LSItemContentTypes: ['public.folder', 'public.archive', 'com.adobe.pdf', 'public.image'],
        },
      ],
    },
    extraResources: { from: 'packaging/mac/zipleaf', to: 'bin/zipleaf' },
  },
  linux: {
    // scripts/linux-packages.js makes the .deb and the .tar.gz, whose tools here are downloads.
    target: electronDist ? 'dir' : 'AppImage',
    executableName: 'zipleaf-desktop',
    extraFiles: { from: 'packaging/linux/zipleaf', to: 'zipleaf' },
    icon: 'out/icons/linux',
    category: 'Graphics;Viewer',
    syncDesktopName: true,
    mimeTypes: [...COMIC_MIME_TYPES],
  },
} satisfies Configuration;
