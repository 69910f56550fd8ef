import { randomBytes } from "node:crypto";

import pg from "pg";
import { afterAll, expect, inject } from "vitest";

async function connect(url) {
  const client = new pg.Client(url);
  await client.connect();
  return client;
}

/** A database of the calling file's own, so that its connections can be counted. */
export async function postgresDatabase(createOptions = "") {
  const name = `test_${randomBytes(6).toString("hex")}`;
  const server = await connect(inject("postgresUrl"));
  await server.query(`CREATE DATABASE ${name} ${createOptions}`);
  await server.end();

  const url = inject("postgresUrl").replace(/postgres$/, name);
  const admin = await connect(url);
  afterAll(() => admin.end());

  const sql = async (text) => (await admin.query(text)).rows;
  const sessions = () =>
    sql(`SELECT * FROM pg_stat_activity WHERE datname = '${name}' AND application_name = 'shardwise'`);
  return {
    name,
    url,
    sql,
    sessions,
    connect: () => connect(url),
    urlFor: (user, password) => url.replace(/\/\/.*@/, `//${user}:${password}@`),
    expectNoSessions: () => expect.poll(sessions, { timeout: 5000 }).toEqual([]),
  };
}
