/** The color editor's texts are in the config node's locale file, since its form has the editor too. */
export function colorText(key: string, values: Record<string, unknown> = {}): string {
  return RED._(`node-red-contrib-avrcam/avrcam-config:colors.${key}`, values);
}
