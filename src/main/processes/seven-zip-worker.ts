/** The entry of a process that runs 7-Zip. */
import type { SevenZipJob } from '../containers/seven-zip/jobs.ts';
import { list, unpack } from '../containers/seven-zip/run-job.ts';
import { serveJobs } from './serve-jobs.ts';

const SIGN_OF_LIFE_MS = 1000;

void serveJobs<SevenZipJob>(async (job, sendPart) => {
  if (job.name === 'list') return list(job);
  const parent = process.ppid;
  let reportedAt = 0;
  const onProgress = (): void => {
    if (Date.now() - reportedAt < SIGN_OF_LIFE_MS) return;
    reportedAt = Date.now();
    // 7-Zip never yields, so the closing of our input would go unnoticed.
    if (process.ppid !== parent) process.exit();
    void sendPart({});
  };
  return unpack(job, onProgress);
});
