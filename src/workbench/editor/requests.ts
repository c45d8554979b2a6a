import { isFields } from "../../base/validate";
import { text } from "./kit/text";

const POLL_TIMEOUT_MS = 30_000;

function explain({ status, responseJSON }: JQuery.jqXHR): Error {
  const body: unknown = responseJSON;
  if (isFields(body) && typeof body.message === "string" && status !== 401) return new Error(body.message);
  return new Error(text(status === 401 || status === 403 ? "errors.forbidden" : "errors.unreachable"));
}

// The editor adds its token only to jQuery's requests, and only where the address is relative.
const addressOf = (parts: readonly string[]): string => ["avrcam", ...parts.map(encodeURIComponent)].join("/");

function request<T>(parts: readonly string[], settings: JQuery.AjaxSettings): Promise<T> {
  return new Promise((resolve, reject) => {
    $.ajax({ url: addressOf(parts), ...settings })
      .done(resolve)
      .fail((xhr) => reject(explain(xhr)));
  });
}

export function get<T>(parts: readonly string[], query: Record<string, unknown> = {}): Promise<T> {
  return request(parts, { data: query, dataType: "json", timeout: POLL_TIMEOUT_MS });
}

export function post<T>(parts: readonly string[], body: unknown = {}): Promise<T> {
  return request(parts, { method: "POST", data: JSON.stringify(body), contentType: "application/json" });
}

export function download(parts: readonly string[]): Promise<Blob> {
  return request(parts, { xhrFields: { responseType: "blob" } });
}

export function upload<T>(parts: readonly string[], file: Blob, query: Record<string, string> = {}): Promise<T> {
  const url = [addressOf(parts), $.param(query)].filter(Boolean).join("?");
  const contentType = "application/octet-stream";
  return request(parts, { url, method: "POST", data: file, processData: false, contentType });
}
