import { type ChildProcess, execFileSync } from "node:child_process";
import { once } from "node:events";
import { chmodSync, chownSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

export interface Server {
  /** It has the login of a user who may do anything. */
  url: string;
  stop(): Promise<void>;
}

export interface RestartableServer extends Server {
  /** Stops it at once, as a crash would, and keeps its data. */
  halt(): Promise<void>;
  /** Starts it again on the same port, if it was halted. */
  resume(): Promise<void>;
}

export function program(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin"];
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

export async function freePort(host = "127.0.0.1"): Promise<number> {
  const server = createServer().listen(0, host);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** Database servers refuse to run as root. For any other user this is empty. */
export function unprivilegedUser(): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  const id = (flag: string): number => Number(execFileSync("id", [flag, "nobody"], { encoding: "utf8" }));
  return { uid: id("-u"), gid: id("-g") };
}

export function serverFolder(name: string): string {
  const folder = mkdtempSync(join(tmpdir(), `shardwise-${name}-`));
  const { uid, gid } = unprivilegedUser();
  if (uid !== undefined && gid !== undefined) chownSync(folder, uid, gid);
  chmodSync(folder, 0o755);
  return folder;
}

/** Resolves when the server logs `readyText`, and fails with its log if it ends first. */
export function untilReady(server: ChildProcess, readyText: string): Promise<void> {
  return new Promise((resolve, reject) => {
    let log: string | undefined = "";
    server.stderr?.on("data", (chunk: Buffer) => {
      if (log === undefined) return;
      log += chunk.toString();
      if (!log.includes(readyText)) return;
      log = undefined;
      resolve();
    });
    server.on("error", reject).on("exit", () => reject(new Error(`The server did not start:\n${log}`)));
  });
}

/** Also ends the server if this process ends without calling the result. */
export function stopper(server: ChildProcess, signal: NodeJS.Signals): () => Promise<void> {
  const kill = (): boolean => server.kill(signal);
  process.once("exit", kill);
  return async () => {
    process.off("exit", kill);
    if (kill()) await once(server, "exit");
  };
}

interface Launch {
  url: string;
  /** Stopping the server removes it. */
  folder: string;
  start: () => ChildProcess;
  readyText: string;
  haltSignal: NodeJS.Signals;
}

export async function launch({ url, folder, start, readyText, haltSignal }: Launch): Promise<RestartableServer> {
  let stopRunning: (() => Promise<void>) | undefined;

  async function resume(): Promise<void> {
    if (stopRunning) return;
    const server = start();
    stopRunning = stopper(server, haltSignal);
    await untilReady(server, readyText);
  }

  async function halt(): Promise<void> {
    await stopRunning?.();
    stopRunning = undefined;
  }

  async function stop(): Promise<void> {
    await halt();
    rmSync(folder, { recursive: true, force: true });
  }

  await resume().catch(async (error: unknown) => {
    await stop();
    throw error;
  });
  return { url, halt, resume, stop };
}
