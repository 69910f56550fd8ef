import { PageDecoder } from "../codecs/kinetica/page-decoder";
import { REQUEST_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { Json } from "../json/json";
import { answerFrom, requestFor } from "../kinetica-api/exchange";
import { readTrustStore } from "../kinetica-api/trust-store";
import { Scan } from "../stages/scan";
import { Stream } from "../stages/stream";
import { fromHex } from "../values/bytes";

function trustStore(given: Json): Json {
  const bytes = fromHex(given.getText("bytes"));
  return readTrustStore(bytes ? bytes : new ArrayBuffer(0), given.getText("password"));
}

/** Gives the request for a `question`; or, with the server's `response`, the answer; or what a `trustStore` holds. */
export function httpExchange(call: Json): Json {
  if (call.has("trustStore")) return trustStore(call.get("trustStore"));
  if (!call.has("response")) return requestFor(call.get("question"));
  const response = call.get("response");
  const body = fromHex(response.getText("body"));
  if (body) return answerFrom(call.get("question"), response.getInteger("status"), body);
  fail(REQUEST_INVALID, "the response's body is not hexadecimal.");
  return Json.object();
}

/** Gives the `request` for the next rows of one of the scan's tasks, and the `cleanup` for when that has ended. */
export function nextPage(call: Json, scan: Stream | null): Json {
  const decoder = scan && scan instanceof Scan ? (scan as Scan).decoderAt(call.getInteger("task")) : null;
  if (decoder && decoder instanceof PageDecoder) {
    return (decoder as PageDecoder).nextPage(call.getText("sql"), call.getText("nonce"));
  }
  fail(REQUEST_INVALID, "the open scan has no such task that reads pages.");
  return Json.object();
}
