import type { ReactElement } from 'react';
import { ActionButton } from '../app';

export default function StartButton(): ReactElement {
  return <ActionButton id="polls.start" />;
}
