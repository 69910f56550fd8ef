import { URL_INVALID } from "../errors/codes";
import { fail } from "../errors/failure";
import { isSecretName } from "../errors/secrets";
import { isUtf8 } from "../values/bytes";
import { CharCode, hexValue, isDigit, isLetter, lowerCase } from "../values/characters";
import { parseInteger } from "../values/decimal";
import { Endpoint } from "./endpoint";

const ENCODE_ADVICE = "In a user or password, write @ as %40, / as %2F and ? as %3F, or use the password option.";

// A URL that cannot be read is never repeated in the message: any part of it may be the password.
function refuse(problem: string, endpoint: Endpoint): void {
  fail(URL_INVALID, `the URL ${problem}. The form is ${endpoint.dialect.urlForm}. ${ENCODE_ADVICE}`);
}

/** A `%` that starts no escape stays as it is, since people paste passwords unencoded. */
export function percentDecode(text: string): string {
  const bytes = Uint8Array.wrap(String.UTF8.encode(text));
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    const mayEscape = <i32>bytes[i] == CharCode.Percent && i + 2 < bytes.length;
    if (mayEscape && hexValue(bytes[i + 1]) >= 0 && hexValue(bytes[i + 2]) >= 0) {
      bytes[length++] = <u8>(hexValue(bytes[i + 1]) * 16 + hexValue(bytes[i + 2]));
      i += 2;
    } else {
      bytes[length++] = bytes[i];
    }
  }
  return isUtf8(<i32>bytes.dataStart, length) ? String.UTF8.decodeUnsafe(bytes.dataStart, length) : text;
}

export function percentEncode(text: string): string {
  const bytes = Uint8Array.wrap(String.UTF8.encode(text));
  const pieces: string[] = [];
  for (let i = 0; i < bytes.length; i++) {
    const code = <i32>bytes[i];
    const character = String.fromCharCode(code);
    const isPlain = isLetter(code) || isDigit(code) || "-._~".includes(character);
    pieces.push(isPlain ? character : "%" + code.toString(16).padStart(2, "0"));
  }
  return pieces.join("");
}

/** Reads `a=1&b=2` into the endpoint, and returns the part of it that is safe to show. */
export function readParameters(parameters: string, endpoint: Endpoint): string {
  const pairs = parameters.split("&");
  const shown: string[] = [];
  let afterSecret = false;
  for (let i = 0; i < pairs.length; i++) {
    if (pairs[i] == "") continue;
    const equals = pairs[i].indexOf("=");
    const name = percentDecode(equals < 0 ? pairs[i] : pairs[i].substring(0, equals));
    const encoded = equals < 0 ? "true" : pairs[i].substring(equals + 1);
    if (name.includes("@") || (afterSecret && !endpoint.dialect.knowsProperty(name) && lowerCase(name) != "user")) {
      refuse("has a parameter that looks like part of a password (write & as %26)", endpoint);
    } else if (
      !isSecretName(name) &&
      encoded.includes("=") &&
      isSecretName(encoded.substring(0, encoded.lastIndexOf("=")))
    ) {
      refuse("has a password inside another parameter (separate them with &)", endpoint);
    } else if (lowerCase(name) == "user") {
      endpoint.user = percentDecode(encoded);
    } else if (lowerCase(name) == "password") {
      endpoint.embeddedSecrets.push(encoded);
      endpoint.password = percentDecode(encoded);
    } else {
      endpoint.properties.set(name, percentDecode(encoded));
      if (!isSecretName(name)) shown.push(pairs[i]);
    }
    afterSecret = isSecretName(name);
  }
  return shown.length == 0 ? "" : "?" + shown.join("&");
}

function readLogin(login: string, endpoint: Endpoint): void {
  const colon = login.indexOf(":");
  endpoint.user = percentDecode(colon < 0 ? login : login.substring(0, colon));
  if (colon < 0) return;
  endpoint.embeddedSecrets.push(login.substring(colon + 1));
  endpoint.password = percentDecode(login.substring(colon + 1));
}

export function isHostName(host: string, marks: string): bool {
  for (let i = 0; i < host.length; i++) {
    const code = host.charCodeAt(i);
    if (!isLetter(code) && !isDigit(code) && !marks.includes(host.charAt(i))) return false;
  }
  return true;
}

function readHostAndPort(address: string, endpoint: Endpoint): void {
  const bracketed = address.startsWith("[") && address.includes("]");
  const colon = address.indexOf(":", bracketed ? address.indexOf("]") : 0);
  const host = colon < 0 ? address : address.substring(0, colon);
  endpoint.host = host == "" ? "localhost" : lowerCase(bracketed ? host.slice(1, -1) : host);
  if (!isHostName(endpoint.host, bracketed ? ":.%" : "-._")) refuse("has no valid host", endpoint);
  if (colon < 0) return;
  const port = parseInteger(address.substring(colon + 1));
  if (port && port.signedLow >= 1 && port.signedLow <= 65535) endpoint.port = <i32>port.signedLow;
  else refuse("has a port that is not a number from 1 to 65535", endpoint);
}

/** The endpoint's host is the first. */
function readHosts(addresses: string[], takesSeveral: bool, endpoint: Endpoint): void {
  if (addresses.length > 1 && !takesSeveral) refuse("lists several hosts, and a read needs one server", endpoint);
  const others: string[] = [];
  for (let i = 1; i < addresses.length; i++) {
    const other = new Endpoint(endpoint.dialect);
    other.port = endpoint.port;
    readHostAndPort(addresses[i], other);
    others.push(`,${hostAndPort(other)}`);
  }
  endpoint.otherHosts = others.join("");
  readHostAndPort(addresses[0], endpoint);
}

export function isLoopback(host: string): bool {
  return host == "localhost" || host == "::1" || host.startsWith("127.");
}

export function hostAndPort(endpoint: Endpoint): string {
  return `${endpoint.host.includes(":") ? `[${endpoint.host}]` : endpoint.host}:${endpoint.port}${endpoint.otherHosts}`;
}

/** Reads `//user:password@host:port/database?name=value`, the part of a URL after its scheme. */
export function readServerUrl(
  scheme: string,
  rest: string,
  defaultPort: i32,
  endpoint: Endpoint,
  takesSeveral: bool = false,
): void {
  if (!rest.startsWith("//")) {
    refuse("lacks the // after its scheme", endpoint);
    return;
  }
  const question = rest.indexOf("?");
  const location = question < 0 ? rest.substring(2) : rest.substring(2, question);
  const slash = location.indexOf("/");
  const authority = slash < 0 ? location : location.substring(0, slash);
  const path = slash < 0 ? "" : location.substring(slash + 1);
  if (path.includes("://") || path.includes(",jdbc:"))
    refuse("is followed by another, which in shards needs a space before it", endpoint);
  if (path.includes("@")) refuse("has an @ after its host", endpoint);
  if (path.includes("=")) refuse("has parameters that do not start with ?", endpoint);

  const at = authority.lastIndexOf("@");
  if (at >= 0) readLogin(authority.substring(0, at), endpoint);
  endpoint.port = defaultPort;
  readHosts(authority.substring(at + 1).split(","), takesSeveral, endpoint);
  endpoint.database = percentDecode(path);
  const parameters = question < 0 ? "" : readParameters(rest.substring(question + 1), endpoint);
  endpoint.name = `${scheme}://${hostAndPort(endpoint)}/${path}${parameters}`;
}
