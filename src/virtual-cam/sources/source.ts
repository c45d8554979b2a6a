/** Where a source that runs by itself delivers. */
export interface PictureSink {
  /** Resolves when the picture has been dealt with. Never rejects. */
  onPicture(payload: unknown): Promise<void>;
  /** The source is down, and is being tried again. Each cause is told once an outage. */
  onProblem(cause: Error): void;
}
