import type { Configuration } from 'electron-builder';
import { COMIC_EXTENSIONS, COMIC_MIME_TYPES, ZIP_MIME_TYPE } from './src/shared/associations.ts';

/** A .deb must name a homepage, and only whoever publishes it knows one. */
const homepage = process.env.ZIPLEAF_HOMEPAGE;

/** Builds and data that Zipleaf never loads, and that would double the app's own files. */
const UNUSED_IN_MODULES = [
  '**/*.map',
  '@hyzyla/pdfium/dist/*{base64,browser,cdn,worker}*.js',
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
  'tesseract.js/dist',
  'tesseract.js-core/*.wasm.js',
  'zlibjs/{node,test,vendor}',
];

export default {
  appId: 'app.zipleaf.Zipleaf',
  copyright: 'Copyright © 2026 The Zipleaf authors',
  artifactName: '${productName}-${version}-${os}-${arch}.${ext}',
  extraMetadata: homepage ? { homepage } : {},
  directories: { output: 'dist', buildResources: 'packaging' },
  publish: null,

  files: [
    'out/{main,preload,renderer}/**',
    '!out/*/.*',
    'resources/icon.png',
    ...UNUSED_IN_MODULES.map((pattern) => `!node_modules/${pattern}`),
  ],
  // The workers run on real Node, which cannot read an asar. package.json makes them ES modules.
  asarUnpack: ['package.json', 'out/main/**', 'node_modules/**'],
  extraResources: ['LICENSE', 'NOTICES.md', 'licences/**'],
  // Every addon uses Node-API, so one binary serves Node and Electron.
  npmRebuild: false,

  electronFuses: {
    runAsNode: false,
    enableNodeOptionsEnvironmentVariable: false,
    enableNodeCliInspectArguments: false,
    grantFileProtocolExtraPrivileges: false,
    onlyLoadAppFromAsar: true,
    enableEmbeddedAsarIntegrityValidation: true,
    // Flipping a fuse breaks the signature, and Apple silicon runs nothing without one.
    resetAdHocDarwinSignature: true,
  },

  // Associations are set system by system, as the shared list makes its types Zipleaf's own.
  win: { target: 'nsis', icon: 'out/icons/icon.ico' },
  nsis: { include: 'packaging/open-with.nsh' },
  mac: {
    target: 'dmg',
    icon: 'out/icons/icon.icns',
    category: 'public.app-category.photography',
    minimumSystemVersion: '13.5',
    fileAssociations: [
      { ext: [...COMIC_EXTENSIONS], name: 'Comic book', role: 'Viewer', rank: 'Default' },
      { ext: 'zip', name: 'ZIP archive', role: 'Viewer', rank: 'Alternate' },
    ],
  },
  linux: {
    target: homepage ? ['AppImage', 'deb'] : ['AppImage'],
    icon: 'out/icons/linux',
    category: 'Graphics;Viewer',
    maintainer: 'The Zipleaf authors',
    syncDesktopName: true,
    mimeTypes: [...COMIC_MIME_TYPES, ZIP_MIME_TYPE],
  },
} satisfies Configuration;
