import { sharedText } from "../kit/text";

export function colorText(key: string): string {
  return sharedText(`colors.${key}`);
}
