import { createStore, openPanel } from '../app';

export interface Partner {
  id: string;
  name: string;
}

/** Whose private chat the panel shows; null for the public one. */
export const partner = createStore<Partner | null>(null);
export const unreadTotal = createStore(0);

export function openChatWith(other: Partner | null): void {
  partner.set(other && { id: other.id, name: other.name });
  openPanel('chat');
}
