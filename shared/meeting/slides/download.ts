import { can } from '../permissions';
import { single, type State } from '../state';
import type { PresentationDocument } from './documents';

const FEATURES = {
  original: 'downloadPresentationOriginalFile',
  annotated: 'downloadPresentationWithAnnotations',
};

export const DOWNLOAD_FORMS = ['original', 'annotated'] as const;
export type DownloadForm = (typeof DOWNLOAD_FORMS)[number];

export function mayDownload(
  state: Pick<State, 'get' | 'all'>,
  userId: string,
  deck: PresentationDocument,
  form: DownloadForm,
): boolean {
  if (single(state, 'meetings')?.disabledFeatures.includes(FEATURES[form])) return false;
  if (form === 'original' && !deck.hasOriginal) return false;
  return can(state, userId, deck.downloadable ? 'attend' : 'present');
}
