import { count, flag, MAX_PARTITIONS, OptionGroup, text, Use } from "./option-spec";

const ANY = i32.MAX_VALUE;

/** The properties of Kinetica's connector that are not just other names for our own options. */
// prettier-ignore
export const KINETICA_GROUPS: OptionGroup[] = [
  new OptionGroup("Kinetica's properties: connections", Use.Both, [
    text("database.jdbc_url", "Gives the address if `database.url` does not"),
    count("database.retry_count", 5, 0, 100, "Further attempts to connect. On Kinetica, also to send a request that can do no harm twice").usually("5 on Kinetica and under its formats, else 0"),
    count("database.timeout_ms", 10000, 0, ANY, "For connecting to Kinetica, PostgreSQL or MariaDB. 0 is no limit"),
    text("ssl.truststore_jks", "The certificates to trust, on Kinetica. Elsewhere it is an error").usually("the system's"),
    text("ssl.truststore_password", "Its password"),
    text("ssl.keystore_p12", "The client's key and certificate, on Kinetica. Elsewhere it is an error"),
    text("ssl.keystore_password", "Its password"),
    flag("ssl.bypass_cert_check", false, "Take any certificate. On PostgreSQL it must agree with `sslmode`, and elsewhere it is an error"),
  ]),
  new OptionGroup("Kinetica's properties: reading", Use.Reads, [
    count("spark.num_partitions", 0, 1, MAX_PARTITIONS, "`numPartitions`, for reads alone").usually("4 under Kinetica's formats"),
    count("egress.batch_size", 10000, 1, 1000000, "Rows in a page from Kinetica"),
  ]),
  new OptionGroup("Kinetica's properties: writing", Use.Writes, [
    flag("table.create", true, "`false`: a missing table is an error. `true` also creates a missing schema").usually("false under Kinetica's formats"),
    flag("table.truncate", false, "Overwrite the rows, and keep the table"),
    flag("table.update_on_existing_pk", false, "Replace the rows that have the same primary key. Columns that the data lacks become NULL. With no primary key, append"),
    flag("table.is_replicated", false, "A new table has a copy on each worker of Kinetica's. Elsewhere it is a warning"),
    flag("table.use_templates", false, "Create the table [like its latest template](from-kinetica.md#templates)"),
    count("spark.rows_per_partition", 0, 1, ANY, "Spark counts the rows, and repartitions them to about this size").usually("as they are"),
    flag("ingester.multi_head", false, "Send each row to the [worker of Kinetica's](kinetica.md#multi-head-ingest) that owns it"),
    text("ingester.ip_regex", "Which of a worker's addresses to use. It must match a whole host").usually("the first"),
    count("ingester.num_threads", 4, 1, 256, "Batches that a task has on their way to Kinetica at once"),
    count("ingester.batch_size", 10000, 1, ANY, "The most rows in a batch for Kinetica"),
    flag("ingester.use_snappy", false, "Compress those batches"),
  ]),
];
