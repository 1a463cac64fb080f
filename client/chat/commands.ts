import { t } from 'i18next';
import type { ChatDocument } from '../../shared/meeting/chat/documents';
import { single } from '../../shared/meeting/state';
import { reportRefusal } from '../app';
import type { Session } from '../sync';
import { confirm } from '../ui';
import { saveFile } from '../ui/saveFile';
import { transcriptOf } from './words';

const PAGE = 500;

/** Saves the whole of a conversation, however little of it has been loaded. */
export async function saveChat(session: Session, toId: string | null): Promise<void> {
  let lines: ChatDocument[] = [];
  for (let more = true; more;) {
    const params = { with: toId, before: lines[0]?.position, limit: PAGE };
    const answer = await reportRefusal(session.call('chat.history', params), 'chat');
    if (!answer.ok || !answer.result) return;
    lines = answer.result.lines.concat(lines);
    more = answer.result.more;
  }
  const name = `${single(session.documents, 'meetings')?.name} - ${t('chat:panel')}.txt`;
  saveFile(name, new Blob(['\ufeff', transcriptOf(lines)], { type: 'text/plain;charset=utf-8' }));
}

async function confirmed(title: string, confirmLabel: string): Promise<boolean> {
  return confirm({ title, message: t('chat:erases'), confirmLabel, danger: true });
}

export async function clearChat(session: Session): Promise<void> {
  if (!(await confirmed(t('chat:actions.clear'), t('chat:clear')))) return;
  await reportRefusal(session.call('chat.clear', {}), 'chat');
}

export async function deleteLine(session: Session, id: string): Promise<void> {
  if (!(await confirmed(t('chat:deleteQuestion'), t('chat:delete')))) return;
  await reportRefusal(session.call('chat.delete', { id }), 'chat');
}
