import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { useStore } from '../app';
import { Checkbox, Select } from '../ui';
import {
  captionColours,
  captionSize,
  captionsShown,
  captionsSpoken,
  COLOURS,
  SIZES,
} from './preferences';

export default function CaptionSettings(): ReactElement {
  const { t } = useTranslation('captions');
  return (
    <>
      <div>
        <Checkbox
          label={t('actions.toggle')}
          checked={useStore(captionsShown)}
          onChange={captionsShown.set}
        />
        <Checkbox
          label={t('spoken')}
          checked={useStore(captionsSpoken)}
          onChange={captionsSpoken.set}
        />
      </div>
      <Select
        label={t('size')}
        value={useStore(captionSize)}
        options={SIZES.map((value) => ({ value, label: t(`sizes.${value}`) }))}
        onChange={captionSize.set}
      />
      <Select
        label={t('colour')}
        value={useStore(captionColours)}
        options={COLOURS.map((value) => ({ value, label: t(`colours.${value}`) }))}
        onChange={captionColours.set}
      />
    </>
  );
}
