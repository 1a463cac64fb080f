import type { ReactElement, ReactNode } from 'react';

export function Screen({ children }: { children: ReactNode }): ReactElement {
  return (
    <main className="screen" tabIndex={-1}>
      <div className="card">{children}</div>
    </main>
  );
}
