// Values may be users' text. It is shown as text, so it needs no escaping, and must not be read as a template.
const PLACEHOLDER = /__(\w+)__/g;

function lookUp(catalog: string, key: string, values: Record<string, string | number>): string {
  const kept = Object.fromEntries(Object.keys(values).map((name) => [name, `__${name}__`]));
  return RED._(`node-red-contrib-avrcam/${catalog}:${key}`, kept).replace(PLACEHOLDER, (_, name: string) =>
    String(values[name]),
  );
}

/** A text of the workbench. */
export function text(key: string, values: Record<string, string | number> = {}): string {
  return lookUp("avrcam-workbench", key, values);
}

/** A text that the nodes have too, which is in the config node's locale file. */
export function sharedText(key: string, values: Record<string, string | number> = {}): string {
  return lookUp("avrcam-config", key, values);
}

export function statusText(key: string, values: Record<string, number>): string {
  return sharedText(`status.${key}`, values);
}

export function colorText(key: string): string {
  return sharedText(`colors.${key}`);
}
