import { t } from 'i18next';
import type { PollAnswer } from '../../shared/meeting/polls/documents';

/** Yes, No, True and False travel in English, and each client says them in its own language. */
export function labelOf(type: string, { id, key }: PollAnswer): string {
  if (type === 'YN') return id === 0 ? t('polls:yes') : t('polls:no');
  if (type === 'TF') return id === 0 ? t('polls:true') : t('polls:false');
  return key;
}

export function labelsOf(type: string, answers: PollAnswer[]): string {
  const list = new Intl.ListFormat(document.documentElement.lang || 'en');
  return list.format(answers.map((answer) => labelOf(type, answer)));
}
