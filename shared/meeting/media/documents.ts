/** The screen that has the stage. Its id is that of the user who shares it. */
export interface ScreenShareDocument {
  id: string;
  stream: string;
}

/** A moderator's wish that someone would speak. Its id is that of the user who is asked. */
export interface UnmuteRequestDocument {
  id: string;
  askedBy: string;
  askedAt: number;
}

declare module '../state' {
  interface Collections {
    screenShares: ScreenShareDocument;
    unmuteRequests: UnmuteRequestDocument;
  }
}
