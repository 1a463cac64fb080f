// Builds one annotated PDF. A deck that hangs or crashes it harms nothing else.
import { annotate } from './annotate';
import type { ExportJob, ExportReply } from './job';

process.once('message', (job: ExportJob) => {
  void annotate(job)
    .catch((): ExportReply => ({ error: job.pdf ? 'unreadable' : 'failed' }))
    .then((reply) => process.send?.(reply));
});
process.on('disconnect', () => process.exit());
