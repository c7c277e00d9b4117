/** The entry of a text process, which reads OCR files and recognises pages. */
import { serveJobs } from '../processes/serve-jobs.ts';
import { pack, type ReadPage, type TextJob } from './jobs.ts';
import { readOcrFile } from './ocr-file.ts';
import type { Recogniser } from './recognise.ts';

/** A process recognises in one language for its whole life. */
let recogniser: Recogniser | undefined;

void serveJobs<TextJob>(async (job, sendPart) => {
  if (job.name !== 'read') {
    recogniser ??= await (await import('./recognise.ts')).createRecogniser(job.languageFile);
    return job.name === 'load' ? {} : pack(await recogniser.recognise(job.source));
  }
  for await (const { text, ...place } of readOcrFile(job.file)) {
    await sendPart({ ...place, ...pack(text) } satisfies ReadPage);
  }
  return {};
});
