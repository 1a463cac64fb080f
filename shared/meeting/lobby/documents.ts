/** Someone who is connected and waits to be let in. Its id is the user's. */
export interface GuestDocument {
  id: string;
  name: string;
  /** Rises with each arrival, which gives the order of the line. */
  ticket: number;
}

declare module '../state' {
  interface Collections {
    guests: GuestDocument;
  }
}
