import { fork } from "node:child_process";

import { type Connection, messageOf } from "./driver.js";
import { locateDriver } from "./optional.js";
import { connectRemote, type Peer } from "./remote.js";

export interface OdbcTarget {
  driver: "odbc";
  connectionString: string;
  timeoutSeconds: number;
}

/** Each connection has a process of its own, as some ODBC drivers crash when a connection breaks. */
export function connectOdbc(target: OdbcTarget): Promise<Connection> {
  const path = locateDriver("odbc", " (it needs unixODBC, such as Debian's unixodbc-dev)");
  const child = fork(new URL("./odbc-process.js", import.meta.url), [path], {
    execArgv: [],
    serialization: "advanced",
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  const peer: Peer<OdbcTarget> = {
    send: (command) => child.send(command, () => undefined),
    listen(onReply, onEnd) {
      child.on("message", onReply).on("error", (error) => onEnd(messageOf(error)));
      child.on("close", (status, signal) => onEnd(`the ODBC driver's process ended with ${signal ?? status}`));
    },
    dismiss: () => child.kill("SIGKILL"),
  };
  return connectRemote(peer, target);
}
