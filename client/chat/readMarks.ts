type Marks = Record<string, number | undefined>;

/** The position of the last line read in each conversation. It outlasts a reload of the tab. */
export class ReadMarks {
  private readonly key: string;
  private marks: Marks = {};
  private saving = false;

  constructor(seat: string) {
    this.key = `lectern.read.${seat}`;
    try {
      this.marks = { ...(JSON.parse(sessionStorage.getItem(this.key) ?? '{}') as Marks) };
    } catch {
      // With storage blocked, the marks last as long as the page.
    }
  }

  of(conversation: string): number {
    return this.marks[conversation] ?? -1;
  }

  /** Whether the mark has moved. It never moves back. */
  advance(conversation: string, position: number): boolean {
    if (position <= this.of(conversation)) return false;
    this.marks[conversation] = position;
    if (!this.saving) queueMicrotask(() => this.save());
    this.saving = true;
    return true;
  }

  private save(): void {
    this.saving = false;
    try {
      sessionStorage.setItem(this.key, JSON.stringify(this.marks));
    } catch {
      // As above.
    }
  }
}
