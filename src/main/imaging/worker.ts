/** The entry of a decoder process. */
import sharp from 'sharp';
import { serveJobs } from '../processes/serve-jobs.ts';
import { catalogue } from './catalogue.ts';
import { contentHash } from './content-hash.ts';
import type { Job, JobInput, JobName, JobOutput, SendPart } from './jobs.ts';
import { describeDocument } from './load.ts';
import { findMargins } from './margins.ts';
import { identifyPicture, measure } from './measure.ts';
import { readEmbeddedFilm } from './metadata/motion.ts';
import { exportPicture, renderPage, renderThumbnail, survey } from './render.ts';

const HANDLERS: {
  [Name in JobName]: (input: JobInput<Name>, sendPart: SendPart) => Promise<JobOutput<Name>>;
} = {
  measure,
  catalogue,
  describe: describeDocument,
  thumbnail: renderThumbnail,
  survey,
  page: renderPage,
  margins: findMargins,
  motion: readEmbeddedFilm,
  hash: contentHash,
  identify: identifyPicture,
  export: exportPicture,
  positions: async (...job) => (await import('./positions/find.ts')).findPositions(...job),
  'pdf-image': async (input) => (await import('./pdf-image/encode.ts')).encodeForPdf(input),
  region: async (input) => (await import('./regions/render.ts')).renderRegion(input),
  pyramid: async (...job) => (await import('./regions/write-pyramid.ts')).writePyramid(...job),
};

function run<Name extends JobName>(
  { name, input }: Job<Name>,
  sendPart: SendPart,
): Promise<JobOutput<Name>> {
  return HANDLERS[name](input, sendPart);
}

// The engine caches results, and runs one process a core.
sharp.cache(false);
sharp.concurrency(1);

void serveJobs<Job>(run);
