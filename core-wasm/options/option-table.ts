import { lowerCase, replaced } from "../values/characters";
import { KINETICA_GROUPS } from "./kinetica-options";
import { choice, count, flag, MAX_PARTITIONS, OptionGroup, OptionSpec, text, Use } from "./option-spec";

const ANY = i32.MAX_VALUE;

// prettier-ignore
const OWN_GROUPS: OptionGroup[] = [
  new OptionGroup("Where", Use.Both, [
    text("url", "The database, by its [URL](#urls)").also("database.url"),
    text("user", "A login in the URL comes before this").also("database.username"),
    text("password", "Likewise").also("database.password"),
    text("dbtable", "A table or a view, with or without SQL's quotes. A read also takes a SELECT, or anything valid after FROM"),
    text("table", "The same").also("table.name"),
    text("query", "To read: one SELECT, which may end in semicolons and comments; or a table's name"),
    text("shards", "URLs, separated by spaces, of databases that [each hold a part](sharding.md) of the table. `url` is then optional, and only lends its login. Spark would show a password in them, and so refuses one"),
    text("nodes", "The like, of servers that each show the whole table. A read is spread over them, and on IRIS a write too"),
    flag("direct", true, "`false`: go through the [coordinator](sharding.md#when-the-coordinator-is-used) of a sharded table"),
    text("workerHost", "[`pattern => rewrite`](deploying.md#when-the-names-differ), from a database's host to the Spark worker beside it"),
  ]),
  new OptionGroup("Connections", Use.Both, [
    count("numPartitions", 0, 1, MAX_PARTITIONS, "The most [partitions](splitting.md) of a read, which needs no column, or tasks of a write. Each shard gets at least one").usually("automatic"),
    count("queryTimeout", 0, 0, 2000000, "Seconds for a statement. SQLite has none, and warns").usually("0, none"),
    count("batchBytes", 2097152, 1, 268435456, "The size at which a batch is cut. Only its last row can pass it"),
    text("sessionInitStatement", "SQL to run on each connection of a read, and of Spark's INSERT"),
    count("expires", 0, 1, ANY, "Spark keeps idle connections in a [pool](spark.md#connections) for so many seconds. Other hosts keep none").usually("no pool"),
    text("driver", "The class of a JDBC driver that you supply. PostgreSQL, SQLite and IRIS ignore it").usually("by the URL"),
    text("keytab", "Spark only: a [Kerberos](spark.md#connections) keytab. One with no directory is shipped by `--files`"),
    text("principal", "Spark only: whose key to take from it"),
    flag("refreshKrb5Config", false, "Spark only: read Kerberos's configuration again for each connection"),
    text("connectionProvider", "Spark only: the `JdbcConnectionProvider` that logs in").usually("the one that can"),
  ]),
  new OptionGroup("Reading", Use.Reads, [
    count("mfpi", 0, 0, MAX_PARTITIONS, "The most partitions in each database. `numPartitions` overrides it").usually("0, automatic"),
    text("partitionColumn", "Split into ranges of this number, date, timestamp, text or UUID column"),
    text("lowerBound", "With `upperBound`, it makes ranges of equal width. They filter nothing").usually("from the data"),
    text("upperBound", "Likewise").usually("from the data"),
    count("fetchsize", 0, 0, ANY, "Rows in a round trip, through a JDBC driver that you supply, or PostgreSQL's ODBC driver").usually("1000; 2000 on MariaDB"),
    count("odbcValueBytes", 4194304, 1024, 268435456, "Python only: the longest value that a read [over ODBC](databases.md#odbc-in-python) has room for"),
    text("customSchema", "[Other types](types.md#other-types) for some columns: `id DECIMAL(38,0), note STRING`"),
    flag("preferTimestampNTZ", false, "In Spark, read zoneless timestamps as `timestamp_ntz`").usually("by `spark.sql.timestampType`"),
    choice("unrepresentable", "error null", "What becomes of a value that its type cannot hold"),
    text("prepareQuery", "A WITH clause or a comment to put before the source. On a [generic database](databases.md#the-generic-dialect), any text"),
    text("hint", "`/*+ ... */`, to follow the SELECT of each partition"),
    flag("pushDownPredicate", true, "Send [filters](pushdown.md)"),
    flag("pushDownAggregate", true, "Send aggregates"),
    flag("pushDownLimit", true, "Send a limit, and the order that goes with it"),
    flag("pushDownOffset", true, "Send an offset"),
    flag("pushDownTableSample", false, "Let PostgreSQL pick a sample, by its own generator"),
    flag("pushDownJoin", false, "Taken for `jdbc`'s sake. No join is sent"),
    flag("preferTimestampNanos", false, "Likewise. Timestamps have microseconds"),
  ]),
  new OptionGroup("Writing", Use.Writes, [
    choice("mode", "error errorifexists append overwrite ignore", "What to do if the table [exists](writing.md). In Spark it counts if the writer's mode is the default, and two that disagree are an error"),
    text("upsert", "With `append`. `true`: on the primary key. `a,b`: on those columns").usually("false"),
    flag("atomic", true, "`false`: the tasks of an append commit straight into the table"),
    flag("evolve", false, "Add the data's new columns, and widen narrow ones").also("table.append_new_columns"),
    flag("mapColumnsByName", true, "`false`: by position").also("table.map_columns_by_name"),
    flag("truncate", false, "On overwrite, `true` keeps the table and `false` creates it anew").usually("by the data"),
    flag("cascadeTruncate", false, "Also empty the tables whose foreign keys lead to it"),
    flag("autobalance", true, "With a system key. `false`: each task writes to the shard, or the IRIS node, on its own host"),
    count("batchsize", 1000, 1, ANY, "Rows in a round trip, where rows go by INSERT"),
    choice("isolationLevel", "none read_uncommitted read_committed repeatable_read serializable", "`none` is the database's own. SQLite is always serializable, and IRIS takes only the first two"),
  ]),
  new OptionGroup("A new table", Use.Writes, [
    text("createTableOptions", "Text that ends the CREATE TABLE"),
    text("createTableColumnTypes", "Types for some columns, in the words of `customSchema`: `name CHAR(64), note VARCHAR(1024)`"),
    flag("rightSize", false, "Size its columns from the data"),
    text("tableComment", "Its comment. Where the database has none, it is a warning").also("description"),
    flag("publicrowid", false, "Give it a [visible row id](from-iris.md#on-other-databases)"),
    text("shard", "`a,b`: [spread it](sharding.md#a-new-table) by those columns. `true` or empty: by a system key").usually("false"),
    text("shardServers", "The coordinator's servers to spread it over, separated by commas or spaces").usually("all"),
  ]),
];

export const OPTION_GROUPS: OptionGroup[] = OWN_GROUPS.concat(KINETICA_GROUPS);

/** Letter case and `_` mean nothing in an option's name. */
export function optionKey(name: string): string {
  return replaced(lowerCase(name), "_", "");
}

const NAMES: string[] = [];

function indexByKey(): Map<string, OptionSpec> {
  const index = new Map<string, OptionSpec>();
  for (let i = 0; i < OPTION_GROUPS.length; i++) {
    const specs = OPTION_GROUPS[i].specs;
    for (let j = 0; j < specs.length; j++) {
      const names = [specs[j].name].concat(specs[j].aliases);
      for (let k = 0; k < names.length; k++) {
        index.set(optionKey(names[k]), specs[j]);
        NAMES.push(names[k]);
      }
    }
  }
  return index;
}

const OPTIONS_BY_KEY = indexByKey();

export function findOption(name: string): OptionSpec | null {
  const key = optionKey(name);
  return OPTIONS_BY_KEY.has(key) ? OPTIONS_BY_KEY.get(key) : null;
}

export function optionNames(): string[] {
  return NAMES;
}
