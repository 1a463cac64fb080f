import type { ReactElement } from 'react';

export function MeetingPage(): ReactElement {
  return <main className="screen" />;
}
