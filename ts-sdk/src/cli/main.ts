#!/usr/bin/env node
import { readFileSync } from "node:fs";

import { Command, CommanderError, Option } from "commander";

import { messageOf } from "../drivers/driver.js";
import { ShardwiseError } from "../errors.js";
import { collect, withSourceArguments } from "./arguments.js";
import { runCopy } from "./copy-command.js";
import { runDemo } from "./demo.js";
import { runDoctor } from "./doctor-command.js";
import { FORMAT_NAMES } from "./formats/formats.js";
import { dieOfInterruption, interruption, watchForInterruption } from "./interruption.js";
import { runLoad } from "./load-command.js";
import { runPlan } from "./plan-command.js";
import { runPreview } from "./preview-command.js";
import { runRead } from "./read-command.js";
import { runRecover } from "./recover-command.js";

const MODES = ["error", "append", "overwrite", "ignore"];
const EXIT_FAILURE = 1;
const EXIT_WRONG_CALL = 2;

function version(): string {
  return (JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8")) as { version: string })
    .version;
}

/** The parser repeats what it did not understand, and that may be a URL or a password. */
function withoutValues(message: string): string {
  return message
    .replace(/'[^']*[:=@].*'/, "'...'")
    .replace(/(unknown option '-\w).*'/, "$1'")
    .replace(/^error: /, "USAGE: ");
}

function program(): Command {
  const shardwise = new Command("shardwise")
    .description("Moves tables into and out of SQL databases, in parallel and without changing an answer.")
    .version(version())
    .exitOverride()
    .showHelpAfterError("Run it with --help to see what it takes.")
    .configureOutput({ outputError: (message, write) => write(withoutValues(message)) });

  withSourceArguments(shardwise.command("read").description("read a table or a query"))
    .addOption(
      new Option(
        "--format <name>",
        "by default from the name of --out, else table on a terminal and csv in a pipe",
      ).choices(FORMAT_NAMES),
    )
    .option("--out <file>", "write to this file, which appears only when it is complete")
    .action(runRead);

  withSourceArguments(shardwise.command("plan").description("show how it would be read, without moving a row"))
    .option("--json", "print the plan as JSON")
    .option("--save <file>", "save the plan with all that it was made from, and no secret")
    .action(runPlan);

  const preview = withSourceArguments(
    shardwise.command("preview").description("show the plan in a browser, for that source or for samples"),
  )
    .option("--to <table>", "the table in the same database that the page may plan a write to")
    .option("--port <n>", "the port on 127.0.0.1; by default any free one")
    .action(runPreview);
  for (const argument of preview.registeredArguments) argument.argOptional();

  withSourceArguments(shardwise.command("copy").description("write a table or a query to a table, whole or not at all"))
    .argument("<to-url>", "the database to write to")
    .argument("<table>", "the table to write to")
    .addOption(new Option("--mode <name>", "what to do if the table exists (default: error)").choices(MODES))
    .option("-O, --to-option <name=value>", "like -o, for the database that is written to alone", collect)
    .option("--dry-run", "show the plans of the read and the write, and change nothing")
    .action(runCopy);
  shardwise
    .command("load")
    .description("load a CSV, TSV, JSON, JSON Lines, Parquet or Arrow file into a table, whole or not at all")
    .argument("<file>", "it may be gzipped; - for standard input")
    .argument("<url>", "the database to write to")
    .argument("<table>", "the table to write to")
    .addOption(new Option("--mode <name>", "what to do if the table exists (default: error)").choices(MODES))
    .option("--format <name>", "csv, tsv, json, jsonl, parquet or arrow; by default it is detected")
    .option("--max-rejects <n>", "leave out up to so many bad rows, in place of stopping at the first")
    .option("--reject-file <file>", "where those rows go, as JSON Lines")
    .option("--dry-run", "show what was detected and the plan of the write, and change nothing")
    .option("-o, --option <name=value>", "such as delimiter, encoding or dateOrder: see docs/loading.md", collect)
    .action(runLoad);
  shardwise
    .command("recover")
    .description("finish or remove what killed writes have left")
    .argument("<url>", "the database that they wrote to, its coordinator, or one of its shards")
    .option("--list", "only list it")
    .option("--job <id>", "only this job; where it cannot be told whether the job runs, take it for dead")
    .option("--json", "print the report as JSON")
    .option("-o, --option <name=value>", "a login, a connection property or shards; may be repeated", collect)
    .action(runRecover);
  shardwise
    .command("doctor")
    .description("check the login, the version, the privileges, TLS and every shard, and say what to fix")
    .argument("<url>", "a database, or a coordinator")
    .option("--json", "print the findings as JSON")
    .option("-o, --option <name=value>", "a login, a connection property, shards or nodes; may be repeated", collect)
    .action(runDoctor);
  shardwise
    .command("demo")
    .description("make three small SQLite shards, show their plan and read them")
    .argument("[folder]", "keep the shards in this folder")
    .action(runDemo);
  return shardwise;
}

function report(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_WRONG_CALL;
  if (!(error instanceof ShardwiseError)) {
    console.error(`INTERNAL_ERROR: ${messageOf(error)}. This is a fault in Shardwise: please report it.`);
    return EXIT_FAILURE;
  }
  console.error(error.message);
  return /^(USAGE|URL_INVALID|FILTER_INVALID|OPTION_)/.test(error.code) ? EXIT_WRONG_CALL : EXIT_FAILURE;
}

watchForInterruption();
try {
  await program().parseAsync();
} catch (error) {
  // After an interruption, only this error is news.
  const isNews = !interruption.aborted || (error as ShardwiseError).code === "WRITE_UNFINISHED";
  if (isNews) process.exitCode = report(error);
  if (interruption.aborted) dieOfInterruption();
}
