/** Where files are kept. One that is read-only is never written to, even if the system would allow it. */
export interface Folder {
  path: string;
  isReadOnly?: boolean;
}
