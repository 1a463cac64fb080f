import { ApiError } from './apiError';
import type { ApiCall } from './calls';

const failing = (key: string, format?: 'json'): ApiCall => ({
  format,
  run({ params }) {
    params.required('recordID', 'missingParamRecordID');
    throw new ApiError(key, 'There is no recording with that ID.');
  },
});

export const noRecordings: Record<string, ApiCall> = {
  getRecordings: {
    run: () => ({ recordings: {}, messageKey: 'noRecordings', message: 'There are none.' }),
  },
  publishRecordings: failing('notFound'),
  deleteRecordings: failing('notFound'),
  updateRecordings: failing('notFound'),
  getRecordingTextTracks: failing('noRecordings', 'json'),
  putRecordingTextTrack: failing('noRecordings', 'json'),
};
