// An address that was taken for a path has only one slash left, so any number of them counts.
// A password may hold any character, so it ends at the last @.
const LOGIN = /\b((?:https?|rtsps?|rtmps?|ftp|tcp):[/\\]+)[^\s/\\@:]*:.*@/gi;
const IN_QUERY = /\b((?:pass(?:word|wd)?|pwd|loginpas|token|auth)=)[^&\s"]+/gi;

/** For any text that may quote what a user has pasted. */
export function withoutPasswords(text: string): string {
  return text.replace(LOGIN, "$1…@").replace(IN_QUERY, "$1…");
}
