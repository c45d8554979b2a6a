const MAX_DEPTH = 32;
// Each costs some fifty bytes and a microsecond, however short it is in the text.
const MAX_PARTS = 50_000;

function endOfString(text: string, start: number): number {
  for (let at = start + 1; at < text.length; at++) {
    if (text[at] === "\\") at++;
    else if (text[at] === '"') return at;
  }
  return text.length;
}

/** Whether JSON text is nested too deeply, or has too many lists, objects and strings, to be parsed without a stall. */
export function isTooIntricate(text: string): boolean {
  const marks = /["[\]{}]/g;
  let depth = 0;
  let parts = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    if (mark[0] === '"') marks.lastIndex = endOfString(text, mark.index) + 1;
    else depth += "[{".includes(mark[0]) ? 1 : -1;
    if (depth > MAX_DEPTH || ++parts > MAX_PARTS) return true;
  }
  return false;
}

/** Like JSON.parse, but it refuses what is too intricate at once. */
export function parseJson(text: string): unknown {
  if (isTooIntricate(text)) throw new SyntaxError("It has far too many lists and objects");
  return JSON.parse(text);
}
