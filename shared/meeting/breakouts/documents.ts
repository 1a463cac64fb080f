/** A room of this meeting. Its id is that of the room's own meeting. */
export interface BreakoutRoomDocument {
  id: string;
}

declare module '../state' {
  interface Collections {
    breakoutRooms: BreakoutRoomDocument;
  }
}
