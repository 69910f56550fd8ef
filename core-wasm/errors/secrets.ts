import { isDigit, isLetter, lowerCase, replaced } from "../values/characters";

export const HIDDEN = "***";

/** Below this length a secret also occurs by chance inside ordinary words. */
const DISTINCTIVE_LENGTH = 6;

export function isSecretName(name: string): bool {
  const lower = lowerCase(name);
  return lower.includes("passw") || lower.includes("secret") || lower.includes("token") || lower.endsWith("pwd");
}

function isInWord(text: string, index: i32): bool {
  return isLetter(text.charCodeAt(index)) || isDigit(text.charCodeAt(index));
}

function hideOne(text: string, secret: string): string {
  if (secret.length >= DISTINCTIVE_LENGTH) return replaced(text, secret, HIDDEN);
  const pieces: string[] = [];
  let start = 0;
  for (let at = text.indexOf(secret); at >= 0; at = text.indexOf(secret, at + secret.length)) {
    if (isInWord(text, at - 1) || isInWord(text, at + secret.length)) continue;
    pieces.push(text.substring(start, at));
    start = at + secret.length;
  }
  pieces.push(text.substring(start));
  return pieces.join(HIDDEN);
}

/** For text that the core did not write, such as a driver's message. */
export function hideSecrets(text: string, secrets: string[]): string {
  for (let i = 0; i < secrets.length; i++) {
    if (secrets[i] != "") text = hideOne(text, secrets[i]);
  }
  return text;
}
