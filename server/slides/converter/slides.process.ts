// Draws one file's pages, one order at a time. A file that hangs or crashes it harms nothing else.
import { DeckError, type Order, type Reply, type Source } from './messages';
import { openPdf } from './pdf';
import { openPicture } from './pictures';

let source: Source | undefined;

async function carryOut(order: Order): Promise<unknown> {
  if ('render' in order) return source?.render(order.render);
  source = await (order.kind === 'pdf' ? openPdf : openPicture)(order.open);
  return source.sizes;
}

const reply = (message: Reply<unknown>): void => void process.send?.(message);

process.on('message', (order: Order) => {
  void carryOut(order).then(
    (result) => reply({ result }),
    (error: unknown) => {
      if (!(error instanceof DeckError)) throw error;
      reply({ error: error.reason, pageCount: error.pageCount });
    },
  );
});
process.on('disconnect', () => process.exit());
