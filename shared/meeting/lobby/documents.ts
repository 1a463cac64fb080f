/** Someone who is connected and waits to be let in. Its id is the user's. */
export interface GuestDocument {
  id: string;
  name: string;
  /** Counts arrivals from 0, which gives the order of the line. */
  ticket: number;
}

/** The tickets from `start` up to but not including `end`. */
export type TicketRun = [start: number, end: number];

/**
 * All that waiting guests share. Each works out their own place from it, so an arrival tells the
 * others nothing, and a departure is one small change however long the line is.
 */
export interface LobbyDocument {
  id: string;
  /** A moderator's words to everyone who waits. */
  message: string;
  /** The tickets that have left the line, in order, with no two runs touching. */
  served: TicketRun[];
}

declare module '../state' {
  interface Collections {
    guests: GuestDocument;
    lobby: LobbyDocument;
  }
}

export const MAX_LOBBY_MESSAGE_LENGTH = 1000;

export function servedBefore(served: TicketRun[], ticket: number): number {
  return served.reduce((sum, [start, end]) => sum + (end <= ticket ? end - start : 0), 0);
}

/** From 1. */
export function placeInLine(guest: GuestDocument, lobby: LobbyDocument | undefined): number {
  return guest.ticket + 1 - servedBefore(lobby?.served ?? [], guest.ticket);
}
