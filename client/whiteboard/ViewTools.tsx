import { ZoomIn } from 'lucide-react';
import type { ReactElement } from 'react';
import { useTranslation } from 'react-i18next';
import { ActionButton, useLayout } from '../app';
import { MenuButton, Toolbar } from '../ui';
import { actionItems } from './actionItems';

const ZOOMS = ['zoomIn', 'zoomOut', 'fitSlide', 'fitWidth'];
const PANS = ['panLeft', 'panRight', 'panUp', 'panDown'];

export default function ViewTools(): ReactElement {
  const { t } = useTranslation('whiteboard');
  const onPhone = useLayout().startsWith('phone');
  return (
    <Toolbar label={t('view')}>
      <MenuButton icon={ZoomIn} label={t('zoom')} items={() => actionItems(ZOOMS, PANS)} />
      <ActionButton id="whiteboard.follow" look={onPhone ? 'icon' : 'label'} />
    </Toolbar>
  );
}
